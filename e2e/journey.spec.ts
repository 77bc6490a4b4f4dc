import { existsSync, readFileSync } from 'node:fs';
import { after, folder, send } from '../projects/wizard-query/spec-support/test-server';
import { expectCodeToGiveTheRows } from './copied-code';
import { expect, test } from './fixtures';

const REAL = process.env['REAL_FILES'] ?? '';
const OPEN = {
  'access-control-allow-origin': '*',
  'access-control-allow-headers': 'authorization',
};
const BERRIES = [
  ['cheri', 20, 'soft'],
  ['nanab', 77, 'hard'],
  ['pomeg', 135, 'hard'],
  ['belue', 300, 'soft'],
  ['durin', 280, 'hard'],
];
const LARGE = [['berry', 'size', 'firmness'], BERRIES[3], BERRIES[4], BERRIES[2]];

function serveBerries({ routes }) {
  routes['/berry/'] = {
    next: null,
    results: BERRIES.map(([name], n) => ({ name, url: `/berry/${n}/` })),
  };
  BERRIES.forEach(([, size, firmness], n) => {
    routes[`/berry/${n}/`] = { size, firmness: { url: `/firmness/${firmness}/` } };
    routes[`/firmness/${firmness}/`] = { id: 1, name: firmness };
  });
}

async function buildBerries(explorer, url) {
  await explorer.open();
  await explorer.openUrl(url);
  await explorer.plus(/^name "cheri"/);
  await explorer.press(explorer.row(/^url "[^"]*berry\/\d/).locator('.wq-link'));
  await explorer.plus(/^size 20/);
  await explorer.press(explorer.row(/^url "[^"]*firmness/).locator('.wq-link'));
  await explorer.row(/^url "[^"]*firmness.*json/).waitFor();
  const names = explorer.source.getByRole('treeitem').filter({ hasText: /^name "soft"/ });
  const deepest = await names.evaluateAll((rows) => Math.max(...rows.map((row) => +row.ariaLevel)));
  const row = names.and(explorer.page.locator(`[aria-level="${deepest}"]`)).first();
  if (explorer.isTouch) await explorer.press(row);
  else await row.hover();
  await explorer.press(row.locator('.wq-plus'));
  if (explorer.isTouch)
    await explorer.press(explorer.page.getByRole('button', { name: /^Result 5 rows/ }));
  await explorer.inColumn('size', 'Filter', { Comparison: 'is more than', 'Compare with': '100' });
  await explorer.inColumn('size', 'Sort descending');
  await explorer.inColumn('name', 'Rename', { 'New name': 'berry' });
}

const asCsv = (rows) => `\ufeff${rows.map((row) => `${row.join()}\r\n`).join('')}`;

test('berries: three files to one filtered, sorted table, and its CSV', async ({
  explorer,
  server,
}) => {
  serveBerries(server);
  await buildBerries(explorer, '/berry/');
  await explorer.expectTable(LARGE);
  expect(await explorer.download('CSV')).toBe(asCsv(LARGE));
  expect(explorer.presses).toBe(18);
  await expectCodeToGiveTheRows(explorer);
});

test('berries on the real API', async ({ explorer, serve }) => {
  test.skip(!existsSync(`${REAL}/pokeapi`), 'It needs REAL_FILES.');
  const api = await serve({}, folder(`${REAL}/pokeapi`, { index: 'index.json', headers: OPEN }));
  const read = (url) => JSON.parse(readFileSync(`${REAL}/pokeapi${url}index.json`, 'utf8'));
  const expected = read('/api/v2/berry/')
    .results.map(({ name, url }) => [name, read(url)])
    .filter(([, { size }]) => size > 100)
    .map(([name, { size, firmness }]) => [name, size, firmness ? read(firmness.url).name : ''])
    .sort((a, b) => b[1] - a[1]);
  await explorer.page.setViewportSize({ width: 1440, height: 1700 });
  await buildBerries(explorer, `${api.origin}/api/v2/berry/`);
  await expect(explorer.summary).toContainText(`${expected.length} rows`);
  expect(await explorer.download('CSV')).toBe(asCsv([LARGE[0], ...expected]));
});

test.describe('on a phone', () => {
  test.use({ hasTouch: true, viewport: { width: 390, height: 844 } });

  test('berries by touch', async ({ explorer, server }) => {
    serveBerries(server);
    explorer.isTouch = true;
    await buildBerries(explorer, '/berry/');
    await explorer.expectTable(LARGE);
    expect(await explorer.download('CSV')).toBe(asCsv(LARGE));
    expect(explorer.presses).toBe(22);
  });
});

