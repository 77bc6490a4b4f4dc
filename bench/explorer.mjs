import { existsSync, readFileSync } from 'node:fs';
import { chromium } from '@playwright/test';
import { launchOptions } from '../scripts/chromium.mjs';
import { serveFolder } from '../scripts/serve-folder.mjs';
import { COMPAT_DATA_FILE } from './data.mjs';
import { judge, median, report } from './measure.mjs';

const compat = readFileSync(COMPAT_DATA_FILE);
const largePage = `${process.env.REAL_FILES}/pages/new-zealand.html`;
const server = await serveFolder('dist/demo-app/browser', {
  '/compat.json': compat,
  '/page.html': existsSync(largePage) ? readFileSync(largePage) : undefined,
});

const browser = await chromium.launch(launchOptions);
let page;

async function openDemo() {
  await page?.close();
  page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.goto(server.origin);
  await page.getByText('8 rows from').waitFor();
  await page.getByLabel('URL').fill('/compat.json');
  await page.waitForTimeout(500);
}

async function timeFetchAndParse() {
  const start = performance.now();
  // Through bytes, which is the fastest way.
  JSON.parse(new TextDecoder().decode(await (await fetch('/compat.json')).arrayBuffer()));
  return performance.now() - start;
}

async function timeUntilTreeShows() {
  const start = performance.now();
  document.querySelector('.wq-source-bar').requestSubmit();
  while (!document.querySelector('.wq-source .wq-tree')?.textContent.includes('browsers'))
    await new Promise(requestAnimationFrame);
  return performance.now() - start;
}

const times = { 'fetch and JSON.parse': [], 'the tree shows': [] };
for (let round = 0; round < 7; round++) {
  for (const [name, measure] of [
    ['fetch and JSON.parse', timeFetchAndParse],
    ['the tree shows', timeUntilTreeShows],
  ]) {
    await openDemo();
    times[name].push(await page.evaluate(measure));
  }
}
const [plain, shown] = Object.values(times).map(median);
report(`The explorer on @mdn/browser-compat-data, ${(compat.length / 1e6).toFixed(1)} MB`, {
  'fetch and JSON.parse': plain,
  'the tree shows': shown,
});
judge('times as long', shown / plain, { atMost: 2 });

await page.waitForTimeout(1000);
await page.evaluate(() => {
  window.longTasks = [];
  new PerformanceObserver((list) =>
    window.longTasks.push(...list.getEntries().map(({ duration }) => duration)),
  ).observe({ type: 'longtask' });
});
const tree = page.locator('.wq-source .wq-tree');
const field = page.locator('.cm-content');
async function type(target, text) {
  await target.fill('');
  // Slowly enough for the query to run after each key.
  await target.pressSequentially(text, { delay: 250 });
}
const ACTIONS = {
  'opening a node': () =>
    tree.locator('.wq-row', { hasText: /^api/ }).locator('.wq-twisty').click(),
  async scrolling() {
    for (let step = 0; step < 40; step++) await page.mouse.wheel(0, 600);
  },
  'typing a path of keys': () => type(field, 'api.*.__compat.mdn_url'),
  'typing a path that visits every node': () => type(field, '..mdn_url'),
  searching: () => type(page.getByRole('searchbox'), 'flexbox'),
};
for (const [name, act] of Object.entries(ACTIONS)) {
  await act();
  await page.waitForTimeout(1500);
  const tasks = await page.evaluate(() => window.longTasks.splice(0));
  judge(
    `tasks over 50 ms from ${name}${tasks.length > 0 ? ` (the longest ${Math.max(...tasks)} ms)` : ''}`,
    tasks.length,
    { atMost: 0 },
  );
}

if (existsSync(largePage)) {
  const timed = async (act, shown) => {
    const start = performance.now();
    await act();
    await page.waitForFunction((selector) => document.querySelector(selector), shown);
    await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));
    return performance.now() - start;
  };
  const press = (selector, type) => () => page.locator(selector).nth(3).dispatchEvent(type);
  await page.getByLabel('URL').fill('/page.html');
  report('The Page view of a 1 MB page', {
    'it shows': await timed(() => page.keyboard.press('Enter'), '.wq-as-h2'),
    'a heading is selected': await timed(press('.wq-as-h2', 'click'), '.wq-chosen'),
    'its kind is picked and marked': await timed(press('.wq-as-h2', 'dblclick'), '.wq-picked'),
  });
}

await browser.close();
server.close();
