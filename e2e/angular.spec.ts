import { redirect, send, until } from '../projects/wizard-query/spec-support/test-server';
import { built, expect, serverBuild, test } from './fixtures';

const ANY_ORIGIN = {
  'access-control-allow-origin': '*',
  'access-control-allow-headers': 'authorization',
};

test('code for @sedeh/wizard-query 3 runs in a lazy NgModule with zone.js, and only home sees its token', async ({
  page,
  server,
  serve,
}) => {
  const other = await serve({}, send({ name: 'Partner' }, ANY_ORIGIN));
  server.routes['/data/market.xml'] =
    `<market><name>Quay</name><books>a.xml</books><books>a.xml</books><partner>${other.origin}/p</partner></market>`;
  server.routes['/data/books/a.xml'] =
    '<books><book category="WEB"><title>Nets</title></book><book category="FOOD"><title>Soup</title></book></books>';
  await page.goto(`${server.origin}/#/legacy`);

  await expect(page.locator('#directive')).toHaveText('"Partner"');
  await expect(page.locator('#error')).toHaveText('404');
  await expect
    .poll(async () => JSON.parse(await page.locator('#service').innerText()))
    .toEqual({
      select: ['Nets'],
      arraySelect: {
        'market.xml': { 'market.name': 'QUAY' },
        'books/a.xml': { 'books.book.title': ['NETS', 'SOUP'] },
      },
      chainSelect: ['Nets'],
    });
  await expect(page.getByRole('tree', { name: 'Result' })).toContainText('market.name "Quay"');

  await page.getByLabel('URL').fill(`${other.origin}/typed`);
  await page.getByRole('button', { name: 'Open', exact: true }).click();
  await expect(page.getByRole('tree', { name: 'Result' })).toContainText('"Partner"');
  const tokens = (requests) => [...new Set(requests.map(({ headers }) => headers.authorization))];
  expect(tokens(server.requests.filter(({ url }) => url.startsWith('/data/')))).toEqual(['token']);
  expect(other.urls()).toEqual(['/p', '/typed']);
  expect(tokens(other.requests)).toEqual([undefined]);
});

test('HttpClient reads every format, follows redirects, and tries again after a cut body', async ({
  page,
  server,
}) => {
  Object.assign(server.routes, {
    '/list': redirect('/files/list'),
    '/files/list': ['a.yaml', 'a.csv', 'repaired.xml', 'unusual.xml', 'cut'],
    '/files/a.yaml': 'v: yaml',
    '/files/a.csv': Buffer.from('v;w\n\x80;1', 'latin1'),
    '/files/repaired.xml': '<r><v>a & b&hellip;</v></r>',
    '/files/unusual.xml': '<r><𐐀/><v>xmldom</v></r>',
    '/files/cut': (response, attempt) =>
      attempt > 1
        ? response.end('{"v":"whole"}')
        : response
            .writeHead(200, { 'content-length': 99 })
            .write('{"v":"half"}', () => response.socket.destroy()),
  });
  await page.goto(server.origin);
  await page.waitForFunction(() => 'runQuery' in window);
  const value = await page.evaluate(() =>
    window['runQuery']({ in: '/list', join: { '': { in: '', path: 'v' } } }),
  );
  expect(value).toEqual(['yaml', ['€'], 'a & b…', 'xmldom', 'whole']);
});

