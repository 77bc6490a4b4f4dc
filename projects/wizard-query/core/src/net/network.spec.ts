import { run } from 'wizard-query/core';
import { rejectionOf, useServers } from '../../../spec-support/helpers';
import { after, never, redirect, send, status, until } from '../../../spec-support/test-server';

const serve = useServers();
const links = (origin, rest = {}) => ({
  in: `${origin}/list`,
  join: { '': { in: '', path: 'n' } },
  ...rest,
});
const numbered = (count) => Array.from({ length: count }, (_, n) => `/${n}`);

const reset = (response) => response.socket.destroy();
const stalled = (response) => response.writeHead(200).write('{"n":');
const cutShort = (response) =>
  response.writeHead(200, { 'content-length': 99 }).write('{"n":1}', () => reset(response));

describe('failures', () => {
  it.each([
    ['a reset', reset],
    ['a cut body', cutShort],
    ['429', status(429)],
    ['502', status(502)],
    ['503', status(503)],
    ['504', status(504)],
  ])('tries again after %s', async (_, fail) => {
    const server = await serve({
      '/a': (...args) => (args[1] === 1 ? fail : send({ n: 1 }))(...args),
    });
    expect((await run({ in: `${server.origin}/a`, path: 'n' })).value).toBe(1);
    expect(server.requests).toHaveLength(2);
  });

  it.each([
    ['404', status(404), { code: 'http', status: 404 }, 1],
    ['500', status(500), { code: 'http', status: 500 }, 1],
    ['503', status(503, { 'retry-after': '0' }), { code: 'http', status: 503 }, 3],
    ['resets', reset, { code: 'network' }, 3],
    ['silence', never, { code: 'timeout' }, 1],
    ['a stalled body', stalled, { code: 'timeout' }, 1],
    [
      'a redirect loop',
      redirect('/a'),
      { code: 'network', message: expect.stringContaining('loop') },
      1,
    ],
    ['an endless body', (response) => response.write(Buffer.alloc(2000)), { code: 'limit' }, 1],
  ])('reports %s', async (_, route, expected, requests) => {
    const server = await serve({ '/a': route });
    const url = `${server.origin}/a`;
    expect(
      await rejectionOf(
        run(
          { in: url },
          { timeout: expected.code === 'timeout' ? 300 : 9000, limits: { bytes: 1000 } },
        ),
      ),
    ).toMatchObject({ url, ...expected });
    expect(server.requests).toHaveLength(requests);
  });

  it.each([
    ['2', 2000],
    ['Thu, 01 Jan 1970 00:00:03 GMT', 3000],
    ['10', 10_000],
  ])('waits as Retry-After: %s says', async (header, wait) => {
    jest.useFakeTimers({ now: 0 });
    const transport = jest
      .fn()
      .mockResolvedValueOnce({ status: 429, headers: { 'retry-after': header }, body: '' })
      .mockResolvedValue({ status: 200, body: '1' });
    const running = run({ in: 'http://localhost/a' }, { transport });
    await jest.advanceTimersByTimeAsync(wait - 1);
    expect(transport).toHaveBeenCalledTimes(1);
    await jest.advanceTimersByTimeAsync(1);
    expect((await running).value).toBe(1);
    jest.useRealTimers();
  });

  it('loses nothing of a long chain in which first attempts fail', async () => {
    const server = await serve({ '/list': numbered(400) }, (response, attempt, request) => {
      const n = Number(request.url?.slice(1));
      (attempt === 1 && n % 20 === 0 ? [reset, status(503)][(n / 20) % 2] : send({ n }))(
        response,
        attempt,
        request,
      );
    });
    expect((await run(links(server.origin))).value).toEqual([...Array(400).keys()]);
    expect(server.requests).toHaveLength(1 + 400 + 20);
  });
});

describe('scheduling', () => {
  it('bounds requests in flight, and starts a timeout only when its request is sent', async () => {
    const server = await serve({ '/list': numbered(60) }, after(50, send({ n: 1 })));
    const progress = [];
    await run(links(server.origin), {
      concurrency: 3,
      timeout: 900,
      onProgress: (counts) => progress.push(counts),
    });
    expect(server.load.most).toBe(3);
    expect([progress[0], progress.at(-1)]).toEqual([
      { loaded: 0, pending: 1, failed: 0 },
      { loaded: 61, pending: 0, failed: 0 },
    ]);
  });

  it('starts a level as soon as its link is known', async () => {
    const server = await serve({
      '/list': ['/slow', '/fast'],
      '/fast': { n: '/leaf' },
      '/leaf': '1',
    });
    server.routes['/slow'] = async (response) => {
      await until(() => server.urls().includes('/leaf'));
      response.end('{}');
    };
    expect(
      (
        await run({
          in: `${server.origin}/list`,
          join: { '': { in: '', path: 'n', join: { n: { in: '' } } } },
        })
      ).value,
    ).toEqual([null, 1]);
  });

  it('stops requests in flight and starts no more when aborted', async () => {
    const server = await serve({ '/list': numbered(20) }, never);
    const controller = new AbortController();
    const running = run(links(server.origin, { onError: 'skip' }), {
      concurrency: 4,
      signal: controller.signal,
    });
    await until(() => server.requests.length === 5);
    controller.abort();
    await expect(running).rejects.toMatchObject({ name: 'AbortError' });
    await until(() => server.load.abandoned === 4);
    await expect(run(links(server.origin), { signal: controller.signal })).rejects.toMatchObject({
      name: 'AbortError',
    });
    expect(server.requests).toHaveLength(5);
  });

  it('does the same after a failure', async () => {
    const server = await serve({ '/list': numbered(20) }, never);
    server.routes['/0'] = (response) =>
      until(() => server.load.now === 4).then(() => response.writeHead(404).end());
    expect(await rejectionOf(run(links(server.origin), { concurrency: 4 }))).toMatchObject({
      status: 404,
      linkedFrom: `${server.origin}/list`,
    });
    await until(() => server.load.now === 0);
    expect(server.requests.length).toBeLessThanOrEqual(6);
  });
});

