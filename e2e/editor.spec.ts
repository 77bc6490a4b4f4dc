import { expect, test } from './fixtures';

test('completion offers the real keys at the cursor, in a filter and in a join, and typing fetches nothing', async ({
  explorer,
  page,
  server,
}) => {
  await explorer.open({
    in: 'samples/shop/fruit.xml',
    path: 'aisle.href',
    join: { 'aisle.href': { in: '', path: '' } },
  });
  await expect(explorer.summary).toHaveText('2 values from 3 files');
  const fetched = () => server.urls().filter((url) => url.includes('samples')).length;
  const before = fetched();
  const offered = page.locator('.cm-completionLabel');

  await explorer.field(2).pressSequentially('product.');
  await expect(offered).toHaveText(['price', 'stocked', 'title']);
  await page.keyboard.press('Backspace');
  await page.keyboard.type('[@.');
  await expect(offered).toHaveText(['price', 'stocked', 'title']);
  await page.keyboard.type('price > 2 && lik');
  await expect(offered).toHaveText(['like']);
  await page.keyboard.type("e(@, 'Co')].t");
  await offered.getByText('t').first().click();
  await explorer.expectValue([['Cox'], ['Conference']]);
  expect(fetched()).toBe(before);
});

test('a syntax error is underlined at its place, and the last good result stays', async ({
  explorer,
  page,
}) => {
  await explorer.open({ in: 'samples/market.csv', path: '[count]' });
  await explorer.expectValue(5);
  await explorer.field().fill('goods[lenght(@)]');
  await expect(page.locator('.cm-lintRange-error')).toHaveText('lenght');
  await expect(page.getByRole('alert')).toContainText('Did you mean "length"?');
  await expect(explorer.summary).toContainText('Last good result');
  await explorer.expectValue(5);

  await page
    .getByRole('tablist', { name: 'Query view' })
    .getByRole('tab', { name: 'JSON' })
    .click();
  // By its label, since the path's editor is there until the tab has rendered.
  const json = page.locator('.cm-content[aria-label="Query as JSON"]');
  await expect(json.locator('.cm-lintRange-error')).toHaveText('lenght');
  await json.fill('{\n"in": nope}');
  await expect(page.locator('.cm-lintRange-error')).toHaveText('nope');
});

for (const handler of [
  '(node, path, value) => value > 400 ? node.goods : undefined',
  '(node, path, value) { const big = value > 400; if (big) return node.goods }',
]) {
  test(`a typed handler runs, and the path fields keep in step: ${handler}`, async ({
    explorer,
    page,
  }) => {
    await explorer.open({ in: 'samples/market.csv' });
    const tabs = page.getByRole('tablist', { name: 'Query view' });
    await tabs.getByRole('tab', { name: 'JSON' }).click();
    await page
      .locator('.cm-content[aria-label="Query as JSON"]')
      .fill(JSON.stringify({ in: 'samples/market.csv', path: 'takings', handler }));
    await explorer.expectValue(['Fish', 'Fish']);
    await tabs.getByRole('tab', { name: 'Fields' }).click();
    await expect(explorer.field()).toHaveText('takings');
    expect(decodeURIComponent(page.url())).toContain(handler);
  });
}

test('open nodes stay open while the query changes', async ({ explorer }) => {
  await explorer.open({ in: 'samples/library/catalog.xml', path: 'shelf' });
  await explorer.row('Society').locator('.wq-twisty').click();
  await explorer.field().fill('shelf.name');
  await expect(explorer.row(/^name "Society"/)).toContainText('(matched)');
});

test('JSON that is no query is refused, and its error goes with its tab', async ({
  explorer,
  page,
}) => {
  await explorer.open({ in: 'samples/market.csv', path: '[count]' });
  const tabs = page.getByRole('tablist', { name: 'Query view' });
  await tabs.getByRole('tab', { name: 'JSON' }).click();
  await page.locator('.cm-content[aria-label="Query as JSON"]').fill('null');
  await expect(page.getByRole('alert')).toContainText('A query is an object');
  await tabs.getByRole('tab', { name: 'Fields' }).click();
  await expect(explorer.summary).toHaveText('1 value from 1 file');
});
