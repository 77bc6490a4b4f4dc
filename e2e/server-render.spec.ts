import { after, redirect, send, status } from '../projects/wizard-query/spec-support/test-server';
import { built, expect, serverBuild, test } from './fixtures';

const all = () => true;

/** Renders a chain, and gives all that the page carries besides what it shows. */
async function carriedBy(serve, start, hydration) {
  const other = await serve({ '/1': { name: 'far', rest: 'hidden far' } });
  const links = [`${other.origin}/1`, 'near'];
  const home = await serve({
    '/list': links,
    '/private': links,
    '/uncached': send(links, { 'cache-control': 'no-store' }),
    '/near': { name: 'near', rest: 'hidden near' },
    '/moved': redirect('/on?token=between'),
    '/on?token=between': redirect('/list'),
    '/private-moved': redirect('/list'),
  });
  const { renderChain, document } = await serverBuild();
  const html = await renderChain(document, `${home.origin}/`, start, hydration);
  expect(/<p>([^<]*)/.exec(html)?.[1]).toBe('far,near');
  return stateIn(html);
}

function stateIn(html) {
  const state = JSON.parse(/id="ng-state"[^>]*>([^<]*)/.exec(html)?.[1] ?? '{}');
  return JSON.stringify(state, (key, value) =>
    key === 'b' || key === 'body' ? atob(value) : value,
  );
}

test('the page carries public documents, the result, and a redirect without the steps between', async ({
  serve,
}) => {
  const carried = await carriedBy(serve, '/moved', all);
  for (const part of ['hidden far', 'hidden near', '"/moved":"/list"', '["far","near"]'])
    expect(carried).toContain(part);
  expect(carried).not.toContain('between');
});

for (const [situation, start, hydration] of [
  ['without hydration', '/list', 'none'],
  ['without the transfer cache', '/moved', 'no cache'],
  ['with a filter that refuses all', '/list', () => false],
  ['with a filter that refuses the first', '/moved', (url) => url !== '/moved'],
  ['behind an authenticated document', '/private', all],
  ['behind an authenticated redirect', '/private-moved', all],
  ['behind a document that may not be stored', '/uncached', all],
]) {
  test(`the page carries nothing ${situation}`, async ({ serve }) => {
    expect(await carriedBy(serve, start, hydration)).not.toMatch(/hidden|far|near|list/);
  });
}

test('the page carries neither a document that the filter refuses, nor the result', async ({
  serve,
}) => {
  const carried = await carriedBy(serve, '/list', (url) => url.startsWith('/'));
  expect(carried).toContain('hidden near');
  expect(carried).not.toContain('far');
});

const listing = (queries) =>
  `<meta name="queries" content="${encodeURIComponent(JSON.stringify(queries))}">`;
const shownIn = (html) => Array.from(html.matchAll(/<p>([^<]*)/g), ([, text]) => text);

/** Renders pairs of a query and its options. */
async function render(home, queries, setting?) {
  const { renderQueries, document } = await serverBuild();
  const shell = document.replace('</head>', `${listing(queries)}</head>`);
  return renderQueries(shell, `${home.origin}/`, setting);
}

/** Opens a rendered page, in which the browser runs `queries`. Gives what it fetched from home. */
async function hydrate(page, home, html, queries, start: 'carried' | 'loaded') {
  home.routes['/'] = send(html.replace(/<meta name="queries"[^>]*>/, listing(queries)), {
    'content-type': 'text/html',
  });
  home.requests.length = 0;
  await page.goto(home.origin);
  await expect(page.locator('output')).toHaveText(start);
  return home.urls().filter((url) => !/^\/$|\.(?:js|ico)$/.test(url));
}

/** A query that asks for `target` only once two other answers have come. */
const later = (target, path) => ({
  in: '/first',
  join: { '': { in: '', join: { '': { in: '', ...target, path } } } },
});

test('a redirect is no error to interceptors, so a POST is sent once', async ({ serve }) => {
  const home = await serve({
    '/search': status(303, { location: '/moved' }),
    '/moved': status(301, { location: '/found' }),
    '/found': { name: 'found' },
  });
  const errors = [];
  const html = await render(home, [[{ in: '/search', method: 'POST', body: {}, path: 'name' }]], {
    onError: (error) => errors.push(error.status),
  });
  expect([shownIn(html), home.urls(), errors]).toEqual([
    ['found'],
    ['/search', '/moved', '/found'],
    [],
  ]);
});

