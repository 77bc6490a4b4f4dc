import axe from 'axe-core';
import { expect, test } from './fixtures';

for (const colorScheme of ['light', 'dark'] as const) {
  for (const width of [1440, 360]) {
    test(`no axe violations and no sideways scroll: ${colorScheme}, ${width} px`, async ({
      explorer,
      page,
    }) => {
      await page.emulateMedia({ colorScheme });
      await page.setViewportSize({ width, height: 900 });
      await explorer.open();
      await page.evaluate(axe.source);
      const check = async (state) => {
        const { violations } = await page.evaluate(() => window['axe'].run());
        expect(
          violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)),
          state,
        ).toEqual([]);
        expect(
          await page.evaluate(() => document.documentElement.scrollWidth),
          state,
        ).toBeLessThanOrEqual(width);
      };

      await explorer.source.getByText('shelves/adventure.html').click();
      await expect(explorer.row(/^h1/)).toBeAttached();
      for (const tab of ['Tree', 'Table', 'JSON', 'Files']) {
        await explorer.showTab(tab);
        await check(tab);
      }
      await explorer.button('Broken link').click();
      await expect(explorer.result).toContainText('1 skipped link');
      await explorer.field().fill('books[');
      await expect(page.getByRole('listbox')).toBeVisible();
      await check('completion');
      await explorer.field().fill('books[@ >');
      await expect(page.getByRole('alert')).toBeVisible();
      await explorer.button('Copy as').click();
      await check('an error, a warning and a menu');
      await explorer.button('Your files').click();
      await check('empty');
      for (const dialog of ['Paste…', 'Cheat sheet']) {
        await explorer.button(dialog).click();
        await check(dialog);
        await page.keyboard.press('Escape');
      }
      for (const [name, loaded] of [
        ['In Angular', 'class ResourceExample'],
        ['Toolkit', '"paid": false'],
      ]) {
        await page.getByRole('link', { name }).click();
        await expect(page.getByRole('main')).toContainText(loaded);
        await check(name);
      }
    });
  }
}
