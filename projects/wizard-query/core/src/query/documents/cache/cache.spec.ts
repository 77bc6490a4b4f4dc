import { text } from 'node:stream/consumers';
import { createCache, run, stream } from 'wizard-query/core';
import { z } from 'zod';
import { rejectionOf, thrownBy, useServers } from '../../../../../spec-support/helpers';
import { redirect, send, status, until } from '../../../../../spec-support/test-server';

const serve = useServers();
afterEach(() => jest.restoreAllMocks());

/** `go` gives a run's result, and as `urls` what the server was asked meanwhile. */
async function site(files, cacheOptions?) {
  const [server, cache] = [await serve(files), createCache(cacheOptions)];
  const options = (more?) => ({ baseUrl: server.origin, cache, retries: 0, ...more });
  const go = async (query, more?) => {
    const before = server.requests.length;
    const result = await run(typeof query === 'string' ? { in: query } : query, options(more));
    return { ...result, urls: server.urls().slice(before) };
  };
  return { server, cache, go, options };
}

function later(ms) {
  const now = Date.now();
  jest.spyOn(Date, 'now').mockReturnValue(now + ms);
}

/** Answers once the test says so. */
function held(body) {
  const waiting = [];
  const route = (response, attempt) =>
    waiting.push(() => response.end(JSON.stringify(body(attempt))));
  return Object.assign(route, { waiting });
}

const counting = (response, attempt) => response.end(String(attempt));

it('serves queries that differ from one document, without parsing it again', async () => {
  const { go } = await site({ '/a': { r: [{ to: 'b' }] }, '/b': { n: 1 } });
  const first = await go({ in: '/a', rows: 'r', fields: { n: 'to -> n' } });
  const parse = jest.spyOn(JSON, 'parse');
  const second = await go({ in: '/a', path: 'r.to', join: { 'r.to': { in: '', path: 'n' } } });
  expect([second.value, second.urls, parse.mock.calls]).toEqual([[1], [], []]);
  expect([first, second].map(({ documents }) => documents.map(({ cached }) => cached))).toEqual([
    [undefined, undefined],
    [true, true],
  ]);
});

it('ignores Cache-Control, and is left out by cache: false', async () => {
  const { go } = await site({ '/a': send([1], { 'cache-control': 'no-store' }) });
  await go('/a');
  expect([(await go('/a')).urls, (await go('/a', { cache: false })).urls]).toEqual([[], ['/a']]);
});

it.each([
  ['etag', '"1"', 'if-none-match'],
  ['last-modified', 'Sat, 19 Dec 2026 10:00:00 GMT', 'if-modified-since'],
])('asks by %s past staleTime, and keeps the tree', async (name, value, condition) => {
  const route = (response, _, { headers }) =>
    headers[condition] === value
      ? response.writeHead(304).end()
      : response.writeHead(200, { [name]: value }).end('[1]');
  const { go, server } = await site({ '/a': route, '/same': [2] }, { staleTime: 1000 });
  await Promise.all([go('/a'), go('/same')]);
  later(1000);
  const parse = jest.spyOn(JSON, 'parse');
  expect(await go('/a')).toMatchObject({ value: [1], urls: ['/a'], documents: [{ status: 200 }] });
  expect(server.requests.at(-1).headers[condition]).toBe(value);
  expect(await go('/same')).toMatchObject({ value: [2], urls: ['/same'] });
  expect(parse.mock.calls.filter(([json]) => /^\[\d\]$/.test(json))).toEqual([]);
  expect((await go('/a')).urls).toEqual([]);
});

it.each([
  ['a status', status(500)],
  ['a 404', status(404)],
  ['a cut-off file', '{"a":'],
  ['a redirect to a sign-in page', redirect('/sign-in')],
])('does not keep %s', async (_, failure) => {
  const { go, server } = await site({
    '/a.json': failure,
    '/sign-in': send('<html>', { 'content-type': 'application/json' }),
  });
  await rejectionOf(go('/a.json'));
  server.routes['/a.json'] = [1];
  expect((await go('/a.json')).value).toEqual([1]);
});

it('takes a new count with the same bytes', async () => {
  const { go, cache } = await site({
    '/a': (response, n) => response.writeHead(200, { total: n }).end('[1]'),
  });
  const count = async () => (await go({ in: '/a', itemCount: { header: 'total' } })).itemCount;
  await count();
  cache.invalidate();
  const parse = jest.spyOn(JSON, 'parse');
  expect([await count(), await count()]).toEqual([2, 2]);
  expect(parse).not.toHaveBeenCalledWith('[1]');
});

