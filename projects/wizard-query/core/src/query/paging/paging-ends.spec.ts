import { text } from 'node:stream/consumers';
import { run } from 'wizard-query/core';
import { rejectionOf, useServers } from '../../../../spec-support/helpers';
import { send, status } from '../../../../spec-support/test-server';

const serve = useServers();
const inTurn =
  (...pages) =>
  (response, attempt, request) =>
    send(pages[Math.min(attempt, pages.length) - 1])(response, attempt, request);

async function go(files, query, options = {}) {
  const server = await serve(files);
  const result = await run(
    { in: '/a', rows: 'r', ...query },
    { baseUrl: server.origin, ...options },
  );
  return { ...result, urls: server.urls(), requests: server.requests };
}

describe('by a cursor', () => {
  const next = { cursor: 'c', path: 'c' };
  const page = (c, ...r) => ({ r, c });

  it('scrolls past every cache, and ends at an empty page without a warning', async () => {
    const files = { '/a': page('s', 1), '/a?c=s': inTurn(page('s', 2), page('s', 3), page('s')) };
    const { value, warnings, requests } = await go(files, { next });
    expect([value, warnings]).toEqual([[1, 2, 3], []]);
    expect(requests.map(({ headers }) => headers['cache-control'])).toEqual([
      undefined,
      undefined,
      'no-cache',
      'no-cache',
    ]);
  });

  it('gives no page twice in a circle of cursors', async () => {
    const files = {
      '/a': page(1, 'a'),
      '/a?c=1': page(2, 'b'),
      '/a?c=2': page(3, 'c'),
      '/a?c=3': page(1, 'd'),
    };
    expect(await go(files, { next })).toMatchObject({
      value: [...'abcd'],
      warnings: [expect.stringContaining('used before')],
    });
  });

  it('goes on over empty pages, and over one value that repeats', async () => {
    const files = {
      '/a': { ...page(1), n: 5 },
      '/a?c=1': { ...page(2), n: 5 },
      '/a?c=2': { ...page(null, 'x'), n: 5 },
    };
    expect(await go(files, { next })).toMatchObject({ value: ['x'], warnings: [] });
    expect((await go(files, { next, rows: 'n' })).value).toEqual([5, 5, 5]);
  });

  it('refuses a thousand empty pages in a row', async () => {
    let count = 0;
    const transport = async () => ({ status: 200, body: JSON.stringify(page(++count)) });
    const error = await rejectionOf(run({ in: 'http://a.test/', rows: 'r', next }, { transport }));
    expect([error.code, count]).toEqual(['limit', 1000]);
    await run({ in: 'http://a.test/', rows: 'r', next, maxPages: 1100 }, { transport });
    expect(count).toBe(2100);
  });

  it('knows an item by its id when its cursor repeats', async () => {
    const signed = (response, attempt) =>
      response.end(JSON.stringify(page('s', { id: 2, link: attempt })));
    expect(
      (await go({ '/a': page('s', { id: 1 }), '/a?c=s': signed }, { next })).value,
    ).toHaveLength(2);
  });

  it('goes on over pages that are alike when `items` tells them apart', async () => {
    const files = { '/a': page(1, 0), '/a?c=1': page(2, 0), '/a?c=2': page(null, 0) };
    expect((await go(files, { next })).warnings).toEqual([expect.stringContaining('"items"')]);
    expect(await go(files, { next: { ...next, items: 'c' } })).toMatchObject({
      value: [0, 0, 0],
      warnings: [],
    });
  });

  it('warns when there is more, but no cursor', async () => {
    const { warnings } = await go(
      { '/a': { r: [1], more: true } },
      { next: { cursor: 'c', path: 'token', while: 'more' } },
    );
    expect(warnings).toEqual([expect.stringContaining('no cursor')]);
  });

  it.each(['r[-1].sort', 'r[last].sort', '$.r[-1].sort'])(
    'keeps [5] at %s a list',
    async (path) => {
      const search = async (response, _, request) => {
        const { after } = JSON.parse(await text(request));
        response.end(JSON.stringify({ r: after ? [{ after }] : [{ sort: [5] }] }));
      };
      const query = { method: 'POST', body: {}, next: { in: 'body', cursor: 'after', path } };
      expect((await go({ '/a': search }, query)).value).toEqual([{ sort: [5] }, { after: [5] }]);
    },
  );
});

