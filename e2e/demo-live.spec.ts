import { DEMO_PATH, expect, test as base } from './fixtures';

const test = base.extend({
  live: async ({ page, server }, use) => {
    const card = page.getByRole('region', { name: 'A live screen' });
    await use({
      card,
      names: card.getByRole('rowheader'),
      counter: card.getByText('Requests so far').locator('strong'),
      open: (rest = '') => page.goto(`${server.origin}${DEMO_PATH}#page=live${rest}`),
      requests: () => server.urls().filter((url) => url.includes('/samples/api/')).length,
    });
  },
});

test('the live screen searches, sorts, opens a boat and comes back, on its first 16 requests', async ({
  page,
  live: { card, names, counter, open, requests },
}) => {
  // The files must not grow stale on a slow machine.
  await page.clock.setFixedTime(0);
  await open();
  await expect(names).toHaveCount(12);
  await card.getByLabel('Kind').selectOption('Ferry');
  await expect(names).toHaveText(['Arctic Tern', 'Gannet', 'Little Tern', 'Puffin']);
  await card.getByLabel('Name').pressSequentially('TERN');
  const length = card.getByRole('columnheader', { name: 'length' });
  for (const direction of ['ascending', 'descending', 'ascending']) {
    await length.getByRole('button').click();
    await expect(length).toHaveAttribute('aria-sort', direction);
  }
  await expect(names).toHaveText(['Little Tern', 'Arctic Tern']);

  for (const back of [() => page.goBack(), () => card.getByText('All boats').click()]) {
    await card.getByRole('link', { name: 'Little Tern' }).click();
    await expect(card.getByRole('definition')).toHaveText(['Ferry', '16 m', '2021', 'Gull Island']);
    await back();
    await expect(names).toHaveText(['Little Tern', 'Arctic Tern']);
    await expect(card.getByLabel('Name')).toHaveValue('TERN');
    await expect(card.locator('[aria-sort]')).toHaveText('length');
  }
  await expect(counter).toHaveText('16');
  expect(requests()).toBe(16);
});

test('an outage leaves the rows beside its error, until trying again works', async ({
  live: { card, names, open },
}) => {
  await open();
  await expect(names).toHaveCount(12);
  await card.getByLabel('Simulate an outage').check();
  await card.getByRole('button', { name: 'Refresh' }).click();
  await expect(card.getByRole('alert')).toContainText('The server answered 500');
  await expect(names).toHaveCount(12);
  await card.getByLabel('Simulate an outage').uncheck();
  await card.getByRole('button', { name: 'Try again' }).click();
  await expect(card.getByRole('table')).toHaveAttribute('aria-busy', 'false');
  await expect(card.getByRole('alert')).toHaveCount(0);
  await expect(names).toHaveCount(12);
});

test('a link opens one boat, or says that there is none', async ({
  page,
  live: { card, counter, open },
}) => {
  await open('&item=puffin');
  await expect(card.getByRole('heading', { name: 'Puffin' })).toBeVisible();
  await expect(counter).toHaveText('2');
  await open('&item=whale');
  await expect(card.getByRole('alert')).toContainText('404');
  await expect(page.getByRole('heading', { name: 'Puffin' })).toHaveCount(0);
});

test('the other pages get no cache from the live one', async ({ page, server, live }) => {
  await live.open();
  await expect(live.names).toHaveCount(12);
  for (const name of ['Toolkit', 'Live', 'Toolkit']) {
    await page.getByRole('link', { name, exact: true }).click();
    await expect(page.getByRole('main')).toContainText(name === 'Live' ? 'Puffin' : '"paid"');
  }
  expect(server.urls().filter((url) => url.endsWith('market.csv'))).toHaveLength(2);
});