it('keeps a POST only with cachePosts, and by its body', async () => {
  const { go } = await site({
    '/a': async (response, _, request) => response.end(await text(request)),
  });
  const post = (n, more?) => go({ in: '/a', method: 'POST', body: [n] }, more);
  await post(1);
  expect((await post(1, { cachePosts: true })).urls).toEqual(['/a']);
  expect((await post(1, { cachePosts: true })).urls).toEqual([]);
  expect(await post(2, { cachePosts: true })).toMatchObject({ value: [2], urls: ['/a'] });
  expect((await post(1)).urls).toEqual(['/a']);
});

it.each([
  [undefined, ['/a/1', '/b', '/latest', '/target']],
  ['/a/', ['/a/1']],
  ['/latest', ['/latest', '/target']],
  ['/target', ['/target']],
  [(url) => url.endsWith('/b'), ['/b']],
])('invalidate(%p) makes %j stale', async (which, stale) => {
  const { go, cache } = await site({
    '/a/1': [1],
    '/b': [2],
    '/latest': redirect('/target'),
    '/target': [3],
  });
  const all = () => go({ data: ['/a/1', '/b', '/latest'], rows: '[*] ->' });
  await all();
  cache.invalidate(which);
  expect((await all()).urls.sort()).toEqual(stale);
  expect((await all()).urls).toEqual([]);
});

it('finds a prefix however it is escaped', async () => {
  const { go, cache } = await site({ '/a/%C3%A9%40b': counting });
  const query = { data: 'é@b', fields: { n: { link: '', in: '/a/{}' } } };
  await go(query);
  cache.invalidate('/a/é@b');
  expect((await go(query)).value).toEqual({ n: 2 });
});

it("finds by the app's path what another host answers for it", async () => {
  const cache = createCache();
  const transport = async ({ url }) => {
    const { pathname } = new URL(url.replace('/v1', ''));
    const body = pathname === '/list' ? '["item", "https://other.example/item"]' : '1';
    return { status: 200, body, url: url.replace('app.example', 'api.example/v1') };
  };
  const query = { in: '/list', rows: '[*]', fields: { n: '->' } };
  const options = {
    cache,
    transport,
    baseUrl: 'https://app.example',
    allowOrigins: ['https://api.example', 'https://other.example'],
  };
  await run(query, options);
  cache.invalidate('/item');
  const { documents } = await run(query, options);
  expect(documents.filter(({ cached }) => !cached).map(({ url }) => url)).toEqual([
    'https://api.example/v1/item',
  ]);
});

it('reads a prefix as `in` is read', async () => {
  const { go, cache } = await site({ '/api/a': counting });
  await go('/a', { servicePath: '/api' });
  cache.invalidate('/a');
  expect((await go('/a', { servicePath: '/api' })).value).toBe(2);
});

it.each(['invalidate', 'clear'])(
  'does not trust an answer that was on its way at %s()',
  async (method) => {
    const route = held((attempt) => attempt);
    const { go, cache } = await site({ '/a': route });
    const early = go('/a');
    await until(() => route.waiting.length === 1);
    cache[method]();
    const late = go('/a');
    await until(() => route.waiting.length === 2);
    route.waiting[1]();
    expect((await late).value).toBe(2);
    route.waiting[0]();
    await early;
    expect(await go('/a')).toMatchObject({ value: 2, urls: [] });
  },
);

it('lets runs share a request, and outlive the one that sent it', async () => {
  const route = held((attempt) => attempt);
  const { go, server } = await site({ '/a': route, '/b': [1] });
  await Promise.all([go('/b'), go('/b')]);
  expect(server.urls()).toEqual(['/b']);
  const controller = new AbortController();
  const [left, waiting] = [
    go('/a', { signal: controller.signal }).catch(() => 'aborted'),
    go('/a'),
  ];
  await until(() => route.waiting.length === 1);
  controller.abort();
  await until(() => route.waiting.length === 2);
  route.waiting[1]();
  expect([await left, (await waiting).value]).toEqual(['aborted', 2]);
});