describe('by a number', () => {
  it('passes over ten empty pages while there is more, and no eleventh', async () => {
    const after = (gap) => {
      const empty = Array.from({ length: gap }, (_, n) => [`/a?p=${n + 2}`, { r: [], more: true }]);
      const files = {
        '/a': { r: [1], more: true },
        ...Object.fromEntries(empty),
        [`/a?p=${gap + 2}`]: { r: [2], more: false },
      };
      return go(files, { next: { page: 'p', while: 'more' } });
    };
    expect(await after(10)).toMatchObject({ value: [1, 2], warnings: [] });
    expect(await after(11)).toMatchObject({
      value: [1],
      warnings: [expect.stringContaining('"while"')],
    });
  });

  it.each([
    { page: 0 },
    { meta: { current_page: '0' } },
    { number: 0, totalPages: 2 },
    { page: { number: 0 } },
  ])('warns when the first answer has %j, unless the page was given', async (about) => {
    const first = { r: [1], ...about };
    const warningsOf = async (query) =>
      (await go({ '/a': first, '/a?p=0': first }, { next: { page: 'p' }, ...query })).warnings;
    expect(await warningsOf({})).toEqual([expect.stringContaining('start: 0')]);
    expect(await warningsOf({ in: '/a?p=0' })).toEqual([]);
    expect(await warningsOf({ next: { page: 'p', start: 1 } })).toEqual([]);
  });

  it('names the ways to end after a 4xx', async () => {
    const failing = (code) =>
      rejectionOf(go({ '/a': { r: [1] }, '/a?p=2': status(code) }, { next: { page: 'p' } }));
    expect(await failing(400)).toMatchObject({
      status: 400,
      message: expect.stringMatching(/"while".*"maxPages"/),
    });
    expect((await failing(500)).message).not.toContain('maxPages');
  });
});

it('warns when the key of `while` vanishes, and its advice ends that', async () => {
  const files = {
    '/a': { r: [1], m: { ore: true }, to: 'b' },
    '/b': { r: [2] },
    '/a?p=2': { r: [2], m: {} },
  };
  const { warnings } = await go(files, { next: { page: 'p', while: 'm.ore' } });
  const advice = /while: '(.*)'/.exec(warnings.join())[1];
  expect(await go(files, { next: { page: 'p', while: advice } })).toMatchObject({
    value: [1, 2],
    warnings: [],
  });
});

it.each([
  ['<x><error code="badToken"/></x>', 1],
  ['<Error><Message>Slow down</Message></Error>', 1],
  [
    '<s:Envelope xmlns:s="u"><s:Body><s:Fault><faultstring>No</faultstring></s:Fault></s:Body></s:Envelope>',
    1,
  ],
  ['<x><error>0</error><errors/></x>', 0],
  ['{"error":{"code":0,"message":"OK"}}', 0],
  ['{"error":{"code":7}}', 1],
])('a later page of %s gives %i warning(s)', async (last, count) => {
  const { warnings } = await go({ '/a': '<x><r>1</r><to>b</to></x>', '/b': last }, { next: 'to' });
  expect(warnings).toEqual(Array(count).fill(expect.stringContaining('reports an error')));
});

