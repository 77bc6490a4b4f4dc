import { text } from 'node:stream/consumers';
import { run } from 'wizard-query/core';
import { rejectionOf, useServers } from '../../../spec-support/helpers';
import { redirect, send, status } from '../../../spec-support/test-server';

const serve = useServers();

async function go(files, query, options = {}) {
  const server = await serve(files);
  const result = await run({ in: '/a', ...query }, { baseUrl: server.origin, ...options });
  return { ...result, urls: server.urls() };
}

describe('by a parameter', () => {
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
    ['<!doctype html><p><a>1</a><a>2</a><p>', '[css: p].a', 2],
    ['<!doctype html><table><tr><th>a<tr><td>1<tr><td>2<tr><td>3</table>', '..table[table]', 3],
  ])('counts the items of %s for %j', async (page, rows, count) => {
    expect((await go({ '/a': page }, { rows, next: { offset: 'o' } })).urls).toEqual([
      '/a',
      `/a?o=${count}`,
    ]);
  });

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
