import { run, ɵrunOnHost } from 'wizard-query/core';
import { rejectionOf, useServers } from '../../../spec-support/helpers';
import { redirect, send, status } from '../../../spec-support/test-server';

const serve = useServers();
const refusal =
  (code, body, headers = {}) =>
  (response) =>
    response.writeHead(code, headers).end(body);
const each = (path = '') => ({ '': { in: '', path } });

describe('an error status', () => {
  it.each([
    ['{"detail":"since must be a date"}', 'since must be a date'],
    ['{"error":{"code":7,"message":"No key"}}', 'No key'],
    ['{"errors":[{"message":"Bad field"}]}', 'Bad field'],
    ['{"since":["is no date"]}', '{"since":["is no date"]}'],
    ['<html><head><title>Bad\n gateway</title><style>p{}</style>', 'Bad gateway'],
    ['<Error><Code>X</Code><Message>Expired</Message></Error>', 'Expired'],
    ['plain wörds', 'plain wörds'],
  ])('quotes %s', async (body, words) => {
    const { origin } = await serve({ '/a': refusal(400, body) });
    const error = await rejectionOf(run({ in: `${origin}/a` }));
    expect(error).toMatchObject({ code: 'http', status: 400, body });
    expect(error.message).toContain(`HTTP 400: "${words}"`);
  });

  it('keeps 4 kB of the body, in whole characters, and does not wait for its end', async () => {
    const { origin } = await serve({
      '/long': (response) => response.writeHead(400).write(`a${'é'.repeat(9000)}`),
      '/stalled': (response) => response.writeHead(400).write('half'),
    });
    expect((await rejectionOf(run({ in: `${origin}/long` }))).body).toBe(`a${'é'.repeat(2047)}`);
    expect((await rejectionOf(run({ in: `${origin}/stalled` }))).body).toBe('half');
  });
});

describe('Retry-After', () => {
  it('fails at once on a long wait, and names it', async () => {
    const server = await serve({ '/a': status(429, { 'retry-after': '3600' }) });
    expect((await rejectionOf(run({ in: `${server.origin}/a` }))).message).toContain(
      '3600 seconds',
    );
    expect(server.requests).toHaveLength(1);
  });

  it("holds back that origin's other requests, and no other origin's", async () => {
    jest.useFakeTimers({ now: 0 });
    const sent = [];
    const transport = async ({ url }) => {
      sent.push(`${url.slice(7)} at ${Date.now()}`);
      if (sent.length === 2) return { status: 429, headers: { 'retry-after': '2' }, body: '' };
      return { status: 200, body: url.endsWith('list') ? '["1","2","http://b/3"]' : '0' };
    };
    const running = run(
      { in: 'http://a/list', join: each() },
      { transport, concurrency: 1, allowOrigins: '*' },
    );
    await jest.advanceTimersByTimeAsync(5000).finally(() => jest.useRealTimers());
    await running;
    expect(sent.sort()).toEqual([
      'a/1 at 0',
      'a/1 at 2000',
      'a/2 at 2000',
      'a/list at 0',
      'b/3 at 0',
    ]);
  });
});

describe('Accept', () => {
  const negotiating = (response, _, { headers }) =>
    headers.accept.startsWith('application/xml')
      ? response.writeHead(200, { 'content-type': 'application/xml' }).end('<r><as>xml</as></r>')
      : response.writeHead(200, { 'content-type': 'application/json' }).end('{"as":"json"}');

  it.each([
    [
      ['xml', undefined],
      ['xml', 'json'],
    ],
    [
      ['json', 'xml'],
      ['json', 'xml'],
    ],
  ])('follows the formats %j of one URL', async (formats, expected) => {
    const { origin } = await serve({ '/a': negotiating });
    const { value } = await run(
      formats.map((format, i) => ({ in: '/a', format, path: { [i]: 'as' } })),
      { baseUrl: origin },
    );
    expect(Object.values(value['/a'])).toEqual(expected);
  });

  it("yields to the app's own header, and asks once where nothing was negotiated", async () => {
    const server = await serve({ '/a': '{"n":1}' });
    await run(
      ['json', 'text', 'yaml'].map((format) => ({ in: '/a', format, path: { [format]: '' } })),
      { baseUrl: server.origin, headers: { Accept: 'mine' } },
    );
    expect(server.requests.map(({ headers }) => headers.accept)).toEqual(['mine']);
  });
});