describe('origins', () => {
  const headers = { authorization: 'secret' };
  async function twoOrigins() {
    const other = await serve({ '/a': { n: 1 } });
    const home = await serve({
      '/list': [`${other.origin}/a`],
      '/away': redirect(`${other.origin}/a`),
    });
    return {
      home,
      other,
      secretsSeen: (server) => server.requests.map((request) => request.headers.authorization),
    };
  }

  it('refuses a link or a redirect to another origin, and names the option', async () => {
    const { home, other } = await twoOrigins();
    for (const query of [links(home.origin), { in: `${home.origin}/away` }]) {
      expect(await rejectionOf(run(query))).toMatchObject({
        code: 'blocked',
        message: expect.stringContaining('allowOrigins'),
      });
    }
    expect(other.requests).toEqual([]);
  });

  it('sends no headers to an origin that is only allowed', async () => {
    const { home, other, secretsSeen } = await twoOrigins();
    await run(links(home.origin), { headers, allowOrigins: [other.origin] });
    await run({ in: `${home.origin}/away` }, { headers, allowOrigins: '*' });
    expect(secretsSeen(home)).toEqual(['secret', 'secret']);
    expect(secretsSeen(other)).toEqual([undefined, undefined]);
  });

  it('trusts origins that the options or the query name', async () => {
    const { home, other, secretsSeen } = await twoOrigins();
    await run(links(home.origin), { headers, trustedOrigins: [other.origin] });
    await run({ in: `${home.origin}/list`, join: { '': { in: `${other.origin}/` } } }, { headers });
    expect(secretsSeen(other)).toEqual(['secret', 'secret']);
  });

  it('judges trust before the proxy, and resolves links against the original URL', async () => {
    const { home, other } = await twoOrigins();
    const proxy = await serve({}, async (response, _, { url }) =>
      response.end(await (await fetch(decodeURIComponent(url.slice(2)))).text()),
    );
    home.routes['/list'] = [`${other.origin}/a`, 'b'];
    home.routes['/b'] = { n: 2 };
    const { value } = await run(links(home.origin), {
      headers,
      allowOrigins: '*',
      proxy: `${proxy.origin}/?{}`,
      concurrency: 1,
    });
    expect(value).toEqual([1, 2]);
    expect(proxy.requests.map((request) => request.headers.authorization)).toEqual([
      'secret',
      undefined,
      'secret',
    ]);
  });

  it('fetches the target of several redirects once, also from a Location in UTF-8', async () => {
    const server = await serve({
      '/list': ['x', 'y', 'é'],
      '/x': redirect('/\xc3\xa9'),
      '/y': redirect('/%C3%A9'),
      '/%C3%A9': { n: 1 },
    });
    expect((await run(links(server.origin))).value).toEqual([1, 1, 1]);
    expect(server.requests).toHaveLength(4);
  });

  it('refuses a transport that gives no body', async () => {
    expect(
      (
        await rejectionOf(
          run({ in: 'http://localhost/' }, { transport: async () => ({ status: 200 }) }),
        )
      ).message,
    ).toContain('transport');
  });

  it('resolves links against the final URL of a redirect', async () => {
    const server = await serve({
      '/list': redirect('/moved/list'),
      '/moved/list': ['a'],
      '/moved/a': { n: 5 },
    });
    expect((await run(links(server.origin))).value).toEqual([5]);
  });

  it.each([
    [{ headers: { a: 'x\r\ny: z' } }],
    [{ allowOrigins: ['example.com'] }],
    [{ concurrency: 0 }],
    [{ timout: 1 }],
    [{ limits: { size: 1 } }],
  ])('refuses the options %j', async (options) => {
    const transport = jest.fn();
    expect(
      (await rejectionOf(run({ in: 'http://localhost/' }, { ...options, transport }))).code,
    ).toBe('invalid-query');
    expect(transport).not.toHaveBeenCalled();
  });

  it('names baseUrl when a relative URL has none', async () => {
    expect((await rejectionOf(run({ in: '/a' }))).message).toContain('baseUrl');
  });
});