test('berries by keyboard alone', async ({ explorer, page, server }) => {
  const frame = () =>
    page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));
  const keys = async (...names) => {
    for (const name of names) await page.keyboard.press(name).then(frame);
  };
  const pressUntil = async (key, isThere) => {
    for (let presses = 0; !(await isThere()); presses++) {
      expect(presses).toBeLessThan(60);
      await keys(key);
    }
  };
  const tabTo = (target) =>
    pressUntil('Tab', () => target.evaluate((element) => element === document.activeElement));
  const arrowTo = async (text) => {
    await expect(explorer.row(text)).toBeVisible();
    await pressUntil(
      'ArrowDown',
      async () => (await explorer.row(text).getAttribute('aria-selected')) === 'true',
    );
  };
  serveBerries(server);
  await explorer.open();
  await tabTo(page.getByLabel('URL'));
  await page.keyboard.type('/berry/\n');
  await explorer.row(/^name "cheri"/).waitFor();
  await tabTo(explorer.source);
  for (const [row, key] of [
    [/^name "cheri"/, 'Enter'],
    [/^url "\/berry/, 'ArrowRight'],
    [/^size 20/, 'Enter'],
    [/^url "\/firmness/, 'ArrowRight'],
    [/^name "soft"/, 'Enter'],
  ]) {
    await arrowTo(row);
    await keys(key);
  }
  await expect(explorer.summary).toHaveText('5 rows from 8 files');
  await tabTo(page.getByRole('grid'));
  await keys('ArrowRight', 'Enter');
  await tabTo(page.getByLabel('Comparison'));
  await keys('ArrowDown', 'ArrowDown', 'Tab', '1', '0', '0', 'Enter', 'Enter');
  await tabTo(explorer.button('Sort descending'));
  await keys('Enter', 'ArrowLeft', 'Enter');
  await tabTo(page.getByLabel('New name'));
  await page.keyboard.type('berry\n');
  await explorer.expectTable(LARGE);
  await tabTo(explorer.button('Download'));
  const [file] = await Promise.all([page.waitForEvent('download'), keys('Enter', 'Enter')]);
  expect(readFileSync(await file.path(), 'utf8')).toBe(asCsv(LARGE));
});