it("keeps its own timeout and retries beside another run's request", async () => {
  const slow = held(() => 1);
  const busy = (response, attempt) => response.writeHead(attempt === 1 ? 503 : 200).end('2');
  const { go } = await site({ '/slow': slow, '/busy': busy });
  const patient = go('/slow');
  await until(() => slow.waiting.length === 1);
  expect((await rejectionOf(go('/slow', { timeout: 20 }))).code).toBe('timeout');
  slow.waiting[0]();
  expect((await patient).value).toBe(1);
  const [, tenacious] = await Promise.allSettled([go('/busy'), go('/busy', { retries: 1 })]);
  expect(tenacious.value.value).toBe(2);
});

it('shares only between requests that agree, by value', async () => {
  const { go, server } = await site({ '/a': counting, '/via': counting });
  const headers = () => ({ headers: { a: '1', b: '2' } });
  await go('/a', headers());
  expect((await go('/a', { headers: { B: '2', a: '1' }, timeout: 5000 })).urls).toEqual([]);
  const transport = async ({ url }) => ({ status: 200, body: await (await fetch(url)).text() });
  const untrusted = { baseUrl: 'http://app.test', allowOrigins: '*' };
  for (const [query, options] of [
    ['/a', { headers: { a: '1', b: '3' } }],
    ['/a', { ...headers(), credentials: 'include' }],
    ['/a', { ...headers(), proxy: () => '/via' }],
    ['/a', { ...headers(), transport }],
    [{ in: '/a', format: 'json' }, headers()],
    ['/a', {}],
    [{ data: `${server.origin}/a`, rows: '->' }, untrusted],
  ])
    expect((await go(query, options)).urls).toHaveLength(1);
});

it('judges a kept document, and each redirect to it, as a fetched one', async () => {
  const other = await serve({ '/b': [[[1]]] });
  const { go } = await site({ '/a': redirect(`${other.origin}/b`) });
  const allowed = { allowOrigins: '*' };
  await go('/a', allowed);
  for (const [options, code] of [
    [{}, 'blocked'],
    [{ ...allowed, limits: { bytes: 3 } }, 'limit'],
    [{ ...allowed, limits: { depth: 2 } }, 'limit'],
    [{ ...allowed, limits: { documents: 0 } }, 'limit'],
  ])
    expect((await rejectionOf(go('/a', options))).code).toBe(code);
  expect(other.requests).toHaveLength(1);
});

describe('whatever the app changes', () => {
  const spoil = (value) => (value.tags.push('spoilt'), value);
  const files = { '/a': { r: [{ tags: ['a'] }] } };
  it.each([
    ['a result', async ({ go }) => spoil((await go('/a')).value.r[0])],
    [
      'a cell',
      async ({ go }) =>
        spoil((await go({ in: '/a', rows: 'r', fields: { tags: 'tags' } })).value[0]),
    ],
    [
      'a streamed row',
      async ({ options }) => {
        for await (const row of stream({ in: '/a', rows: 'r' }, options())) spoil(row);
      },
    ],
    ['a handler', ({ go }) => go({ in: '/a', path: 'r', handler: (_, __, row) => spoil(row) })],
    ['a function', ({ go }) => go({ in: '/a', path: 'r[spoil(@)]' }, { functions: { spoil } })],
    ['a schema', ({ go }) => go({ in: '/a', rows: 'r', schema: z.any().transform(spoil) })],
  ])('in %s, the next query does not see', async (_, change) => {
    const given = await site(files);
    await given.go('/a');
    await change(given);
    expect(await given.go('/a')).toMatchObject({ value: files['/a'], urls: [] });
  });
});

it('drops the least recently used, and passes by what is too large', async () => {
  const [file, large] = [10_000, 40_000].map((length) => JSON.stringify(['x'.repeat(length)]));
  const { go } = await site(
    { '/a': file, '/b': file, '/c': file, '/d': file, '/large': large },
    { maxBytes: 35_000 },
  );
  const asked = [];
  for (const name of 'a b c a d large large a c d b'.split(' '))
    asked.push(...(await go(`/${name}`)).urls);
  expect(asked.join(' ')).toBe('/a /b /c /d /large /large /b');
});