it('reads 204 as null behind a link, and as a page with nothing on it', async () => {
  const { origin } = await serve({
    '/list': ['none.json', 'none', 'none#/a'],
    '/paged': { r: [1], next: 'none' },
    '/none': status(204),
    '/none.json': status(204, { 'content-type': 'application/json' }),
  });
  const go = (query) => run(query, { baseUrl: origin });
  for (const path of ['', 'a', '..a'])
    expect(await go({ in: '/list', join: each(path) })).toMatchObject({
      value: [null, null, null],
      warnings: [],
    });
  expect((await go({ in: '/paged', next: 'next' })).value).toHaveLength(1);
  expect((await go({ in: '/paged', next: 'next', path: 'r[count]' })).value).toBe(1);
  expect((await go({ in: '/none', next: 'next', path: 'r' })).value).toEqual([]);
  expect((await go({ in: '/none.json' })).value).toBeNull();
});

describe('the Link header', () => {
  const next = { rel: 'next' };

  it('ignores links of something else, and encodes UTF-8 once', async () => {
    const server = await serve({
      '/1': send([1], {
        link: '</x>; rel=next; anchor="#part", </\xc3\xa9>; rel="last next"; anchor=""',
      }),
      '/%C3%A9': send([2], { link: '</y>; anchor="/other"; rel=next' }),
    });
    expect((await run({ in: `${server.origin}/1`, next })).value).toEqual([1, 2]);
  });

  it('is missed with advice on CORS in a browser only', async () => {
    const { origin } = await serve({ '/1': [1] });
    const warningsOn = async (host) =>
      (await ɵrunOnHost({ in: `${origin}/1`, next }, {}, host)).warnings;
    expect(await warningsOn({ inBrowser: true, appUrl: 'http://localhost/' })).toEqual([
      expect.stringContaining('CORS'),
    ]);
    expect(await warningsOn({ inBrowser: false })).toEqual([]);
  });
});

describe('user:password@', () => {
  it('is refused by fetch with the way out', async () => {
    const server = await serve();
    const error = await rejectionOf(
      run({ in: `${server.origin.replace('//', '//ann:s3cret@')}/a` }),
    );
    expect(error.message).toContain('headers');
    expect([error.message, error.stack, error.url, error.cause].join()).not.toContain('s3cret');
  });

  it('reaches a transport that can send it, and nothing that is shown', async () => {
    const files = { '/list': '["a","gone","broken.json"]', '/a': '{"n":1,}', '/broken.json': '{' };
    const transport = jest.fn(async ({ url }) => {
      const body = files[new URL(url).pathname];
      return { status: body ? 200 : 404, body: body ?? '' };
    });
    const result = await run(
      { in: 'http://ann:s3cret@localhost/list', onError: 'skip', join: each('n') },
      { transport, trace: true },
    );
    expect(transport.mock.calls[1][0].url).toBe('http://ann:s3cret@localhost/a');
    expect([result.value, result.errors.length, result.warnings.length]).toEqual([
      [1, null, null],
      2,
      1,
    ]);
    const shown = [result, result.sourceOf([0]), result.errors.map(({ message }) => message)];
    expect(JSON.stringify(shown)).not.toMatch(/s3cret|ann/);
  });
});

describe('other schemes', () => {
  const inApp = (appUrl, links) =>
    ɵrunOnHost(
      { in: '/list', onError: 'skip', join: each() },
      {
        transport: async ({ url }) => ({
          status: 200,
          body: url.endsWith('list') ? JSON.stringify(links) : '1',
        }),
      },
      { inBrowser: true, appUrl },
    );

  it("reads the app's own", async () => {
    const { value, errors } = await inApp('capacitor://localhost/', [
      'a',
      'capacitor://other/a',
      'ionic://localhost/a',
      'file:///a',
      'data:,1',
    ]);
    expect(value).toEqual([1, null, null, null, null]);
    expect(errors.map(({ code }) => code)).toEqual(Array(4).fill('blocked'));
  });

  it("reads a query's own in, but no link or redirect to one", async () => {
    const blob = URL.createObjectURL(new Blob(['{"to":"#/n","n":5}']));
    const query = { in: blob, path: 'to', join: { to: { in: '' } } };
    expect((await run(query, { servicePath: '/api/' })).value).toBe(5);
    expect((await run({ in: 'data:application/json,[1]' })).value).toEqual([1]);
    const { origin } = await serve({ '/list': [blob], '/away': redirect(blob) });
    for (const refused of [
      { in: `${origin}/list`, join: each() },
      { in: `${origin}/away` },
      { in: 'file:///a' },
    ])
      expect((await rejectionOf(run(refused, { allowOrigins: '*' }))).code).toBe('blocked');
  });
});