test('a server render waits for the chain, and the browser hydrates without fetching it again', async ({
  page,
  serve,
}) => {
  const other = await serve({}, send({ name: 'far' }, ANY_ORIGIN));
  const server = await serve(
    {
      '/start': redirect('/moved/list'),
      '/moved/list': { to: ['koi8', `${other.origin}/x`] },
      '/moved/koi8': send(Buffer.from('name: \xcd\xc9\xd2', 'latin1'), {
        'content-type': 'application/yaml; charset=koi8-r',
      }),
      '/names.xml': '<r><name text="a"/><name text="b"/></r>',
      '/rows': [{ n: 1 }, { n: 2 }],
      '/rows?p=2': [{ n: 3 }, { n: 4 }],
      '/private.json': { secret: 'classified' },
    },
    built('ssr-app'),
  );
  const { render, document: shell } = await serverBuild();
  const html = await render(shell, `${server.origin}/`);
  expect(html).toContain('мир,far');
  expect(html.match(/class="row"/g)).toHaveLength(2);
  expect(html).toMatch(/id="private"[^>]*>10</);
  const bodies = Array.from(html.matchAll(/"(?:b|body)":("[^"]*")/g), ([, base64]) =>
    atob(JSON.parse(base64)),
  );
  expect(bodies.join()).toContain('far');
  expect(bodies.join()).not.toContain('classified');

  server.routes['/'] = send(html, {
    'content-type': 'text/html; charset=utf-8',
    'content-security-policy': "script-src 'self'",
  });
  server.requests.length = other.requests.length = 0;
  await page.addInitScript(() => {
    window['removed'] = [];
    new MutationObserver((changes) => {
      for (const node of changes.flatMap(({ removedNodes }) => [...removedNodes]))
        if (node.nodeName === 'P') window['removed'].push(node.textContent);
    }).observe(document, { childList: true, subtree: true });
  });
  await page.goto(server.origin);
  await expect(page.locator('#state')).toHaveText('hydrated');
  await expect(page.locator('#chain')).toHaveText('мир,far');
  await expect(page.locator('.kept')).toHaveText(['a', 'b']);
  expect(await page.evaluate(() => window['removed'])).toEqual([]);
  expect([...server.urls(), ...other.urls()].filter((url) => !url.endsWith('.js'))).toEqual([
    '/',
    '/private.json',
  ]);

  await page.getByRole('button', { name: 'More' }).click();
  await expect(page.locator('.row')).toHaveText(['1', '2', '3', '4']);
  expect(server.urls().filter((url) => url.startsWith('/rows'))).toEqual(['/rows?p=2']);
});

test('cookies go to trusted origins when asked, blobs are read, and refusals are quoted', async ({
  page,
  server,
  serve,
}) => {
  const cors = {
    ...ANY_ORIGIN,
    'access-control-allow-origin': server.origin,
    'access-control-allow-credentials': 'true',
  };
  const echo = (response, _, { headers }) =>
    response.writeHead(200, cors).end(JSON.stringify(headers.cookie ?? 'none'));
  const [trusted, stranger] = [await serve({}, echo), await serve({}, echo)];
  server.routes['/list'] = [`${trusted.origin}/a`, `${stranger.origin}/a`];
  server.routes['/bad'] = (response) => response.writeHead(400).end('{"detail":"no"}');
  await page.goto(server.origin);
  await page.waitForFunction(() => 'runWith' in window);
  await page.evaluate(() => (document.cookie = 'id=7'));
  const run = (query, options = {}) =>
    page.evaluate(([q, o]) => window['runWith'](q, o), [query, options]);

  const chain = { in: '/list', join: { '': { in: '' } } };
  const trustedOrigins = [trusted.origin];
  expect(await run(chain, { trustedOrigins })).toEqual(['none', 'none']);
  expect(await run(chain, { trustedOrigins, credentials: 'include' })).toEqual(['id=7', 'none']);
  const blob = await page.evaluate(() => URL.createObjectURL(new Blob(['<r><a>1</a></r>'])));
  expect(await run({ in: blob, path: 'a' })).toBe('1');
  expect(await run({ in: blob, path: 'a' }, { responseType: 'json' })).toBe('1');
  for (const responseType of ['arraybuffer', 'json'])
    expect(await run({ in: '/bad' }, { responseType })).toEqual({
      code: 'http',
      status: 400,
      body: '{"detail":"no"}',
    });
});

test('a list grows as rows arrive, loads only its batch, and stops when the page is left', async ({
  page,
  server,
}) => {
  const waiting = new Map();
  for (const p of [1, 2, 3]) {
    const links = [0, 1, 2].map((i) => `/slow/${p}${i}`);
    server.routes[p === 1 ? '/things' : `/things?p=${p}`] = links;
    for (const link of links)
      server.routes[link] = (response) => waiting.set(link.slice(-2), response);
  }
  const answer = async (id) => {
    await until(() => waiting.has(id));
    waiting.get(id).end(`{"name":"${id}"}`);
  };
  await page.goto(`${server.origin}/#/list`);
  await answer('10');
  await expect(page.getByRole('listitem')).toHaveText(['10']);
  for (const id of ['12', '11', '20']) await answer(id);
  await expect(page.getByRole('listitem')).toHaveText(['10', '11', '12', '20']);
  expect([...waiting.keys()].sort()).toEqual(['10', '11', '12', '20']);

  await page.getByRole('button', { name: 'More' }).click();
  await until(() => waiting.size === 8);
  expect([...waiting.keys()].sort().slice(4)).toEqual(['21', '22', '30', '31']);
  await page.evaluate(() => (location.hash = '#/'));
  await until(() => server.load.abandoned === 4);
});

test('a simple POST to another origin needs no preflight on the XHR backend', async ({
  page,
  server,
  serve,
}) => {
  const methods = [];
  const other = await serve({}, (response, _, { method }) => {
    methods.push(method);
    response.writeHead(200, ANY_ORIGIN).end('"found"');
  });
  await page.goto(server.origin);
  await page.waitForFunction(() => 'runWith' in window);
  const run = (options) =>
    page.evaluate(
      ([query, given]) => window['runWith'](query, given),
      [{ in: `${other.origin}/public`, method: 'POST', body: 'q' }, options],
    );
  expect([await run({}), methods]).toEqual(['found', ['POST']]);
  expect(await run({ limits: { bytes: 3 } })).toMatchObject({ code: 'limit' });
});
