import { folder, send } from '../projects/wizard-query/spec-support/test-server';
import { LIST, RESOURCES, berry, expect, test } from './live-fixtures';

const REAL_FILES = process.env['REAL_FILES'];
const largestFirst = (berries) => berries.toSorted((a, b) => b.size - a.size);

/** Makes each berry's size the name of the user who asks. Gives the rows of a user. */
function answerByUser(api, caching) {
  const userOf = ({ headers }) => /user=(\w+)/.exec(headers.cookie)[1];
  for (const { url } of api.files[LIST].results)
    api.server.routes[url] = (...args) =>
      send({ ...api.files[url], size: userOf(args[2]) }, { 'cache-control': caching })(...args);
  return (user) => api.rows((all) => all.map((row) => ({ ...row, size: user })));
}

for (const resource of RESOURCES) {
  test.describe(resource, () => {
    test('a sort, a filter and a keystroke ask for nothing, and never empty the list', async ({
      page,
      api,
      app,
    }) => {
      await app.load({ resource });
      const seen = await app.watch();
      const expected = [];
      const expectNext = (keeps) => {
        expected.push(api.rows((berries) => largestFirst(berries).filter(keeps)));
        return app.expectRows(expected.at(-1));
      };
      await app.press('Largest first');
      await expectNext(() => true);
      await page.getByLabel('Firmness').fill('soft');
      await expectNext(({ firmness }) => firmness === 'soft');
      await page.getByLabel('Search').press('1');
      await expectNext(({ name, firmness }) => firmness === 'soft' && name.includes('1'));
      await page.getByLabel('Search').press('Backspace');
      await expectNext(({ firmness }) => firmness === 'soft');
      // One change for each action, so neither an empty list nor half of one.
      expect((await seen()).states).toEqual(expected);
      expect(api.taken()).toEqual([]);
    });

    test('back from a detail page, and a second widget, have rows in their first render', async ({
      page,
      api,
      app,
    }) => {
      const views = page.locator('app-rows');
      await app.load({ resource });
      await expect(views).toHaveAttribute('data-first-render', '0');
      await page.getByRole('link', { name: 'Detail' }).click();
      await expect(page.getByRole('heading')).toHaveText('soft');
      await page.goBack();
      await expect(views).toHaveAttribute('data-first-render', '68');
      await app.press('Second widget');
      await expect(views.nth(1)).toHaveAttribute('data-first-render', '68');
      await expect(app.rows).toHaveText([...api.rows(), ...api.rows()]);
      await expect(app.says('status')).toHaveText(['resolved', 'resolved']);
      expect(api.taken()).toEqual([]);
    });

    test('what was invalidated meanwhile shows at once on the way back, and refreshes behind', async ({
      page,
      api,
      app,
    }) => {
      await app.load({ resource });
      await page.getByRole('link', { name: 'Detail' }).click();
      await expect(page.getByRole('heading')).toHaveText('soft');
      api.files[berry(3)].size = 999;
      await page.evaluate((url) => window['cache'].invalidate(url), berry(3));
      await page.goBack();
      await expect(page.locator('app-rows')).toHaveAttribute('data-first-render', '68');
      await app.expectRows(api.rows());
      expect(api.taken()).toEqual([berry(3)]);
    });

    for (const backend of ['fetch', 'xhr']) {
      test(`an invalidation and a reload get past max-age on the ${backend} backend`, async ({
        page,
        api,
        app,
      }) => {
        api.headers = { 'cache-control': 'max-age=3600' };
        const types = new Set();
        page.on('request', (sent) => sent.url().includes(LIST) && types.add(sent.resourceType()));
        await app.load({ resource, backend });
        expect([...types]).toEqual([backend]);
        api.files[berry(3)].size = 999;
        // The browser's own cache does stand in the way.
        await page.evaluate((url) => fetch(url).then((answer) => answer.text()), berry(3));
        expect(api.taken()).toEqual([]);

        await page.evaluate((url) => window['cache'].invalidate(url), berry(3));
        await app.expectRows(api.rows());
        expect(api.taken()).toEqual([berry(3)]);

        api.files[berry(4)].size = 998;
        await app.press('Reload');
        await app.expectRows(api.rows());
        expect(api.taken()).toHaveLength(74);
      });
    }

    test("a query with cache: false gets no other user's answer from the browser's cache", async ({
      page,
      api,
      app,
    }) => {
      const rowsOf = answerByUser(api, 'private, max-age=3600');
      await page.context().addCookies([{ name: 'user', value: 'first', url: api.server.origin }]);
      await app.open({ resource, scope: 'signal', options: { cache: false } });
      await app.expectRows(rowsOf('first'));
      await page.evaluate(() => window['session'].signIn('second'));
      await app.expectRows(rowsOf('second'));
    });

    for (const [scope, caching] of [
      ['signal', 'no-cache'],
      ['cookie', 'no-cache'],
      // The browser's cache knows nothing of users either.
      ['signal', 'private, max-age=3600'],
    ]) {
      test(`another user sees nothing of the first: the ${scope} as scope, ${caching}`, async ({
        page,
        api,
        app,
      }) => {
        const rowsOf = answerByUser(api, caching);
        await page.context().addCookies([{ name: 'user', value: 'first', url: api.server.origin }]);
        await app.open({ resource, scope });
        await app.expectRows(rowsOf('first'));

        const inFlight = api.hold(berry(68));
        await app.press('Reload');
        const answerFirst = await inFlight;
        await expect(app.says('loaded')).toHaveText('73');
        api.taken();
        const [seen, ofSecond] = [await app.watch(), api.hold(LIST)];
        await page.evaluate(() => window['session'].signIn('second'));
        // Only a signal tells of the change. A cookie is looked at when the answer comes.
        if (scope === 'signal') await expect(app.rows).toHaveCount(0);
        answerFirst();
        const answerSecond = await ofSecond;
        await expect(app.rows).toHaveCount(0);
        answerSecond();
        await app.expectRows(rowsOf('second'));
        expect(api.taken()).toHaveLength(74);
        await app.press('Largest first');
        await app.press('Second widget');
        await expect(app.rows).toHaveText([...rowsOf('second'), ...rowsOf('second')]);
        expect((await seen()).states.join()).not.toContain('first');
      });
    }

    test("PokeAPI's berries cost 74 requests, and then none", async ({ page, api, app }) => {
      test.skip(!REAL_FILES, 'REAL_FILES is not set');
      for (const url of Object.keys(api.files))
        api.server.routes[url] = folder(`${REAL_FILES}/pokeapi`, { index: 'index.json' });
      await app.open({ resource });
      await expect(app.says('status')).toHaveText('resolved');
      await expect(app.rows).toHaveCount(68);
      expect(api.taken()).toHaveLength(74);
      const seen = await app.watch();
      await app.press('Largest first');
      await expect(app.rows.first()).toHaveText('belue 300 very-soft');
      await page.getByLabel('Search').pressSequentially('cheri');
      await app.expectRows(['cheri 20 soft']);
      expect((await seen()).states).not.toContainEqual([]);
      await page.getByRole('link', { name: 'Detail' }).click();
      await expect(page.getByRole('heading')).toHaveText('soft');
      await page.goBack();
      await expect(page.locator('app-rows')).toHaveAttribute('data-first-render', '1');
      expect(api.taken()).toEqual([]);
    });
  });
}
