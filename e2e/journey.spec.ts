import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { DEMO_PATH, expect, test } from './fixtures';

const TITLES = [
  ['Treasure Island', 'Moby-Dick', 'The Call of the Wild'],
  ['Frankenstein', 'The Time Machine', 'Flatland'],
  ['Emma', 'Middlemarch'],
];

test('six clicks lead from a catalogue to the titles of all linked files, and to code that gives them', async ({
  explorer,
  page,
  server,
}) => {
  await explorer.open();
  await explorer.button('Build your own').click();
  await explorer.source.getByText('shelves/adventure.html').click();
  await explorer.source.getByText('../books/treasure-island.json').click();
  await explorer.row(/^title "Treasure Island"/).click();
  await explorer.menu('Copy as', 'Service call');
  await explorer.expectValue(TITLES);
  await expect(explorer.summary).toHaveText('8 values from 12 files');

  const [, literal] = /chainSelect\(([^]*)\);/.exec(await explorer.clipboard());
  const query = new Function(`return ${literal}`)();
  await page.goto(server.origin);
  await page.waitForFunction(() => 'runQuery' in window);
  expect(
    await page.evaluate((copied) => window['runQuery'](copied), {
      ...query,
      in: DEMO_PATH + query.in,
    }),
  ).toEqual(TITLES);
});

test('the same journey works by keyboard alone', async ({ explorer, page }) => {
  const pressUntil = async (key, isThere) => {
    for (let presses = 0; !(await isThere()); presses++) {
      expect(presses).toBeLessThan(40);
      await page.keyboard.press(key);
    }
  };
  const tabTo = (target) =>
    pressUntil('Tab', () => target.evaluate((element) => element === document.activeElement));
  const arrowTo = async (text) => {
    await expect(explorer.row(text)).toBeVisible();
    const nextFrame = () =>
      page.evaluate(
        () => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))),
      );
    await pressUntil('ArrowDown', () =>
      nextFrame().then(
        async () => (await explorer.row(text).getAttribute('aria-selected')) === 'true',
      ),
    );
  };
  await explorer.open();
  await tabTo(explorer.button('Build your own'));
  await page.keyboard.press('Enter');
  await expect(explorer.summary).toHaveText('1 value from 1 file');
  await tabTo(explorer.source);
  for (const link of [/^href "shelves/, /^href "..\/books/]) {
    await arrowTo(link);
    await page.keyboard.press('ArrowRight');
  }
  await arrowTo(/^title "Treasure Island"/);
  await page.keyboard.press('Enter');
  await expect(explorer.summary).toHaveText('8 values from 12 files');
  await tabTo(explorer.button('Copy as'));
  await page.keyboard.press('Enter');
  await expect(page.getByRole('menuitem').first()).toBeFocused();
  await page.keyboard.press('End');
  await page.keyboard.press('Enter');
  await expect(explorer.button('Copy as')).toBeFocused();
  await expect.poll(() => explorer.clipboard()).toContain('"path": "body.ul.li.a.href"');
  await explorer.expectValue(TITLES);
});

test('a second click picks one node, a modifier adds a field, and Undo goes back', async ({
  explorer,
  server,
}) => {
  server.routes['/odd.json'] = {
    rows: [
      { 'a.b': 1, '': 2 },
      { 'a.b': 3, '': 4 },
    ],
  };
  await explorer.open({ in: '/odd.json' });
  await explorer.row(/^a\.b 1/).click();
  await explorer.expectValue([1, 3]);
  await expect(explorer.row(/^a\.b 1/)).toContainText('(matched)');
  await explorer.row(/^a\.b 1/).click();
  await explorer.expectValue(1);
  await explorer.button('Undo').click();
  await explorer.row('"" 2').click({ modifiers: ['Shift'] });
  await explorer.expectValue(server.routes['/odd.json']['rows']);
  for (const [syntax, path] of [
    ['Wizard path', "rows[0]['']"],
    ['JSONPath', "$['rows'][0]['']"],
    ['JSON Pointer', '/rows/0/'],
  ]) {
    await explorer.menu('Copy path', syntax);
    await expect.poll(() => explorer.clipboard()).toBe(path);
  }
});

test('any value can be followed through a template', async ({ explorer, page }) => {
  await explorer.open({ in: 'samples/api/sailings-1.json' });
  await explorer.row(/^portId 1/).click();
  await explorer.button('Follow…').click();
  await page.getByLabel('Prefix or template').fill('ports/{}.json');
  await page.keyboard.press('Enter');
  await explorer.row('North Pier').click();
  await explorer.expectValue(['North Pier', 'Gull Island']);
});

test('a value in the result leads back to its file and node', async ({ explorer, page }) => {
  await explorer.open();
  await explorer.showTab('Table');
  await page.getByRole('columnheader', { name: 'year' }).click();
  await expect(page.getByRole('gridcell').first()).toHaveText('Emma');
  await page.getByRole('gridcell', { name: 'Mary Shelley' }).click();
  await expect(explorer.source.getByRole('treeitem', { selected: true })).toContainText(
    'author "Mary Shelley"',
  );
  await expect(explorer.source.getByRole('treeitem', { selected: true })).toBeInViewport();
  await expect(page.locator('.wq-node-place')).toHaveText(/frankenstein.json\s*author/);
  await explorer.showTab('Files');
  await expect(page.getByRole('row').filter({ hasText: 'emma.json' })).toContainText(
    /200.*json.*society.html/,
  );
});

test('the copied code compiles, handlers and odd text included', async ({ explorer }) => {
  await explorer.open({
    in: 'samples/market.csv',
    path: { "it's": '[@.day != "`${x}\\n"]' },
    onError: 'skip',
    handler: '(node, path, value) { return value.goods }',
  });
  await explorer.button('Run').click();
  const folder = `${__dirname}/../tmp/snippets`;
  mkdirSync(folder, { recursive: true });
  for (const [name, sign] of [
    ['Service call', '@Injectable'],
    ['Template', '@Component'],
  ]) {
    await explorer.menu('Copy as', name);
    await expect.poll(() => explorer.clipboard()).toContain(sign);
    writeFileSync(`${folder}/${sign.slice(1)}.ts`, await explorer.clipboard());
  }
  writeFileSync(
    `${folder}/tsconfig.json`,
    JSON.stringify({
      extends: '../../tsconfig.built.json',
      compilerOptions: { noEmit: true },
      include: ['*.ts'],
    }),
  );
  expect(execFileSync('npx', ['ngc', '-p', folder], { encoding: 'utf8' })).toBe('');
});
