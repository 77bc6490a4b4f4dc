import { text } from 'node:stream/consumers';
import { run, stream } from 'wizard-query/core';
import { rejectionOf, useServers } from '../../../../spec-support/helpers';
import { never, redirect, send, status, until } from '../../../../spec-support/test-server';

const serve = useServers();

async function go(files, query, options = {}) {
  const server = await serve(files);
  const result = await run({ in: '/a', ...query }, { baseUrl: server.origin, ...options });
  return { ...result, urls: server.urls() };
}

describe('by a parameter', () => {
  const next = { page: 'p' };
  const asHtml = (body) => send(body, { 'content-type': 'text/html' });

  it('takes the items from the path that reaches a list', async () => {
    const page = (...items) => ({ total: 3, items });
    const files = { '/a': page(1, 2), '/a?p=2': page(3), '/a?p=3': page() };
    const { value, warnings } = await go(files, { path: ['total', 'items'], next });
    expect([value.items, warnings]).toEqual([[1, 2, 3], []]);
  });

  it('runs `items` whole, and warns when it finds nothing', async () => {
    const files = { '/a': { r: [{ v: [1, 2] }, { v: [3] }] } };
    const by = (items) => go(files, { rows: 'r', next: { offset: 'o', items } });
    expect((await by('r.v[*]')).urls).toEqual(['/a', '/a?o=3']);
    expect((await by('zzz')).warnings.join()).toContain('zzz');
  });

  it.each(['', 'No more results'])('ends at %j after fragments', async (last) => {
    const files = { '/a': asHtml('<li>1</li><li>2</li>'), '/a?p=2': asHtml(last) };
    expect((await go(files, { rows: '[css: li]', next })).value).toEqual(['1', '2']);
  });

  it('warns when the one item of a fragment is its root', async () => {
    const files = { '/a': asHtml('<li>1</li><li>2</li>'), '/a?p=2': asHtml('<li>3</li>') };
    expect((await go(files, { rows: '..li', next })).warnings.join()).toContain('[css: li]');
  });

  it('reads 0 in XML as false', async () => {
    const files = { '/a': '<r><i>1</i><more>0</more></r>' };
    expect((await go(files, { rows: 'i', next: { ...next, while: 'more' } })).urls).toEqual(['/a']);
  });

  it('changes that one in place, keeps the rest as written, and ends at a 404', async () => {
    const files = { '/a?p[n]=0&q=a+b&t=1&t=2': [1], '/a?p[n]=1&q=a+b&t=1&t=2': [2] };
    const query = {
      in: '/a?p[n]=0&q=a+b&t=0&x=1',
      params: { t: [1, 2], x: null },
      next: { page: 'p[n]' },
    };
    expect(await go(files, query)).toMatchObject({ value: [1, 2], errors: [], warnings: [] });
    expect(
      (
        await go(
          { '/a': [1], '/a?p=1': [2], '/a?p=2': status(204) },
          { next: { page: 'p', start: 0 } },
        )
      ).value,
    ).toEqual([1, 2]);
  });

  it.each([
    ['{"r":[{"v":1},{"v":2},{}]}', 'r[@.v > 1].v', 3],
    ['{"d":{"r":[{"t":[1,2,3]},{"t":[]}]}}', 'd.r.t', 2],
    ['{"d":{"r":[1,2]}}', ['d', 'r[1:]'], 2],
    ['{"r":[1,2]}', '$.r[?@ > 1]', 2],
    ['{"r":{"a":{},"b":{}}}', 'r.*', 2],
    ['<r><c><i><t>1</t></i><i/></c></r>', 'r.c.i.t', 2],
    ['<r><i>1</i></r>', 'i[@ > 5]', 1],
    ['[{"page":1},[1,2,3]]', '[1]', 3],
    ['{"r":[{"v":1},{"v":2}]}', 'r[0].v', 2],
    ['<!doctype html><table><tr><th>a<tr><td>1<tr><td>2</table>', '[css: table][first][table]', 2],
    ['<!doctype html><p><a>1</a><a>2</a><p>', '[css: p].a', 2],
    ['<!doctype html><table><tr><th>a<tr><td>1<tr><td>2<tr><td>3</table>', '..table[table]', 3],
  ])('counts the items of %s for %j', async (page, rows, count) => {
    expect((await go({ '/a': page }, { rows, next: { offset: 'o' } })).urls).toEqual([
      '/a',
      `/a?o=${count}`,
    ]);
  });

  it('warns when an offset counts the list around the items', async () => {
    const files = { '/a': '<!doctype html><ul><li>1<li>2</ul>' };
    const by = (items) => go(files, { rows: '[css: ul][css: li]', next: { offset: 'o', items } });
    expect((await by(undefined)).warnings).toEqual([expect.stringContaining('"items"')]);
    expect(await by('[css: li]')).toMatchObject({ urls: ['/a', '/a?o=2'], warnings: [] });
  });

  it('warns when an offset counts the page itself', async () => {
    const query = { rows: '[@.r.map(n => n)]', next: { offset: 'o' } };
    expect((await go({ '/a': { r: [1, 2] } }, query)).warnings.join()).toContain('"items"');
  });

  it.each([{ error: 'slow down' }, { r: null, errors: [{ message: 'slow down' }] }])(
    'warns when a later page is %j',
    async (fault) => {
      const files = { '/a': { r: [1], to: '/a?p=2' }, '/a?p=2': fault };
      for (const paging of [next, 'to'])
        expect(await go(files, { rows: 'r', next: paging })).toMatchObject({
          value: [1],
          warnings: [expect.stringContaining('slow down')],
        });
    },
  );

  it('takes the items that it is told of', async () => {
    const { urls } = await go(
      { '/a': { r: [1], all: [1, 2] } },
      { rows: 'r', next: { offset: 'o', items: 'all' } },
    );
    expect(urls[1]).toBe('/a?o=2');
  });

  it('leaves out a page that starts over, and warns of a cursor that does', async () => {
    const again = await go(
      { '/a': [1], '/a?p=2': [2], '/a?p=3': [1] },
      { rows: '', next: { page: 'p' } },
    );
    expect(again).toMatchObject({ value: [1, 2], warnings: [expect.stringContaining('ignore')] });
    const page = { r: [1], c: 0 };
    const stuck = await go(
      { '/a': page, '/a?c=0': { ...page, r: [2] } },
      { rows: 'r', next: { cursor: 'c', path: 'c' } },
    );
    expect(stuck).toMatchObject({
      value: [1, 2],
      warnings: [expect.stringContaining('used before')],
    });
  });
});