test.describe('one URL that is asked with several sets of headers', () => {
  const negotiate = (response, _, { headers }) =>
    headers.accept.startsWith('text/csv')
      ? response.writeHead(200, { 'content-type': 'text/csv' }).end('name,n\ncsv,1')
      : response
          .writeHead(200, { 'content-type': 'application/json' })
          .end(JSON.stringify([{ name: headers['x-language'] ?? 'json' }]));
  const routes = () => ({ '/data': negotiate, '/first': ['/second'], '/second': ['/data'] });
  const plain = [{ in: '/data', path: 'name' }];
  const [json, csv] = ['json', 'csv'].map((format) => [{ ...plain[0], format }]);

  for (const [situation, queries, shown] of [
    ['as JSON and as CSV', [json, csv], ['json', 'csv']],
    ['as CSV and as it comes', [csv, plain], ['csv', 'json']],
    ['as CSV after JSON has come', [json, [later({ format: 'csv' }, 'name')]], ['json', 'csv']],
    ['in two languages', [plain, [...plain, { headers: { 'x-language': 'mi' } }]], ['json', 'mi']],
  ]) {
    test(`${situation} gives each its answer, and hydrates without a request`, async ({
      page,
      serve,
    }) => {
      const home = await serve(routes(), built('ssr-app'));
      const html = await render(home, queries);
      expect(shownIn(html)).toEqual(shown);
      expect(await hydrate(page, home, html, queries.toReversed(), 'carried')).toEqual([]);
      await expect(page.locator('p')).toHaveText(shown.toReversed());
    });
  }

  test('is fetched by a browser that wants another format than the page has', async ({
    page,
    serve,
  }) => {
    const home = await serve(routes(), built('ssr-app'));
    expect(await hydrate(page, home, await render(home, [json]), [csv], 'loaded')).toEqual([
      '/data',
    ]);
    await expect(page.locator('p')).toHaveText(['csv']);
  });
});

test.describe('under an origin map', () => {
  const files = () => ({
    '/start': redirect('/list'),
    '/list': ['a'],
    '/a': { name: 'a' },
    '/first': ['/second'],
    '/second': ['/list'],
  });
  const links = { join: { '': { in: '', path: 'name' } } };
  // The second reads the list when the transfer cache has it.
  const queriesTo = (origin) => [
    [{ in: `${origin}/start`, ...links }],
    [{ ...later(links, ''), in: `${origin}/first` }],
  ];

  for (const who of ['query', 'interceptor']) {
    test(`links are followed when the ${who} names the server's origin`, async ({
      page,
      serve,
    }) => {
      const [home, inner, outer] = [
        await serve({}, built('ssr-app')),
        await serve(files()),
        await serve(),
      ];
      const html = await render(home, queriesTo(who === 'query' ? inner.origin : outer.origin), {
        originMap: { [inner.origin]: outer.origin },
        reroute: who === 'query' ? undefined : [outer.origin, inner.origin],
      });
      expect(shownIn(html)).toEqual(['a', 'a']);
      expect(html).not.toContain(inner.origin);
      await hydrate(page, home, html, queriesTo(outer.origin), 'carried');
      await expect(page.locator('p')).toHaveText(['a', 'a']);
      expect(outer.urls()).toEqual([]);
    });
  }
});

test('provideWizardQueryTesting answers a server render, also from its transfer cache', async ({
  serve,
}) => {
  const home = await serve();
  const files = {
    '/first': ['/second'],
    second: ['/a.xml'],
    '/a.xml': '<?xml version="1.0" encoding="latin1"?><r><name>Émile</name></r>',
  };
  const html = await render(home, [[{ in: '/a.xml', path: 'name' }], [later({}, 'name')]], {
    files,
  });
  expect([shownIn(html), home.urls()]).toEqual([['Émile', 'Émile'], []]);
});

