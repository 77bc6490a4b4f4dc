import { GALLERY } from '../projects/demo-app/src/app/explorer/gallery';
import { send } from '../projects/wizard-query/spec-support/test-server';
import { DEMO_PATH, expect, test } from './fixtures';

const book = (title) => expect.objectContaining({ title });
const EXPECTED = {
  'Three formats': [
    [
      { title: 'Treasure Island', author: 'Robert Louis Stevenson', year: 1883 },
      book('Moby-Dick'),
      book('The Call of the Wild'),
    ],
    ['Frankenstein', 'The Time Machine', 'Flatland'].map(book),
    ['Emma', 'Middlemarch'].map(book),
  ],
  'Build your own': expect.objectContaining({ name: 'Harbour Street Library' }),
  'XML catalogue': [[['Cox'], ['Conference']], [['Baguette', 'Rye loaf']]],
  'Feeds from OPML': [
    ['Ferry times change in spring', 'North pier reopens'],
    ['The tulips are up'],
  ],
  'Sitemap to pages': [
    { title: 'Harbour Town', about: 'A small port with a long pier.' },
    book('Plan your visit'),
    book('What is on'),
  ],
  'Paged API, id join': ['North Pier', 'Gull Island', 'North Pier', 'Old Lighthouse'].map(
    (port, i) => expect.objectContaining({ id: 101 + i, port }),
  ),
  'YAML $ref': [
    ['id', 'departs'],
    ['id', 'name'],
  ],
  'CSV totals': [
    { goods: 'Fish', total: 1030 },
    { goods: 'Flowers', total: 325.5 },
    { goods: 'Cheese', total: 280 },
  ],
  'Phrase search': ['We left the quay at dawn in thick fog.', 'By noon the fog had lifted!'],
  deepXml: ['../site/visit.html', '../site/events.html'],
  'Broken link': ['Emma', null, 'Flatland'],
};

test('the demo opens on a running chain, and every example gives its result', async ({
  explorer,
}) => {
  await explorer.open();
  await explorer.expectValue(EXPECTED['Three formats']);
  expect(GALLERY.map(({ title }) => title)).toEqual(Object.keys(EXPECTED));
  for (const [title, value] of Object.entries(EXPECTED)) {
    await explorer.button(title).click();
    await explorer.expectValue(value);
  }
  await expect(explorer.result).toContainText('1 skipped link');
});

test('a share link brings the query back', async ({ explorer, page }) => {
  await explorer.open();
  await explorer.button('CSV totals').click();
  await explorer.field().fill("[@.goods != 'é & #'][max: takings]");
  await explorer.expectValue(610);
  await explorer.button('Copy link').click();
  const link = await explorer.clipboard();
  await page.goto('about:blank');
  await page.goto(link);
  await explorer.expectValue(610);
});

test('a shared query waits for Run if it leaves the site, or has a handler or a regular expression', async ({
  explorer,
  page,
  serve,
}) => {
  const other = await serve({}, send('1', { 'access-control-allow-origin': '*' }));
  const computedLink = `[0][${other.origin
    .match(/./g)
    .map((letter) => `'${letter.replace('/', '\\x2f')}'`)
    .join('+')}]`;
  for (const [query, reason] of [
    [{ in: 'samples/market.csv', handler: '(a, b, c) => c' }, 'a handler'],
    [{ in: 'samples/market.csv', path: '[/F/.test(@.day)]' }, 'regular expression'],
    [
      { in: 'samples/market.csv', path: computedLink, join: { [computedLink]: { in: '' } } },
      'another site',
    ],
    [{ in: other.origin }, 'another site'],
  ]) {
    await page.goto('about:blank');
    await explorer.open(query);
    await expect(page.getByRole('region', { name: 'Run this shared query?' })).toContainText(
      reason,
    );
  }
  expect(other.requests).toEqual([]);
  await explorer.button('Run').click();
  await explorer.expectValue(1);
});

test('the Angular examples run beside their source', async ({ explorer, page }) => {
  await explorer.open();
  await page.getByRole('link', { name: 'In Angular' }).click();
  const card = (name) => page.getByRole('region', { name });
  await expect(card('The service')).toContainText(/Plan your visit[^]*class ServiceExample/);
  await expect(card('The directive')).toContainText('18:05 to Old Lighthouse');
  await card('The resource').getByRole('spinbutton').fill('600');
  await expect(card('The resource').getByRole('listitem')).toHaveText(['Fish on Saturday: 610']);
});

test('the toolkit page runs all three entry points', async ({ explorer, page }) => {
  await explorer.open();
  await page.getByRole('link', { name: 'Toolkit' }).click();
  const output = (name) => page.getByRole('region', { name }).locator('.output');
  await expect(output('Fluent queries')).toContainText(
    /^\{ "stall": "1", "goods": "Fish", "day": "Saturday"/,
  );
  await expect(output('SQL')).toContainText('"total": 1080');
  await expect(output('Edit and diff')).toContainText('"path": "/2/busy"');
  await page.getByLabel('JSON to check').fill('{ "goods": "Fish", "takings": "lots" }');
  await expect(output('Shapes')).toContainText('takings: expected a number');
});

test('an edited query survives another page, and Back returns to it from an example', async ({
  explorer,
  page,
}) => {
  await explorer.open({ in: 'samples/market.csv' });
  await explorer.field().fill('[count]');
  await page.getByRole('link', { name: 'Toolkit' }).click();
  await page.getByRole('link', { name: 'Explorer' }).click();
  await explorer.expectValue(5);
  await explorer.button('Phrase search').click();
  await expect(explorer.field()).toHaveText('fog');
  await page.goBack();
  await explorer.expectValue(5);
});

test('the explorer and its editor are styled under a policy that needs a nonce', async ({
  explorer,
  page,
  server,
}) => {
  const html = await (await fetch(server.origin + DEMO_PATH)).text();
  server.routes[DEMO_PATH] = send(html.replace('<demo-root', '<demo-root ngCspNonce="abc"'), {
    'content-type': 'text/html',
    'content-security-policy': "default-src 'self'; style-src 'self' 'nonce-abc'",
  });
  await explorer.open();
  await explorer.field().fill('shelf[');
  await expect(page.getByRole('listbox')).toBeVisible();
  await expect(page.locator('.cm-editor').first()).toHaveCSS('display', 'flex');
  await expect(explorer.row('shelf')).toHaveCSS('height', '26px');
});