it('ends on `while`, also in XML and with the Link header', async () => {
  const page = (n, more) =>
    send(`<r more="${more}"><i>${n}</i></r>`, { link: `</${n + 1}>; rel=next` });
  const { value } = await go(
    { '/a': page(1, true), '/2': page(2, false) },
    { rows: 'i', next: { rel: 'next', while: 'more' } },
  );
  expect(value).toEqual(['1', '2']);
});

it.each([
  [{ path: 'r[first]' }, 1],
  [{ path: 'r[@ > 1][limit: $n]', vars: { n: 2 } }, 2],
  [{ path: { a: 'r[first]', b: 'r[limit: 3]' } }, 2],
  [{ path: ['r[first]', 'r'] }, 3],
  [{ path: 'r[distinct][limit: 1]' }, 3],
  [{ path: "r[as(@, 'all')][limit: 1]" }, 3],
  [{ path: 'r[limit: 1]', join: { r: { path: 'r' } } }, 3],
  [{ rows: 'r', limit: 2 }, 1],
  [{ rows: 'r', where: '@ > 1', limit: 2 }, 2],
  [{ rows: 'r', orderBy: '@', limit: 1 }, 3],
])('%j reads %i page(s)', async (query, count) => {
  const files = {
    '/a': { r: [1, 2], next: 'b' },
    '/b': { r: [3, 4], next: 'c' },
    '/c': { r: [5] },
  };
  expect((await go(files, { next: 'next', ...query })).urls).toHaveLength(count);
});

describe('a POST', () => {
  const post = { method: 'POST', body: { q: 'é' } };
  const echo = async (response, _, request) =>
    response.end(
      JSON.stringify([request.method, request.headers['content-type'], await text(request)]),
    );
  const sent = ['POST', 'application/json', '{"q":"é"}'];

  it('sends JSON or text, is repeated by a 307 and by pages, and leads to GETs', async () => {
    const files = {
      '/echo': echo,
      '/a': { to: 'echo', r: [] },
      '/307': status(307, { location: '/echo' }),
      '/303': redirect('/echo'),
    };
    const valueOf = async (query) => (await go(files, { ...post, ...query })).value;
    expect(await valueOf({ in: '/307' })).toEqual(sent);
    expect(await valueOf({ in: '/echo', body: 'a=1' })).toEqual(['POST', 'text/plain', 'a=1']);
    expect(await valueOf({ in: '/303' })).toEqual(['GET', null, '']);
    expect(await valueOf({ fields: { by: 'to -> [0]' } })).toEqual({ by: 'GET' });
    expect(await valueOf({ next: 'to', rows: "[@ == 'POST']" })).toEqual(['POST']);
  });

  it('pages a GraphQL connection by its cursor', async () => {
    const connection = async (response, _, request) => {
      const { after = 0, size } = JSON.parse(await text(request)).variables;
      response.end(
        JSON.stringify({ nodes: [after + 1], info: { end: after + size, more: after < 4 } }),
      );
    };
    const next = { in: 'body', cursor: 'variables.after', path: 'info.end', while: 'info.more' };
    const query = { method: 'POST', body: { variables: { size: 2 } }, next, rows: 'nodes' };
    expect((await go({ '/a': connection }, query)).value).toEqual([1, 3, 5]);
  });

  it.each([
    [429, 3],
    [503, 1],
  ])('after %i is sent %i time(s)', async (code, count) => {
    const server = await serve({ '/a': status(code, { 'retry-after': '0' }) });
    await rejectionOf(run({ in: `${server.origin}/a`, ...post }));
    expect(server.requests).toHaveLength(count);
  });

  it('goes to no origin that only a document names', async () => {
    const other = await serve({}, echo);
    const data = [`${other.origin}/a`];
    const error = await rejectionOf(
      run({ data, rows: { link: '', ...post } }, { allowOrigins: '*' }),
    );
    expect([error.code, other.requests]).toEqual(['blocked', []]);
    expect(
      (await run({ data: ['a'], rows: { link: '', in: `${other.origin}/{}`, ...post } })).value,
    ).toEqual(sent);
  });
});

it('a stream that is left while it waits cancels at once', async () => {
  const server = await serve({ '/a': ['/slow'], '/slow': never });
  const rows = stream({ in: `${server.origin}/a`, rows: '[*] ->' })[Symbol.asyncIterator]();
  const waiting = rows.next();
  await until(() => server.urls().includes('/slow'));
  await rows.return();
  expect((await waiting).done).toBe(true);
  await until(() => server.load.now === 0);
});

it('warns of a sort by a key that no item has', async () => {
  const { warnings } = await run({ data: [{ a: 2 }, { a: 1 }], rows: '[*]', orderBy: 'aa' });
  expect(warnings).toEqual(['orderBy "aa" could use none of its values.']);
});