test('a scroll that the server has used up starts anew in the browser', async ({ page, serve }) => {
  let left = [];
  const home = await serve(
    {
      '/scroll': (response) =>
        response.end(JSON.stringify({ r: (left = [1, 2, 3]).splice(0, 1), id: 's' })),
      '/scroll?id=s': (response) => response.end(JSON.stringify({ r: left.splice(0, 1), id: 's' })),
    },
    built('ssr-app'),
  );
  const queries = [[{ in: '/scroll', next: { cursor: 'id', path: 'id' }, rows: 'r' }]];
  const html = await render(home, queries);
  expect(shownIn(html)).toEqual(['1,2,3']);
  await hydrate(page, home, html, queries, 'loaded');
  await expect(page.locator('p')).toHaveText('1,2,3');
});

test.describe('with the live set-up', () => {
  /** Renders steps, each a query that starts once the one before has ended. */
  async function renderSteps(home, steps) {
    const { renderLive, document } = await serverBuild();
    const meta = `<meta name="live" content="${encodeURIComponent(JSON.stringify(steps))}">`;
    return renderLive(document.replace('</head>', `${meta}</head>`), `${home.origin}/`);
  }

  for (const [resource, batch] of [['queryResource'], ['rowsResource', 5]] as const) {
    for (const [source, itemCount, shown] of [
      ['header', { header: 'x-total-count' }, '1,2 of 5000'],
      ['path', 'meta.count', '1,2 of 70'],
    ]) {
      test(`the itemCount of a ${resource} from a ${source} hydrates without a request`, async ({
        page,
        serve,
      }) => {
        const items = send({ meta: { count: 70 }, items: [1, 2] }, { 'x-total-count': '5000' });
        const home = await serve({ '/items': items }, built('ssr-app'));
        const query = { in: '/items', rows: 'items', itemCount };
        const html = await renderSteps(home, [{ query, batch }]);
        expect(shownIn(html)).toEqual([shown]);
        expect(await hydrate(page, home, html, [], 'carried')).toEqual([]);
        await expect(page.locator('p')).toHaveText([shown]);
      });
    }

    for (const [kind, start] of [
      ['public', '/list'],
      ['authenticated', '/private'],
      ['no-store', '/uncached'],
    ]) {
      test(`a ${resource} that gets a ${kind} document from the cache carries ${kind === 'public' ? 'all' : 'nothing'}`, async ({
        serve,
      }) => {
        const list = { title: 'list', links: ['/near'], rest: 'hidden list' };
        const home = await serve({
          '/list': list,
          '/private': list,
          '/uncached': send(list, { 'cache-control': 'no-store' }),
          '/near': { name: 'found', rest: 'hidden near' },
        });
        const second = { query: { in: start, rows: 'links -> name' }, batch };
        // The third gets the second's result from the cache.
        const html = await renderSteps(home, [
          { query: { in: start, rows: 'title' } },
          second,
          second,
        ]);
        expect(shownIn(html)).toEqual(['list', 'found', 'found']);
        expect(home.urls()).toEqual([start, '/near']);
        const parts = ['hidden list', 'hidden near', '["found"]'];
        expect(parts.filter((part) => stateIn(html).includes(part))).toEqual(
          kind === 'public' ? parts : [],
        );
      });
    }

    test(`a render of a ${resource} with refreshInterval ends, and the browser polls`, async ({
      page,
      serve,
    }) => {
      const home = await serve({ '/n': [1], '/slow': after(100, send([0])) }, built('ssr-app'));
      const polled = { query: { in: '/n', rows: '[*]' }, options: { refreshInterval: 1 }, batch };
      // The slow one keeps the render open for many intervals.
      const html = await renderSteps(home, [polled, { query: { in: '/slow', rows: '[*]' } }]);
      expect([shownIn(html), home.urls()]).toEqual([
        ['1', '0'],
        ['/n', '/slow'],
      ]);
      home.routes['/n'] = [2];
      home.routes['/'] = send(html, { 'content-type': 'text/html' });
      await page.goto(home.origin);
      await expect(page.locator('p').first()).toHaveText('2');
    });

    test(`two renders of a ${resource} share nothing, side by side or in turn`, async ({
      serve,
    }) => {
      const home = await serve({ '/n': (response, attempt) => response.end(`[${attempt}]`) });
      const step = { query: { in: '/n', rows: '[*]' }, batch };
      const shown = async () => shownIn(await renderSteps(home, [step, step])).join();
      const pages = [...(await Promise.all([shown(), shown()])).sort(), await shown()];
      expect(pages).toEqual(['1,1', '2,2', '3,3']);
    });
  }
});
