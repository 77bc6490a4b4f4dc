import { deepStrictEqual } from 'node:assert';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { chromium } from '@playwright/test';
import { launchOptions } from '../../scripts/chromium.mjs';
import { judge, median, report } from '../measure.mjs';
import { serveScreen } from './screen-server.mjs';

const SOURCE = 'e2e/apps/compared-app';
/** Each library's configuration in angular.json. */
const APPS = { 'wizard-query': 'wizard-query', 'TanStack Query': 'tanstack' };
const ROUNDS = 15;
const FRAME_MS = 16.7;

/** Each is new to its page, so no library has the result ready. `until` tells its rows from those before. */
const ACTIONS = {
  'first load': { click: 'nav a', until: { rows: 68, first: 'berry-01' } },
  sort: { click: 'button[name=size]', until: { rows: 68, first: 'berry-48' } },
  keystroke: { type: '1', until: { rows: 16, first: 'berry-31' } },
  'back from the detail route': {
    from: 'td a',
    click: 'nav a',
    until: { rows: 16, first: 'berry-31' },
  },
};

/** In the page: milliseconds from an action until the DOM has its rows, and until they are painted. */
async function timeAction({ click, type, until }) {
  const shown = new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      const rows = document.querySelectorAll('tbody tr');
      if (rows.length !== until.rows || !rows[0].textContent.startsWith(until.first)) return;
      observer.disconnect();
      const inDom = performance.now();
      // Angular may render in a frame's callback or between frames. A new observer of sizes
      // hears from the first frame that has the rows either way, and a message follows its paint.
      const sizes = new ResizeObserver(() => {
        sizes.disconnect();
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = () => resolve([inDom, performance.now()]);
        port2.postMessage(0);
      });
      sizes.observe(rows[0]);
    });
    observer.observe(document.body, { subtree: true, childList: true, characterData: true });
    setTimeout(resolve, 20_000);
  });
  const start = performance.now();
  if (click) document.querySelector(click).click();
  else
    Object.assign(document.querySelector('input'), { value: type }).dispatchEvent(
      new Event('input'),
    );
  const times = await shown;
  if (!times) throw new Error(`Other rows came: ${document.querySelector('tbody')?.innerText}`);
  const [inDom, painted] = times.map((time) => time - start);
  return { inDom, painted, text: document.querySelector('tbody').innerText };
}

/** Goes through the screen once, in a new browser context. */
async function visit(browser, { origin, urls }) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  const scripts = () => urls.filter((url) => url.endsWith('.js'));
  const requests = () => urls.filter((url) => url.startsWith('/api/')).length;
  urls.length = 0;
  await page.goto(origin);
  await page.waitForSelector('nav a');
  const [firstScripts, actions] = [scripts(), {}];
  await page.waitForTimeout(200);
  for (const [name, action] of Object.entries(ACTIONS)) {
    const before = requests();
    if (action.from) {
      await page.click(action.from);
      await page.waitForSelector('h1');
      await page.waitForTimeout(200);
    }
    const times = await page.evaluate(timeAction, action);
    // For requests behind the paint, and so that the next action finds the page idle.
    await page.waitForTimeout(200);
    actions[name] = { ...times, requests: requests() - before };
  }
  await page.close();
  return { actions, firstScripts, allScripts: scripts() };
}

function linesOf(file) {
  const lines = readFileSync(`${SOURCE}/${file}`, 'utf8').split('\n');
  return lines.filter((line) => !/^\s*(\/\/|$)/.test(line)).length;
}

function gzippedSize(folder, urls) {
  const sizes = urls.map((url) => gzipSync(readFileSync(folder + url), { level: 9 }).length);
  return sizes.reduce((total, size) => total + size) / 1000;
}

export async function measureScreen() {
  const apps = [];
  for (const [name, id] of Object.entries(APPS)) {
    execFileSync('npx', ['ng', 'build', 'compared-app', '-c', id], { stdio: 'pipe' });
    const folder = `dist/compared-app/${id}/browser`;
    apps.push({ name, id, folder, server: await serveScreen(folder), visits: [] });
  }
  const browser = await chromium.launch(launchOptions);
  // They take turns, so that a slow moment hits both.
  for (let round = 0; round < ROUNDS; round++)
    for (const { server, visits } of apps) visits.push(await visit(browser, server));
  await browser.close();
  for (const { server } of apps) server.close();

  const each = (figure) => Object.fromEntries(apps.map((app) => [app.name, figure(app)]));
  for (const action of Object.keys(ACTIONS)) {
    const medians = (key) =>
      each(({ visits }) => median(visits.map(({ actions }) => actions[action][key])));
    deepStrictEqual(...apps.map(({ visits }) => visits[0].actions[action].text));
    const title = `A screen on 74 files, 20 ms latency: ${action}`;
    report(title, medians('requests'), 'requests');
    report('  from click to the rows in the DOM', medians('inDom'));
    report('  from click to paint', medians('painted'));
    const [own, theirs] = Object.values(medians('painted'));
    judge('ms later than TanStack Query', own - theirs, { atMost: FRAME_MS });
  }
  const shared = ['shell.ts', 'list.html', 'detail.html'].map(linesOf).reduce((a, b) => a + b);
  report(
    "The screen's code",
    { ...each(({ id }) => linesOf(`with-${id}.ts`)), 'shared by both': shared },
    'lines',
  );
  for (const [title, key] of [
    ["The app's first load", 'firstScripts'],
    ['All scripts that the screen loads', 'allScripts'],
  ])
    report(
      title,
      each(({ folder, visits }) => gzippedSize(folder, visits[0][key])),
      'kB gzipped',
    );
}
