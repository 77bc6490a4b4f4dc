import fc from 'fast-check';
import { run } from 'wizard-query/core';
import { z } from 'zod';
import { rejectionOf, useServers } from '../../../spec-support/helpers';
import { send, type TestServer } from '../../../spec-support/test-server';

const serve = useServers();
let server: TestServer;
const go = (query, options = {}) => run(query, { baseUrl: server.origin, ...options });
const value = async (query, options = {}) => (await go(query, options)).value;
const follow = (path, join, rest = {}) => ({
  in: '/index.json',
  path,
  join: { [path]: { in: '', ...join } },
  ...rest,
});

beforeEach(async () => {
  server = await serve({
    '/index.json': {
      links: ['d/a.json', 'd/b.json'],
      gaps: ['', null, 'd/a.json'],
      odd: [{ href: 'x' }],
      names: ['a', 'b'],
      rows: [{ to: ['a', 'b'] }, null],
      zero: 0,
    },
    '/d/a.json': { n: 1, tags: ['x'], up: '../index.json#/zero' },
    '/d/b.json': { n: 2, tags: ['y'] },
    '/p1': { items: [3, 1], name: 'one', next: ['p2', 'p3'] },
    '/p2': { items: 4, name: 'two', next: 'p4' },
    '/p3': { items: [2], next: 'p1' },
    '/p4': { items: [1], next: null },
  });
});

describe('results', () => {
  it('names the step that failed and the keys that were there', async () => {
    const error = await rejectionOf(go({ in: '/d/a.json', path: 'tasg[0]' }));
    expect(error).toMatchObject({
      code: 'not-found',
      path: 'tasg[0]',
      url: `${server.origin}/d/a.json`,
    });
    expect(error.message).toContain(
      'no value has the key "tasg". Did you mean "tags"? Keys there: n, tags, up.',
    );
  });

  it.each([
    [{ in: '/index.json', path: 'odd.hrfe' }, [], 'href'],
    [{ in: '/index.json', path: "odd[@.hrfe == 'x']" }, [], 'href'],
    [{ in: '/index.json', path: '$..hrfe' }, [], 'href'],
    [{ in: '/index.json', path: 'odd[sum: hrfe]' }, 0, 'href'],
    [{ in: '/p4', path: 'items', next: 'nxet' }, [1], 'next'],
    [follow('links', { path: 'tgas' }), [null, null], 'tags'],
    [follow('odd', { link: 'hrfe' }), [null], 'href'],
  ])('warns about the key that no value had in %j', async (query, expected, nearest) => {
    expect(await go(query)).toMatchObject({
      value: expected,
      warnings: [expect.stringContaining(`Did you mean "${nearest}"?`)],
    });
  });

  it('does not warn when some document had the key, or a test kept nothing', async () => {
    expect((await go(follow('links', { path: 'up' }))).warnings).toEqual([]);
    expect((await go({ in: '/index.json', path: "odd[@.href == 'y']" })).warnings).toEqual([]);
  });

  it('keys a list of paths by their text without brackets', async () => {
    expect(
      await value({ in: '/d/a.json', path: ['tags[0]', '[@.n]', '$.n', '/n', 'nope'] }),
    ).toEqual({ tags: 'x', '[@.n]': 1, '$.n': [1], '/n': 1 });
    expect((await rejectionOf(go({ in: '/d/a.json', path: ['x', 'y'] }))).code).toBe('not-found');
  });

  it('merges a list of queries by URL, and refuses two answers for one key', async () => {
    const list = [
      { in: '/p1', path: 'items[0]' },
      { in: '/p1', path: ['items[1]', 'name'] },
      { in: '/p1', path: 'nope' },
      { in: '/gone', onError: 'skip' },
    ];
    expect(await value(list)).toEqual({
      '/p1': { 'items[0]': 3, 'items[1]': 1, name: 'one' },
      '/gone': null,
    });
    expect(
      (
        await rejectionOf(
          go([
            { in: '/p1', path: { a: 'name' } },
            { in: '/p1', path: { a: 'items' } },
          ]),
        )
      ).code,
    ).toBe('invalid-query');
    expect((await rejectionOf(go([{ in: '/p1', path: 'nope' }]))).code).toBe('not-found');
  });

  it('calls the handler for each value, before the join', async () => {
    const handler = jest.fn((_node, _key, name) => (name === 'a' ? undefined : `d/${name}.json`));
    expect(await value(follow('names', { path: 'n' }, { handler }))).toEqual([2]);
    expect(handler).toHaveBeenLastCalledWith(expect.objectContaining({ zero: 0 }), 'names', 'b', {
      url: `${server.origin}/index.json`,
      location: ['names', 1],
    });
  });

  it.each([() => JSON.parse('{'), async () => JSON.parse('{')])(
    'reports a handler that fails',
    async (handler) => {
      expect(await rejectionOf(go({ in: '/p1', path: 'name', handler }))).toMatchObject({
        code: 'handler',
        cause: { name: 'SyntaxError' },
      });
    },
  );

  it('validates with a schema', async () => {
    expect(await value({ in: '/p1', path: 'items', schema: z.array(z.coerce.string()) })).toEqual([
      '3',
      '1',
    ]);
    expect(
      await rejectionOf(go({ in: '/p1', schema: z.object({ items: z.array(z.string()) }) })),
    ).toMatchObject({ code: 'schema', path: 'items[0]' });
  });

  it('traces values to their documents', async () => {
    const { sourceOf, documents } = await go(
      {
        in: '/index.json',
        path: { rows: 'rows' },
        join: { rows: { link: 'to', in: 'd/{}.json', path: ['n', 'tags'], into: 'docs' } },
      },
      { trace: true },
    );
    expect(sourceOf(['rows', 0, 'docs', 1, 'tags', 0])).toEqual({
      url: `${server.origin}/d/b.json`,
      location: ['tags', 0],
    });
    expect(sourceOf(['rows', 0, 'to', 1])).toEqual({
      url: `${server.origin}/index.json`,
      location: ['rows', 0, 'to', 1],
    });
    expect(sourceOf(['rows', 7])).toBeUndefined();
    expect(documents[1]).toMatchObject({
      url: `${server.origin}/d/a.json`,
      parent: `${server.origin}/index.json`,
      status: 200,
      format: 'json',
      size: 47,
    });
  });
});