describe('a list', () => {
  const query = { in: '/a', next: { page: 'p' }, rows: '' };

  it('costs no request again, not even for the 404 that ends it', async () => {
    const { go, server } = await site({ '/a': [1], '/a?p=2': [2] });
    await go(query);
    expect(await go(query)).toMatchObject({ value: [1, 2], urls: [] });
    server.routes['/a?p=3'] = [3];
    expect((await go('/a?p=3')).value).toEqual([3]);
  });

  it('has stale later pages once its first has changed, and only then', async () => {
    const { go, server, cache } = await site({ '/a': [2, 3], '/a?p=2': [4] });
    const invalidateFirst = () => cache.invalidate((url) => url.endsWith('/a'));
    await go(query);
    invalidateFirst();
    expect((await go(query)).urls).toEqual(['/a']);
    Object.assign(server.routes, { '/a': [1, 2], '/a?p=2': [3, 4] });
    invalidateFirst();
    await go('/a');
    expect((await go(query)).value).toEqual([1, 2, 3, 4]);
  });

  it('has stale pages behind any page that has changed', async () => {
    const { go, server, cache } = await site({
      '/a': [1, 2],
      '/a?p=2': [3, 4],
      '/a?p=3': [5, 6],
      '/a?p=4': [7],
    });
    const invalidateSecond = () => cache.invalidate('/a?p=2');
    await go(query);
    invalidateSecond();
    expect((await go(query)).urls).toEqual(['/a?p=2']);
    Object.assign(server.routes, { '/a?p=2': [3, 5], '/a?p=3': [6, 7], '/a?p=4': [] });
    invalidateSecond();
    expect((await go(query)).value).toEqual([1, 2, 3, 5, 6, 7]);
    expect((await go(query)).urls).toEqual([]);
  });

  it.each([undefined, new Map()])(
    'asks again for a page that reported an error, with the store %p',
    async (store) => {
      const { go, server } = await site({ '/a': [1], '/a?p=2': { error: 'Slow down' } }, { store });
      await go({ ...query, maxPages: 2 });
      server.routes['/a?p=2'] = [2];
      const next = store && { cache: createCache({ store }) };
      expect(await go({ ...query, maxPages: 2 }, next)).toMatchObject({
        value: [1, 2],
        urls: ['/a?p=2'],
      });
    },
  );

  it('keeps pages in step that load side by side, and then costs no request', async () => {
    const pagesOf = (all) =>
      Object.fromEntries(
        ['/a', '/a?p=2', '/a?p=3', '/a?p=4'].map((url, i) => [
          url,
          { n: 7, r: [...all.slice(2 * i, 2 * i + 2)] },
        ]),
      );
    const { go, server, cache } = await site(pagesOf('abcdefg'));
    const counted = { ...query, rows: 'r', itemCount: 'n' };
    await go(counted);
    Object.assign(server.routes, pagesOf('abdefgc'));
    cache.invalidate('/a?p=2');
    expect((await go(counted)).value.join('')).toBe('abdefgc');
    expect((await go(counted)).urls).toEqual([]);
  });

  it('does not keep the redirect to a sign-in page', async () => {
    const { go, server } = await site({
      '/a': [1],
      '/a?p=2': redirect('/in'),
      '/in': '<!doctype html><title>Sign in</title>',
    });
    const twoPages = { ...query, rows: '[*][@ > 0]', maxPages: 2 };
    expect((await go(twoPages)).warnings).toContainEqual(expect.stringContaining('Sign in'));
    server.routes['/a?p=2'] = [2];
    expect((await go(twoPages)).value).toEqual([1, 2]);
  });

  it('that scrolls is read anew each time', async () => {
    let left;
    const scroll = (response) => response.end(JSON.stringify({ r: left.splice(0, 1), id: 's' }));
    const { go } = await site({
      '/a': (response) => ((left = [1, 2, 3]), scroll(response)),
      '/a?id=s': scroll,
    });
    const read = async () =>
      (await go({ in: '/a', next: { cursor: 'id', path: 'id' }, rows: 'r' })).value;
    expect([await read(), await read()]).toEqual([
      [1, 2, 3],
      [1, 2, 3],
    ]);
  });
});

