import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from './fixtures';

const BUSY_PAGE = `<!doctype html><base href="/beacon/"><link rel="stylesheet" href="/beacon.css">
  <meta http-equiv="refresh" content="0;url=/beacon"><style>body{background:url(/beacon.png)}</style>
  <script src="/beacon.js"></script><script>window.ran = true</script>
  <body onload="window.ran = true"><p id="app" class="wq-toast" style="background:url(/beacon)" onclick="window.ran = true">Words</p>
  <img src="/beacon.png" srcset="/beacon2.png 2x" alt="A gull" onerror="window.ran = true">
  <iframe src="/beacon.html"></iframe><object data="/beacon"></object><video poster="/beacon" src="/beacon"></video>
  <svg><image href="/beacon"/></svg><table background="/beacon"><tr><td colspan="2" onclick="x()">Cell</table>
  <form action="/beacon"><input type="image" src="/beacon" autofocus><button>Send</button></form>
  <a href="javascript:window.ran = true" ping="/beacon">Link</a>`;

test('a page is drawn without anything that runs, styles or asks', async ({
  explorer,
  page,
  server,
}) => {
  server.routes['/busy.html'] = BUSY_PAGE;
  await explorer.open({ in: '/busy.html' });
  for (const text of ['Words', 'A gull', 'Cell', 'Send', 'Link'])
    await explorer.pageView.getByText(text).click();
  const drawn = await explorer.pageView
    .locator('> div *')
    .evaluateAll((all) =>
      all.flatMap((each) => [each.localName, ...each.getAttributeNames(), ...each.classList]),
    );
  expect(
    drawn.filter(
      (name) =>
        !/^(?:div|span|table|tbody|tr|td|colspan|class|wq-(?:as-\w+|chosen|pointed))$/.test(name),
    ),
  ).toEqual([]);
  expect(await page.evaluate(() => window['ran'])).toBeUndefined();
  expect(server.urls().filter((url) => url.includes('beacon'))).toEqual([]);
});

test('another pick widens the rows and Not this narrows them, by keyboard too', async ({
  explorer,
  page,
  server,
}) => {
  const card = (classes, title) => `<div class="${classes}"><h3>${title}</h3><p>About it</p></div>`;
  server.routes['/cards.html'] =
    `<!doctype html><main>${card('card', 'One')}${card('card ad', 'Buy')}${card('card', 'Two')}</main>${card('hero', 'Three')}`;
  await explorer.open({ in: '/cards.html' });
  await explorer.pageView.focus();
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await explorer.expectTable([['title'], ['One'], ['Buy'], ['Two']]);
  await explorer.pageView.getByText('Three').dblclick();
  await explorer.expectTable([['title'], ['One'], ['Buy'], ['Two'], ['Three']]);
  await explorer.pageView.getByText('Buy').click();
  await explorer.button('Not this').press('Enter');
  await explorer.expectTable([['title'], ['One'], ['Two'], ['Three']]);
  await expect(explorer.pageView).toBeFocused();
  expect(explorer.shared().rows).toBe('[css: :is(div.card, div.hero):not(.ad)]');
});

test('a button that is pressed before the next render acts on the new selection', async ({
  explorer,
  server,
}) => {
  const card = (name) =>
    `<article><h3><a href="/${name}.html">${name}</a></h3><p>About ${name}</p></article>`;
  server.routes['/cards.html'] = `<!doctype html><main>${card('Rope')}${card('Oar')}</main>`;
  for (const name of ['Rope', 'Oar']) server.routes[`/${name}.html`] = `<h1>Page of ${name}</h1>`;
  const onPage = (text) => explorer.pageView.getByText(text, { exact: true });
  await explorer.open({ in: '/cards.html' });
  await onPage('Rope').click();
  await expect(explorer.button('Open link')).toBeVisible();
  await explorer.pressAtOnce(onPage('About Rope'), explorer.button('Add column'));
  await expect
    .poll(async () => (await explorer.table()).slice(1))
    .toEqual([['About Rope'], ['About Oar']]);

  // What the new selection does not offer is not done to the old one.
  await explorer.pressAtOnce(onPage('Rope'), explorer.button('Remove column'));
  await expect(explorer.button('Add column')).toBeVisible();
  expect((await explorer.table()).slice(1)).toEqual([['About Rope'], ['About Oar']]);

  await explorer.pressAtOnce(onPage('Oar'), explorer.button('Open link'));
  await expect(onPage('Page of Oar')).toBeVisible();
});

test('the tree shows markup in document order, and opens on the body', async ({
  explorer,
  page,
  server,
}) => {
  server.routes['/text.html'] =
    '<!doctype html><title>T</title><h2>A</h2><p>a</p><h2>B</h2><p>b</p>';
  await explorer.open({ in: '/text.html' });
  await explorer.pageView.getByText('B', { exact: true }).click();
  await page
    .getByRole('tablist', { name: 'Source view' })
    .getByRole('tab', { name: 'Tree' })
    .click();
  await expect(explorer.source.locator('.wq-key')).toHaveText([
    'head',
    'body',
    'h2[0]',
    'p[0]',
    'h2[1]',
    'p[1]',
  ]);
  await expect(explorer.source.getByRole('treeitem', { selected: true })).toContainText('"B"');
  await expect(page.locator('.wq-node-place code')).toHaveText('body.h2[1]');
});

test('a real page of 1 MB is drawn, and picked from', async ({ explorer, server }) => {
  const file = `${process.env['REAL_FILES']}/pages/new-zealand.html`;
  test.skip(!existsSync(file), 'It needs REAL_FILES.');
  server.routes['/nz.html'] = readFileSync(file);
  await explorer.open({ in: '/nz.html' });
  await explorer.pageView.locator('.wq-as-h2').getByText('Etymology').dblclick();
  await expect
    .poll(async () => (await explorer.table()).flat())
    .toEqual(expect.arrayContaining(['Etymology', 'History', 'Economy']));
});