test('a subscription list with a dead feed to its entries, newest first', async ({
  explorer,
  server,
}) => {
  const item = (title, date) => `<item><title>${title}</title><pubDate>${date}</pubDate></item>`;
  const feed = (...items) => `<rss><channel>${items.join('')}</channel></rss>`;
  Object.assign(server.routes, {
    '/list.opml': `<opml><body>${['Quay', 'Gone', 'Park'].map((name) => `<outline text="${name}" xmlUrl="/${name}.rss"/>`).join('')}</body></opml>`,
    '/Quay.rss': feed(
      item('Tides', 'Wed, 04 Mar 2026 08:00:00 GMT'),
      item('Ferry', 'Fri, 01 May 2026 08:00:00 GMT'),
    ),
    '/Park.rss': feed(item('Tulips', 'Thu, 09 Apr 2026 09:00:00 +0200')),
  });
  await explorer.open();
  await explorer.openUrl('/list.opml');
  await explorer.plus(/^text "Quay"/);
  await explorer.press(explorer.source.getByText('"/Quay.rss"'));
  await explorer.plus(/^title "Tides"/);
  await explorer.press('A row for each');
  await explorer.press('Skip failed links');
  await explorer.plus(/^pubDate "Wed/);
  await explorer.inColumn('pubDate', 'Sort descending');
  await explorer.expectTable([
    ['text', 'title', 'pubDate'],
    ['Quay', 'Ferry', '2026-05-01T08:00:00.000Z'],
    ['Park', 'Tulips', '2026-04-09T07:00:00.000Z'],
    ['Quay', 'Tides', '2026-03-04T08:00:00.000Z'],
  ]);
  await expect(explorer.result).toContainText(/1 skipped link.*Gone.rss/);
  expect(explorer.presses).toBe(9);
  await expectCodeToGiveTheRows(explorer);
});

test('a shop page: cards, a price as a number, and a field of the detail page', async ({
  explorer,
}) => {
  const onPage = (text) => explorer.pageView.getByText(text, { exact: true });
  await explorer.open();
  await explorer.openUrl('samples/chandler/index.html');
  for (const text of ['Brass lantern', '£19.50']) {
    await explorer.press(onPage(text));
    await explorer.press('Add column');
  }
  await expect(onPage('£112.00')).toHaveClass(/wq-picked/);
  await explorer.inColumn('price', 'Number');
  await explorer.press(onPage('Tide clock'));
  await explorer.press('Open link');
  await explorer.press(onPage('CH-118'));
  await explorer.press('Add column');
  await explorer.expectTable([
    ['title', 'price', 'Code'],
    ['Brass lantern', 48, 'CH-101'],
    ['Manila rope, 20 m', 19.5, 'CH-214'],
    ['Folding anchor', 112, 'CH-330'],
    ['Rowing dinghy', 1240, 'CH-902'],
    ['Tide clock', 34.95, 'CH-118'],
  ]);
  expect(explorer.shared().rows).toBe('[css: article.product]');
  expect(explorer.presses).toBe(11);
  await expectCodeToGiveTheRows(explorer);
});

test('the table of a real page, whole', async ({ explorer, server }) => {
  test.skip(!existsSync(`${REAL}/pages`), 'It needs REAL_FILES.');
  server.routes['/films.html'] = readFileSync(`${REAL}/pages/time-loop-films.html`);
  await explorer.open();
  await explorer.openUrl('/films.html');
  await explorer.press(explorer.pageView.getByRole('cell', { name: 'Year', exact: true }));
  await explorer.press('Whole table');
  await expect(explorer.summary).toHaveText('72 rows from 1 file');
  expect(explorer.presses).toBe(3);
  const rows = await expectCodeToGiveTheRows(explorer);
  expect(rows).toContainEqual(expect.objectContaining({ Film: 'Groundhog Day', Year: '1993' }));
});

test('a paged API behind a token, whose rows arrive one page at a time', async ({
  explorer,
  page,
  serve,
  server,
}) => {
  const TOKEN = 'Bearer s3cr3t';
  const other = await serve({}, send({ town: 'Leith' }, OPEN));
  let release;
  const released = new Promise((resolve) => (release = resolve));
  const api = await serve({}, async (response, attempt, request) => {
    if (request.method === 'OPTIONS') return response.writeHead(204, OPEN).end();
    if (request.headers.authorization !== TOKEN)
      return response.writeHead(401, OPEN).end('{"message":"A harbour pass is needed"}');
    const number = Number(/cursor=c(\d)/.exec(request.url)?.[1] ?? 0);
    if (number === 2) await released;
    const boats = [1, 2].map((n) => ({
      name: `boat ${2 * number + n}`,
      home: `${other.origin}/home.json`,
    }));
    return after(50, send({ boats, next_cursor: number < 2 ? `c${number + 1}` : null }, OPEN))(
      response,
      attempt,
      request,
    );
  });
  await explorer.open();
  await explorer.openUrl(`${api.origin}/boats`);
  await expect(page.getByRole('alert')).toContainText(/A harbour pass is needed.*under Request/);
  explorer.presses++;
  await page.getByLabel(`Value, sent only to ${api.origin}`).fill(TOKEN);
  await explorer.press('Apply');
  await explorer.plus(/^name "boat 1"/);
  await explorer.press('All pages');
  const boats = (count, ...more) =>
    Array.from({ length: count }, (_, n) => [`boat ${n + 1}`, ...more]);
  await explorer.expectTable([['name'], ...boats(4)]);
  await expect(explorer.result).toContainText('4 rows so far');
  release();
  await expect(explorer.summary).toHaveText('6 rows from 3 files');
  expect(explorer.presses).toBe(5);

  await explorer.row(/^home/).locator('.wq-link').click();
  await explorer.plus(/^town/);
  await explorer.expectTable([['name', 'town'], ...boats(6, 'Leith')]);
  await explorer.button('Copy query').click();
  const handedOut = [page.url(), await explorer.clipboard(), await explorer.code()];
  expect(JSON.stringify([handedOut, other.requests, server.requests])).not.toContain('s3cr3t');
  expect(other.urls()).toEqual(['/home.json']);
  await expectCodeToGiveTheRows(explorer, { headers: { authorization: TOKEN } });
});

test('the values of a keyed object as rows', async ({ explorer, server }) => {
  const text = readFileSync(`${__dirname}/../node_modules/@mdn/browser-compat-data/data.json`);
  server.routes['/compat.json'] = text;
  await explorer.open();
  await explorer.openUrl('/compat.json');
  await explorer.plus(/^browsers/);
  const browsers = Object.values<{ name: string; type: string }>(JSON.parse(String(text)).browsers);
  await expect(explorer.summary).toHaveText(`${browsers.length} rows from 1 file`);
  expect(explorer.presses).toBe(2);
  expect(await expectCodeToGiveTheRows(explorer)).toMatchObject(
    browsers.map(({ name, type }) => ({ name, type })),
  );
});