it.each([
  [{ path: 'a' }, '"in"'],
  [{ in: '/a', paht: 'a' }, 'Did you mean "path"?'],
  [{ in: '/a', path: [] }, '"path"'],
  [{ in: '/a', onError: 'ignore' }, 'fail, skip'],
  [{ in: '/a', handler: '() => 1' }, 'a function'],
  [{ in: '/a', join: { '': { into: 'x' } } }, '"link"'],
  [{ in: '/a', path: 'links', join: { lnks: {} } }, 'Did you mean "links"?'],
  ['/a', 'an object'],
])('refuses %j before any request', async (query, words) => {
  expect(await rejectionOf(go(query))).toMatchObject({
    code: 'invalid-query',
    message: expect.stringContaining(words),
  });
  expect(server.requests).toEqual([]);
});

describe('joins', () => {
  it('gives null for an empty link, and refuses an object', async () => {
    expect(await value(follow('gaps', { path: 'n' }))).toEqual([null, null, 1]);
    expect((await rejectionOf(go(follow('odd', {})))).message).toContain('keys: href');
  });

  it('follows a fragment, and a JSONPath', async () => {
    expect(await value(follow('$.links[0]', { path: 'up', join: { up: { in: '' } } }))).toEqual([
      0,
    ]);
    expect(await value({ in: '/d/a.json#/tags/0' })).toBe('x');
  });

  it('puts servicePath before a relative URL and prefix, but not before an absolute link', async () => {
    server.routes['/d/list'] = ['a.json', `${server.origin}/d/b.json`];
    expect(
      await value({ in: '/list', join: { '': { in: './', path: 'n' } } }, { servicePath: '/d/' }),
    ).toEqual([1, 2]);
  });

  it('keeps a link as text inside a template', async () => {
    server.routes['/ids'] = '["a/b?c#d", 9007199254740995]';
    const urls = async (template) =>
      (await go({ in: '/ids', onError: 'skip', join: { '': { in: template } } })).errors.map(
        ({ url }) => url?.slice(server.origin.length),
      );
    expect(await urls('/u/{}')).toEqual(['/u/a%2Fb%3Fc%23d', '/u/9007199254740995']);
    expect(await urls('/u/{+}')).toContain('/u/a/b%3Fc%23d');
    server.routes['/ids'] = ['..'];
    expect((await rejectionOf(go({ in: '/ids', join: { '': { in: '/u/{}/x' } } }))).code).toBe(
      'blocked',
    );
  });

  it.each([
    ['/page.html', '<base href="/d/"><a href="a.json">x</a>', '..a.href'],
    ['/feed.xml', '<f xml:base="/x/"><e xml:base="../d/"><l k="v">a.json</l></e></f>', '..l'],
  ])('resolves links against the base in %s', async (url, text, path) => {
    server.routes[url] = text;
    expect(await value({ ...follow(path, { path: 'n' }), in: url })).toEqual([1]);
  });

  it('queries the same document once, or not at all for an empty selection', async () => {
    const query = (path) => ({ in: '/index.json', path, join: { names: { path: 'zero' } } });
    expect(await value(query('names'))).toBe(0);
    expect(await value(query("names[@ == 'z']"))).toEqual([]);
  });

  it("shows a join its ancestors' variables and lists, but not its siblings'", async () => {
    const join = { in: '', path: { own: "tags[as(@, 'seen')]", seen: '[[$seen, $v]]' } };
    const result = await value({
      in: '/index.json',
      vars: { v: 7 },
      path: { links: 'links', saved: "names[as(@, 'seen')]" },
      join: { links: join },
    });
    expect(result.links.map(({ seen }) => seen)).toEqual([
      [['a', 'b', 'x'], 7],
      [['a', 'b', 'y'], 7],
    ]);
  });

  it.each([
    ['../secret', '/d/{+}.json'],
    ['mailto:a', '/d/'],
  ])('does not follow %s under %s', async (link, prefix) => {
    server.routes['/one'] = [link];
    expect((await rejectionOf(go({ in: '/one', join: { '': { in: prefix } } }))).code).toBe(
      'blocked',
    );
  });

  it('puts a link into a fragment as one key, and warns about one that dangles', async () => {
    server.routes['/map'] = { ids: ['a/~b', 'nope'], by: { 'a/~b': 1 } };
    expect(await go({ in: '/map', path: 'ids', join: { ids: { in: '#/by/{}' } } })).toMatchObject({
      value: [1, null],
      warnings: [expect.stringContaining('#/by/nope')],
    });
  });

  it('fetches once what it parses in two ways', async () => {
    server.routes['/x.xml'] = '<r><b>&lt;p&gt;1&lt;/p&gt;</b></r>';
    expect(
      await value({ in: '/x.xml', path: 'b', join: { b: { path: 'b.p', deepXml: true } } }),
    ).toBe('1');
    expect(server.urls()).toEqual(['/x.xml']);
  });

  it('lets a join fail inside a query that skips', async () => {
    const error = await rejectionOf(
      go(
        follow(
          'links',
          { path: 'tags', join: { tags: { in: '', onError: 'fail' } } },
          { onError: 'skip' },
        ),
      ),
    );
    expect(error).toMatchObject({
      code: 'http',
      status: 404,
      linkedFrom: expect.stringContaining('/d/'),
    });
  });

  it('gives the same result whatever order the answers come in', async () => {
    const query = {
      in: '/0',
      path: 'to',
      next: 'next',
      onError: 'skip',
      join: { to: { in: '', path: 'to', join: { to: { in: '', path: 'id' } } } },
    };
    const transportWith =
      (schedule) =>
      ({ url }) => {
        const id = Number(url.split('/').at(-1));
        return schedule(
          Promise.resolve({
            status: id % 5 === 4 ? 404 : 200,
            body: JSON.stringify({
              id,
              to: [id + 3, id * 2 + 1],
              next: id < 2 ? [id + 2, id + 1] : [],
            }),
          }),
        );
      };
    const outcome = async (schedule) => {
      const result = await go(query, { transport: transportWith(schedule), concurrency: 4 });
      return [result.value, result.errors.map(({ message }) => message), result.warnings];
    };
    const expected = await outcome((answer) => answer);
    expect(expected[1].length).toBeGreaterThan(1);
    await fc.assert(
      fc.asyncProperty(fc.scheduler(), async (order) =>
        expect(await order.waitFor(outcome((answer) => order.schedule(answer)))).toEqual(expected),
      ),
      { numRuns: 50 },
    );
  });
});

