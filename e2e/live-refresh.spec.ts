import { after, status } from '../projects/wizard-query/spec-support/test-server';
import { LIST, RESOURCES, berry, expect, test } from './live-fixtures';

const INTERVAL = 600_000;

for (const resource of RESOURCES) {
  test.describe(resource, () => {
    test('a refresh touches the DOM of only those rows that changed', async ({ api, app }) => {
      await app.load({ resource });
      const seen = await app.watch();
      const held = api.hold(LIST);
      await app.press('Reload');
      await expect(app.says('status')).toHaveText('reloading');
      (await held)();
      await app.expectRows(api.rows());
      expect(api.taken()).toHaveLength(74);
      expect((await seen()).touched).toEqual([]);

      api.files[berry(3)].size = 999;
      await app.press('Reload');
      await app.expectRows(api.rows());
      const names = (await seen()).touched.map((text) => text.split(' ')[0]);
      expect(new Set(names)).toEqual(new Set(['berry-03']));
    });

    test('the rows stay beside the error of a failed refresh', async ({ api, app }) => {
      await app.load({ resource });
      const seen = await app.watch();
      api.server.routes[berry(40)] = status(500);
      await app.press('Reload');
      await expect(app.says('error')).toHaveText('500');
      await expect(app.rows).toHaveText(api.rows());
      api.server.routes[berry(40)] = api.respond;
      await app.press('Retry');
      await app.expectRows(api.rows());
      expect((await seen()).touched).toEqual([]);
    });

    test('trying a failed refresh again brings what that refresh would have', async ({
      api,
      app,
    }) => {
      await app.load({ resource });
      api.files[berry(3)].size = 999;
      api.server.routes[LIST] = status(500);
      await app.press('Reload');
      await expect(app.says('error')).toHaveText('500');
      api.server.routes[LIST] = api.respond;
      await app.press('Retry');
      await app.expectRows(api.rows());
    });

    test('offline the rows stay beside the error, and reconnecting brings new ones', async ({
      context,
      api,
      app,
    }) => {
      await app.load({ resource });
      const [before, seen] = [api.rows(), await app.watch()];
      await context.setOffline(true);
      await app.press('Reload');
      await expect(app.says('error')).toHaveText('network');
      await expect(app.rows).toHaveText(before);
      api.files[berry(3)].size = 999;
      await context.setOffline(false);
      await app.expectRows(api.rows());
      await expect(app.says('error')).toBeEmpty();
      expect((await seen()).states).toEqual([api.rows()]);
    });

    test('trying again asks only for what failed or was cut off', async ({ api, app }) => {
      const held = Promise.all([api.hold(berry(67)), api.hold(berry(68))]);
      await app.open({ resource });
      const [answer] = await held;
      await expect(app.says('loaded')).toHaveText('72');
      answer(status(500));
      await expect(app.says('error')).toHaveText('500');
      api.taken();
      await app.press('Retry');
      await app.expectRows(api.rows());
      expect(api.taken().sort()).toEqual([berry(67), berry(68)]);
    });

    test('trying again asks only for a link that was skipped', async ({ api, app }) => {
      api.server.routes[berry(7)] = status(500);
      await app.open({ resource, onError: 'skip' });
      await expect(app.says('status')).toHaveText('resolved');
      await expect(app.says('skipped')).toHaveText('1');
      api.server.routes[berry(7)] = api.respond;
      api.taken();
      await app.press('Retry');
      await app.expectRows(api.rows());
      await expect(app.says('skipped')).toHaveText('0');
      expect(api.taken()).toEqual([berry(7)]);
    });

    test('polling a server that is slower than the interval gives one value after another', async ({
      api,
      app,
    }) => {
      api.server.routes[LIST] = after(200, api.respond);
      await app.open({ resource, options: { refreshInterval: 10 } });
      await expect(app.rows).toHaveText(api.rows());
      api.files[berry(3)].size = 999;
      await expect(app.rows).toHaveText(api.rows());
      expect(api.server.load.abandoned).toBe(0);
    });

    for (const away of ['offline', 'hidden']) {
      test(`polling rests while the tab is ${away}, and runs on return`, async ({
        page,
        api,
        app,
      }) => {
        const setAway = async (isAway) => {
          if (away === 'hidden') return page.evaluate(setHidden, isAway);
          await page.context().setOffline(isAway);
          await expect.poll(() => page.evaluate(() => navigator.onLine)).toBe(!isAway);
        };
        await page.clock.install();
        await app.load({ resource, options: { refreshInterval: INTERVAL } });
        api.files[berry(3)].size = 999;
        await page.clock.fastForward(INTERVAL);
        await app.expectRows(api.rows());
        expect(api.taken()).toHaveLength(74);

        await setAway(true);
        // A run that began now would never end, and so show in the status.
        const held = api.hold(LIST);
        await page.clock.fastForward(INTERVAL);
        await page.clock.runFor(1000);
        await expect(app.says('status')).toHaveText('resolved');
        expect(api.taken()).toEqual([]);

        api.files[berry(3)].size = 998;
        await setAway(false);
        (await held)();
        await app.expectRows(api.rows());
        expect(api.taken()).toHaveLength(74);
      });
    }
  });
}

/** Playwright keeps every tab visible, so this tells the page what the browser would. */
function setHidden(isHidden) {
  const value = isHidden ? 'hidden' : 'visible';
  Object.defineProperty(document, 'visibilityState', { value, configurable: true });
  document.dispatchEvent(new Event('visibilitychange'));
}