it.each([
  [send('<!doctype html><title>Sign in</title>', { 'content-type': 'text/html' }), 'Sign in'],
  [send('Rate limit exceeded', { 'content-type': 'text/plain' }), 'Rate limit exceeded'],
  [{ Response: 'False', Error: 'Limit reached' }, 'Limit reached'],
  [{ status: 'error', r: null }, '"status":"error"'],
  [{ success: false, r: [] }, '"success":false'],
  [{ message: 'Slow down' }, 'Slow down'],
  [{ status: 'ok', r: null, message: 'No more' }],
  [{ territory: 'North' }],
  [{ status: 'complete' }],
  [{ errcode: 45009 }, '45009'],
  [{ status: 'ok' }],
  [{ status: 'ok', r: [], message: 'No more' }],
  [{ status: 'ok', previous: 1, errcode: 0 }],
  [send('')],
])('tells a fault in place of the data: %#', async (last, sample = undefined) => {
  const files = { '/a': { status: 'ok', r: [1] }, '/a?p=2': last };
  const { value, warnings } = await go(files, { next: { page: 'p' } });
  expect([value, warnings]).toEqual([[1], sample ? [expect.stringContaining(sample)] : []]);
});

it.each([
  [
    { message: 'Mend', to: { url: 'b' } },
    { message: 'Begin', to: null },
    { rows: '', next: 'to.url' },
  ],
  [{ success: true, to: 'b' }, { success: false }, { rows: '', next: 'to' }],
  [{ success: true, r: [1] }, { success: false, r: [] }, { next: { page: 'p', while: 'success' } }],
  [
    { more: true, r: [1] },
    { more: false, message: 'No more' },
    { next: { page: 'p', while: 'more' } },
  ],
  ['<map><loc>b</loc></map>', '<!doctype html><title>Home</title>', { rows: '', next: 'loc' }],
])('finds no fault after %j in %j', async (first, last, query) => {
  const { warnings, urls } = await go({ '/a': first, '/b': last, '/a?p=2': last }, query);
  expect([warnings, urls.length]).toEqual([[], 2]);
});

it('tells a message among pages that are lists', async () => {
  const files = { '/a': [{ id: 1 }], '/a?p=2': { message: 'Slow down' } };
  const { warnings } = await go(files, { rows: '[*]', next: { page: 'p' } });
  expect(warnings).toEqual([expect.stringContaining('Slow down')]);
});

it.each([
  [{ page: 'p', while: '@.page < @.pages' }, 'stands in brackets'],
  [{ page: 'p', while: 'page < pages' }, 'stands in brackets'],
  [{ cursor: 'c', path: 'after' }, 'Did you mean "meta.after"?'],
  [{ page: 'p', while: 'more' }, 'ended at a 404'],
  [{ offset: 'startIndex' }, 'a row may repeat'],
  [{ page: 'p', while: '[@.page > @.pages]' }],
  [{ cursor: 'c', path: 'token' }],
])('says why %j read one page, if that is a slip', async (next, advice = undefined) => {
  const page = {
    r: [{ token: 1 }, {}],
    request: { token: 'x' },
    page: 1,
    pages: 3,
    more: true,
    startIndex: 1,
    meta: { after: 'x' },
  };
  const { warnings } = await go({ '/a': page }, { next });
  expect(warnings).toEqual(advice ? [expect.stringContaining(advice)] : []);
});

it('takes no later page of a list of errors for a fault', async () => {
  const files = { '/a': { errors: [{ id: 1 }], to: 'b' }, '/b': { errors: [{ id: 2 }] } };
  const { value, warnings } = await go(files, { rows: 'errors', next: 'to' });
  expect([value, warnings]).toEqual([[{ id: 1 }, { id: 2 }], []]);
});