describe('next', () => {
  it.each([
    ['items', [3, 1, 4, 2, 1]],
    ['items[distinct][order-by: @][limit: 3]', [1, 2, 3]],
    ['items[order-by: @ ~DES][0]', 4],
    ['items[@ > 1][count]', 3],
    ['items[limit: 3][$.name + @]', ['one3', 'one1', 'two4']],
    ['items[sum: @ * length($.items)]', 11],
    [['name', 'items[max]'], { name: ['one', 'two'], items: 4 }],
  ])('walks breadth first for %j', async (path, expected) => {
    expect(await value({ in: '/p1', path, next: 'next' })).toEqual(expected);
    // A limit that no whole step comes before ends the paging.
    expect(server.requests).toHaveLength(String(path).startsWith('items[limit') ? 2 : 4);
  });

  it('resolves each link against its own page after a sort', async () => {
    Object.assign(server.routes, {
      '/first': { to: 'd/b.json', next: 'd/second' },
      '/d/second': { to: 'a.json' },
    });
    expect(
      await value({
        in: '/first',
        next: 'next',
        path: 'to[order-by: @]',
        join: { to: { in: '', path: 'n' } },
      }),
    ).toEqual([1, 2]);
  });

  it('follows the Link header, and takes a page without one for the last', async () => {
    server.routes['/h1'] = send([1], {
      link: '</p1>; rel=prev; title="a, rel=next", </h2?a=1,2>; REL="next last"',
    });
    server.routes['/h2?a=1,2'] = [2];
    expect(await go({ in: '/h1', next: { rel: 'next' } })).toMatchObject({
      value: [1, 2],
      warnings: [],
    });
    expect((await go({ in: '/p4', next: { rel: 'next' } })).warnings).toEqual([]);
  });

  it('skips a Link header that is no URL', async () => {
    server.routes['/h'] = send([1], { link: '<http://>; rel=next' });
    expect(await go({ in: '/h', next: { rel: 'next' }, onError: 'skip' })).toMatchObject({
      value: [1],
      errors: [{ code: 'invalid-query' }],
    });
  });

  it('ends an endless chain, even when it skips errors', async () => {
    const endless = await serve({}, (response, _, { url }) => response.end(`{"next":"${url}x"}`));
    const error = await rejectionOf(
      run(
        { in: `${endless.origin}/`, next: 'next', onError: 'skip' },
        { limits: { documents: 20 } },
      ),
    );
    expect(error).toMatchObject({
      code: 'limit',
      message: expect.stringContaining('limits.documents'),
    });
    expect(endless.requests).toHaveLength(20);
  });
});
