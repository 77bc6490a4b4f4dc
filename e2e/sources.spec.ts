import { readFileSync } from 'node:fs';
import { never, until } from '../projects/wizard-query/spec-support/test-server';
import { expect, test } from './fixtures';

async function drop(page, files) {
  const dataTransfer = await page.evaluateHandle((entries) => {
    const transfer = new DataTransfer();
    for (const [name, text] of entries) transfer.items.add(new File([text], name));
    return transfer;
  }, Object.entries(files));
  await page.locator('wizard-query').dispatchEvent('drop', { dataTransfer });
}

test('dropped files link to each other by name, and a missing one can be added', async ({
  explorer,
  page,
}) => {
  await explorer.open();
  await drop(page, {
    'part 1.yaml': 'n: 1',
    'all.json': '{"parts":["sub/part 1.yaml","two.xml"]}',
  });
  await explorer.source.getByText('sub/part 1.yaml').click();
  await explorer.plus(/^n 1/);
  await expect(page.getByRole('alert')).toContainText('"two.xml" is not among the opened files');
  await drop(page, { 'two.xml': '<r><n>2</n></r>' });
  await explorer.expectValue([{ n: 1 }, { n: '2' }]);
});

test('pasted text is read, and its CSV download holds no formula', async ({ explorer, page }) => {
  await explorer.open();
  await explorer.button('Paste…').click();
  await page.getByLabel('Text to open').fill('[{"=h":"=1+1","n":-5},{"=h":"a,\\"b","n":"-2.5"}]');
  await explorer.button('Open text').click();
  await expect(explorer.summary).toHaveText('2 values from 1 file');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    explorer.menu('Download', 'CSV'),
  ]);
  expect(readFileSync(await download.path(), 'utf8')).toBe(
    '\ufeff\'=h,n\r\n\'=1+1,-5\r\n"a,""b",-2.5\r\n',
  );
});

test('markup in keys and values shows as text and triggers no request', async ({
  explorer,
  page,
  server,
}) => {
  const markup = '<img src="/beacon" onerror="alert(1)">';
  server.routes['/markup.json'] = [{ [markup]: markup, link: '/beacon.json' }];
  await explorer.open({ in: '/markup.json' });
  await expect(explorer.source).toContainText(markup);
  for (const tab of ['Tree', 'Table', 'JSON']) {
    await explorer.showTab(tab);
    await expect(explorer.result).toContainText('<img src=');
  }
  await explorer.field().fill('[0].nope');
  await expect(page.getByRole('alert')).toContainText(markup);
  await expect(page.locator('wizard-query img')).toHaveCount(0);
  expect(server.urls().filter((url) => url.includes('beacon'))).toEqual([]);
});

test('a broken link, a broken file and a CORS failure explain themselves', async ({
  explorer,
  page,
  server,
  serve,
}) => {
  await explorer.open({
    in: 'samples/library/reading-list.json',
    path: 'books',
    join: { books: { in: '', path: 'year' } },
  });
  await expect(page.getByRole('alert')).toContainText(
    /lost-in-the-post.json answered HTTP 404.*Linked from samples\/library\/reading-list.json/,
  );
  await explorer.button('Skip failed links').click();
  await explorer.expectValue([1815, null, 1884]);
  await explorer.source.getByText('books/lost-in-the-post.json').click();
  await expect(page.getByRole('alert')).toContainText('404');

  server.routes['/broken.xml'] = '<r>\n<a></b></r>';
  await explorer.openUrl('/broken.xml');
  await expect(page.getByRole('alert')).toContainText('Broken XML at line 2, column 4');

  const closed = await serve({ '/a.json': '{}' });
  await explorer.openUrl(`${closed.origin}/a.json`);
  await expect(page.getByRole('alert')).toContainText('CORS');
  expect(closed.urls()).toContain('/a.json');
});

test('Cancel stops a long chain', async ({ explorer, server }) => {
  const links = Array.from({ length: 100 }, (_, n) => `/slow/${n}`);
  Object.assign(
    server.routes,
    { '/many.json': links },
    Object.fromEntries(links.map((url) => [url, never])),
  );
  await explorer.open();
  await explorer.openUrl('/many.json');
  server.routes['/slow/0'] = { n: 1 };
  await explorer.source.getByText('"/slow/0"').click();
  await explorer.plus(/^n 1/);
  await expect(explorer.result).toContainText(/2 loaded, \d+ to go/);
  await explorer.result.getByRole('button', { name: 'Cancel' }).click();
  await expect(explorer.summary).toContainText('Cancelled');
  await until(() => server.load.now === 0);
  expect(server.urls().filter((url) => url.startsWith('/slow')).length).toBeLessThanOrEqual(17);
  await expect(explorer.button('Download')).toBeDisabled();
  await explorer.showTab('Files');
  await expect(
    explorer.result.getByRole('row').filter({ hasText: 'slow/2' }).first(),
  ).toContainText('abandoned');
});

test('a list of a million items has few rows, End reaches the last, and search finds one', async ({
  explorer,
  page,
  server,
}) => {
  server.routes['/million.json'] = Array.from({ length: 1_000_000 }, (_, n) => `v${n}`);
  await explorer.open({ in: '/million.json' });
  await explorer.source.focus();
  await page.keyboard.press('End');
  await expect(explorer.row('"v999999"')).toBeInViewport({ ratio: 0.9 });
  expect(await page.getByRole('treeitem').count()).toBeLessThan(200);

  await page.getByRole('searchbox').fill('V50000');
  await expect(page.locator('wq-tree-search').getByRole('status')).toHaveText('1 of 11');
  await explorer.button('Previous match').click();
  await expect(explorer.row('"v500009"')).toBeInViewport();

  await explorer.showTab('Table');
  await page.getByRole('grid').press('End');
  await expect(page.getByRole('gridcell', { name: 'v999999' })).toBeInViewport({ ratio: 0.9 });
  expect(await page.getByRole('row').count()).toBeLessThan(100);
});

test('search and Copy path see into a document opened through a fragment', async ({
  explorer,
  page,
}) => {
  await explorer.open({ in: 'samples/openapi/api.yaml' });
  await page.getByRole('searchbox').fill('#/Port');
  await explorer.source.getByText('schemas.yaml#/Port').waitFor();
  await page.getByRole('searchbox').fill('required');
  const found = page.locator('wq-tree-search').getByRole('status');
  await expect(found).toHaveText('No matches');
  await explorer.source.getByText('schemas.yaml#/Port').click();
  await expect(found).toHaveText('1 found');
  await explorer.button('Next match').click();
  await explorer.menu('Copy path', 'JSON Pointer');
  await expect.poll(() => explorer.clipboard()).toBe('/Port/required');
});