describe('a scroll', () => {
  const query = { in: 'https://example.com/a', next: { cursor: 'id', path: 'id' }, rows: 'r' };
  const ALL = [0, 1, 2, 3];

  function scrolling(onRequest = () => undefined) {
    const positions = [];
    return async ({ url }) => {
      const id = new URL(url).searchParams.get('id') ?? positions.push(0) - 1;
      const r = ALL.slice(positions[id], ++positions[id]);
      onRequest(url);
      return { status: 200, body: JSON.stringify({ id: String(id), r }) };
    };
  }

  it('is never split between two runs, and is not shared once it is known', async () => {
    const options = { transport: scrolling(), cache: createCache() };
    const twice = async () =>
      (await Promise.allSettled([run(query, options), run(query, options)])).map(
        ({ value, reason }) => value?.value ?? reason.message,
      );
    expect(await twice()).toEqual(
      expect.arrayContaining([ALL, expect.stringContaining('Run the query again')]),
    );
    expect(await twice()).toEqual([ALL, ALL]);
  });

  it('starts anew after a page was cut off', async () => {
    const [controller, cache] = [new AbortController(), createCache()];
    const transport = scrolling((url) => url.includes('id=0') && controller.abort());
    await expect(run(query, { transport, cache, signal: controller.signal })).rejects.toThrow(
      'aborted',
    );
    expect((await run(query, { transport, cache })).value).toEqual(ALL);
  });

  it('is not asked again for a page whose answer was lost', async () => {
    let requests = 0;
    const transport = scrolling(() => {
      if (++requests === 3) throw new TypeError('The connection broke');
    });
    expect(await rejectionOf(run(query, { transport }))).toMatchObject({ code: 'network' });
  });

  it('warns of an answer that was lost before it showed itself', async () => {
    let requests = 0;
    const transport = scrolling(() => {
      if (++requests === 2) throw new TypeError('The connection broke');
    });
    const { warnings } = await run(query, { transport });
    expect(warnings).toEqual([expect.stringContaining('a page is missing')]);
  });

  it('starts anew on a store, in the same cache and the next', async () => {
    const [transport, store] = [scrolling(), new Map()];
    const cache = createCache({ store });
    for (const each of [cache, cache, createCache({ store })])
      expect((await run(query, { transport, cache: each })).value).toEqual(ALL);
  });
});

describe('a store', () => {
  const files = () => ({
    '/a': redirect('/b'),
    '/b': send([1], { etag: '"1"', 'set-cookie': 'id=7' }),
    '/broken': '[',
  });

  it('serves the next cache, with neither cookies nor what could not be read', async () => {
    const store = new Map();
    const { go, server } = await site(files(), { store });
    await go('/a');
    await rejectionOf(go('/broken'));
    expect(
      [...store.values()].map(({ status, headers }) => [status, headers['set-cookie']]),
    ).toEqual([
      [302, undefined],
      [200, undefined],
    ]);
    expect(await go('/a', { cache: createCache({ store }) })).toMatchObject({
      value: [1],
      urls: [],
    });
    await go('/a', { cache: createCache({ store, staleTime: 0 }) });
    expect(server.requests.at(-1).headers['if-none-match']).toBe('"1"');
  });

  it('does not put old pages behind a first page that has changed', async () => {
    const [store, query] = [new Map(), { in: '/a', next: { page: 'p' }, rows: '' }];
    const { go, server, cache } = await site({ '/a': [2, 3], '/a?p=2': [4] }, { store });
    await go(query);
    expect((await go(query, { cache: createCache({ store }) })).urls).toEqual([]);
    Object.assign(server.routes, { '/a': [1, 2], '/a?p=2': [3, 4] });
    later(1000);
    cache.invalidate((url) => url.endsWith('/a'));
    await go('/a');
    expect((await go(query, { cache: createCache({ store }) })).value).toEqual([1, 2, 3, 4]);
  });

  it.each(['invalidate', 'clear'])('heeds %s()', async (method) => {
    const store = new Map();
    const { go } = await site(files(), { store });
    await go('/b');
    const cache = createCache({ store });
    cache[method]();
    expect((await go('/b', { cache })).urls).toEqual(['/b']);
  });

  it.each([() => Promise.reject(new Error('disk')), () => ({ status: 200 })])(
    'that is damaged is a miss',
    async (get) => {
      const { go } = await site(files(), { store: { get, set: get } });
      expect((await go('/b')).value).toEqual([1]);
    },
  );
});

it('refuses wrong options by name', async () => {
  expect(thrownBy(() => createCache({ staletime: 1 })).message).toContain('"staleTime"');
  expect(thrownBy(() => createCache({ store: {} })).message).toContain('get and set');
  expect(thrownBy(() => createCache().invalidate(/a/)).code).toBe('invalid-query');
  expect((await rejectionOf(run({ data: 1 }, { cache: true }))).message).toContain('createCache');
});
