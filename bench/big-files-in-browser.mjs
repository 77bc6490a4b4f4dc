// The long tasks of a page that reads rows of a big file through `HttpClient`.
import { ok } from 'node:assert';
import { chromium } from '@playwright/test';
import { launchOptions } from '../scripts/chromium.mjs';
import { serveFolder } from '../scripts/serve-folder.mjs';
import { FORMATS, queryOf, recordsOf } from './big-files/formats.mjs';
import { buildApp } from './build-app.mjs';
import { judge, report } from './measure.mjs';

const ROUNDS = 5;
const APP = `
import { HttpClient, provideHttpClient, withFetch } from '@angular/common/http';
import { Component, inject } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { lastValueFrom } from 'rxjs';
import { WizardQueryService } from 'wizard-query';

@Component({ selector: 'demo-root', template: '' })
class App {
  constructor() {
    const [service, http] = [inject(WizardQueryService), inject(HttpClient)];
    Object.assign(window, {
      answer: async (query: never) =>
        typeof query === 'string'
          ? new Uint8Array(await lastValueFrom(http.get(query, { responseType: 'arraybuffer' })))
          : lastValueFrom(service.chainSelect(query)),
    });
  }
}
const features = location.search === '?fetch' ? [withFetch()] : [];
bootstrapApplication(App, { providers: [provideHttpClient(...features)] });`;

/** In the page. The browser reports only the tasks over 50 ms. */
async function longTasksOf(query) {
  const tasks = [];
  new PerformanceObserver((list) =>
    tasks.push(...list.getEntries().map(({ duration }) => duration)),
  ).observe({ type: 'longtask' });
  const { length } = await window.answer(query);
  await new Promise((done) => setTimeout(done, 200));
  return { tasks, length };
}

const files = Object.entries(FORMATS).map(([format, { start, end }]) => [
  `/${format}`,
  Buffer.from(start + recordsOf(format, 20_000_000) + end),
]);
const server = await serveFolder(buildApp(APP), Object.fromEntries(files));
const browser = await chromium.launch(launchOptions);

async function visit(backend, query) {
  const page = await browser.newPage();
  await page.goto(`${server.origin}/?${backend}`);
  await page.waitForFunction(() => window.answer);
  // Until the browser is done with opening the page.
  await page.waitForTimeout(500);
  const { tasks, length } = await page.evaluate(longTasksOf, query);
  await page.close();
  ok(length > 5000);
  return tasks;
}

for (const format of Object.keys(FORMATS)) {
  const query = { ...queryOf(format), in: `/${format}` };
  const [ours, alone] = [[], []];
  for (let round = 0; round < ROUNDS; round++)
    for (const backend of ['xhr', 'fetch']) {
      ours.push(...(await visit(backend, query)));
      alone.push(...(await visit(backend, query.in)));
    }
  // `[index]` needs the whole file.
  const whole = await visit('fetch', { ...query, fields: { ...query.fields, at: '[index]' } });
  report(`20 MB of ${format} through HttpClient: the longest task over 50 ms, or 0`, {
    'wizard-query': Math.max(0, ...ours),
    'only the bytes': Math.max(0, ...alone),
    'read whole': Math.max(0, ...whole),
  });
  judge(`such tasks in ${2 * ROUNDS} visits`, ours.length, { atMost: 0 });
}

await browser.close();
server.close();
