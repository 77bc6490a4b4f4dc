import { send, status } from '../projects/wizard-query/spec-support/test-server';
import { RESOURCES, expect, test } from './live-fixtures';

const pageUrl = (p) => (p === 1 ? '/api/items' : `/api/items?p=${p}`);
const upTo = (count) => Array.from({ length: count }, (_, i) => `${i + 1}`);
const pageOf = (p) =>
  send(
    Array.from({ length: 10 }, (_, i) => ({ n: (p - 1) * 10 + i + 1 })),
    { 'x-total-count': '5000' },
  );

test.beforeEach(({ api }) => {
  for (let p = 1; p <= 500; p++) api.server.routes[pageUrl(p)] = pageOf(p);
});

for (const resource of RESOURCES) {
  test(`${resource} shows "20 of 5000" from a header`, async ({ api, app }) => {
    await app.open({ resource }, 'endless');
    await app.expectRows(upTo(20));
    await expect(app.says('count')).toHaveText('20 of 5000');
    expect(api.taken()).toEqual([pageUrl(1), pageUrl(2)]);
  });
}

for (const [situation, options] of [
  ['with', {}],
  ['without', { cache: false }],
] as const) {
  test(`an endless list goes on at its failed page, ${situation} the cache`, async ({
    api,
    app,
  }) => {
    api.server.routes[pageUrl(4)] = status(500);
    await app.open({ resource: 'rowsResource', options }, 'endless');
    await app.expectRows(upTo(20));
    await app.press('More');
    await expect(app.says('error')).toHaveText('500');
    await expect(app.rows).toHaveText(upTo(30));

    const seen = await app.watch();
    api.server.routes[pageUrl(4)] = pageOf(4);
    api.taken();
    await app.press('Retry');
    await app.expectRows(upTo(40));
    expect(api.taken()).toEqual([pageUrl(4)]);
    await app.press('More');
    await app.expectRows(upTo(60));
    expect(new Set((await seen()).touched)).toEqual(new Set(upTo(60).slice(30)));
  });
}