describe("GraphQL's errors", () => {
  const post = { method: 'POST', body: { query: '{ r }' }, rows: 'data.r' };
  const next = { cursor: 'after', path: 'data.end', in: 'body' };
  const errors = [{ message: 'Rate limit reached' }];
  const told = (warnings) => warnings.filter((warning) => warning.includes('Rate limit reached'));

  it.each([
    ['in place of the data', [{ data: null, errors }], {}],
    ['without any data', [{ errors }], {}],
    ['beside a part of the data', [{ data: { r: [{ a: null }] }, errors, extensions: {} }], {}],
    ['on a first page', [{ data: { r: [1], end: null }, errors }], { next }],
    ['on a later page', [{ data: { r: [1], end: 'b' } }, { data: null, errors }], { next }],
  ])('are told once, %s', async (_, pages, query) => {
    const { warnings } = await go({ '/a': inTurn(...pages) }, { ...post, ...query });
    expect(told(warnings)).toHaveLength(1);
  });

  it('are in the error of a path that finds nothing', async () => {
    const query = { ...post, rows: undefined, path: 'data.r' };
    const { code, message } = await rejectionOf(go({ '/a': { data: null, errors } }, query));
    expect([code, told([message]).length]).toEqual(['not-found', 1]);
  });

  it('are not those that a search for errors finds', async () => {
    const { warnings } = await go({ '/a': { errors } }, { ...post, rows: 'errors' });
    expect(warnings).toEqual([]);
  });
});

it('lets a template lack a value that no page had, but not one that is gone', async () => {
  const files = { '/a': { r: [1], c: 1 }, '/a?c=1&q=': { r: [2] } };
  expect((await go(files, { next: '[`?c=${@.c}&q=${@.q}`]' })).urls).toEqual(Object.keys(files));
});

it('warns when a template loses one value while another moves on', async () => {
  const files = { '/a': { r: [1], p: 1, c: 'x' }, '/a?c=x&p=1': { r: [2], p: 2 } };
  expect((await go(files, { next: '[`?c=${@.c}&p=${@.p}`]' })).warnings).toEqual([
    expect.stringContaining("?? ''"),
  ]);
});

describe('after a POST and a 303', () => {
  const byMethod = (page) => (response, attempt, request) =>
    (request.method === 'GET' ? send(page) : status(405))(response, attempt, request);
  const files = {
    '/a': status(303, { location: '/found?id=1' }),
    '/found?id=1': byMethod({ r: [1], to: '/found?id=1&p=2' }),
    '/found?id=1&p=2': byMethod({ r: [2] }),
  };
  // As a browser, which follows redirects by itself.
  const hiding = Object.assign(
    async ({ url, method, body }) => {
      const response = await fetch(url, { method, body });
      return { status: response.status, url: response.url, body: await response.text() };
    },
    { canPost: true },
  );

  it.each([
    ['to', undefined],
    [{ page: 'p' }, undefined],
    ['to', hiding],
    [{ page: 'p' }, hiding],
  ])('pages by %j are GETs', async (next, transport) => {
    const { value, urls } = await go(files, { method: 'POST', body: {}, next }, { transport });
    expect([value, urls.filter((url) => url.startsWith('/a'))]).toEqual([[1, 2], ['/a']]);
  });
});

describe('Retry-After', () => {
  const refusing = (code, headers) => (response, attempt, request) =>
    (attempt === 1 ? status(code, headers) : send({ r: [1] }))(response, attempt, request);

  it('makes a wait of a 403, also for a POST', async () => {
    const files = { '/a': refusing(403, { 'retry-after': '0' }) };
    expect((await go(files, { method: 'POST' })).value).toEqual([1]);
    expect((await rejectionOf(go({ '/a': refusing(403, {}) }, {}))).status).toBe(403);
  });

  it("is counted from the server's date", async () => {
    const at = (date, later) => ({
      '/a': refusing(429, {
        date: new Date(date).toUTCString(),
        'retry-after': new Date(date + later).toUTCString(),
      }),
    });
    expect((await go(at(Date.now() + 3_600_000, 0), {})).value).toEqual([1]);
    expect((await rejectionOf(go(at(1e12, 60_000), {}))).message).toContain('60 seconds');
  });
});
