// Renders on a server with whichever Angular is installed, and checks what enters the page.
import '@angular/compiler';
import { deepStrictEqual, match, ok } from 'node:assert';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import {
  HttpContext,
  provideHttpClient,
  withFetch,
  withInterceptors,
  withRequestsMadeViaParent,
} from '@angular/common/http';
import {
  Component,
  EnvironmentInjector,
  VERSION,
  createEnvironmentInjector,
  enableProdMode,
  inject,
} from '@angular/core';
import {
  bootstrapApplication,
  provideClientHydration,
  withHttpTransferCacheOptions,
} from '@angular/platform-browser';
import { provideServerRendering, renderApplication } from '@angular/platform-server';
import { delay } from 'rxjs';
import { provideWizardQuery, queryResource } from 'wizard-query';

enableProdMode();

const LARGE = JSON.stringify({ name: 'large', rest: 'x'.repeat(2 ** 20) });
const asked = [];
const server = createServer(({ url, headers }, response) => {
  asked.push(url);
  const { pathname, searchParams } = new URL(url, origin);
  if (pathname.endsWith('.xml')) return response.end(readFileSync(`files${pathname}`));
  if (pathname === '/large') return response.end(LARGE);
  if (pathname === '/chunked') return response.write(LARGE, () => response.end());
  if (pathname === '/negotiated')
    return response.end(headers.accept.includes('csv') ? 'name,n\ncsv,1' : '{"name":"json"}');
  if (pathname === '/linked') return response.end('{"name":"shown","rest":"marker-linked"}');
  response.writeHead(200, Object.fromEntries(searchParams));
  response.end('{"to":"/linked","rest":"marker-first"}');
});
await once(server.listen(0, '127.0.0.1'), 'listening');
const origin = `http://127.0.0.1:${server.address().port}`;

/** Gives what a render shows of each query, and all that its page carries. */
async function render(queries, { options, change = {}, cache = {}, rendering, viaParent } = {}) {
  const route = viaParent
    ? [provideHttpClient(withRequestsMadeViaParent()), provideWizardQuery()]
    : [];
  const interceptor = (sent, next) => next(sent.clone(change)).pipe(delay(0));
  const App = Component({
    selector: 'app-root',
    template: '@for (r of results; track r) {<p>{{ r.value() ?? say(r.error()) }}</p>}',
  })(
    class {
      injector = createEnvironmentInjector(route, inject(EnvironmentInjector));
      results = queries.map((query) =>
        queryResource(() => query, { ...options, injector: this.injector }),
      );
      say = (error) => `${error?.code}: ${error?.message}`;
    },
  );
  const providers = [
    provideServerRendering(rendering),
    provideClientHydration(withHttpTransferCacheOptions(cache)),
    provideHttpClient(withFetch(), withInterceptors([interceptor])),
  ];
  asked.length = 0;
  const html = await renderApplication(
    (context) => bootstrapApplication(App, { providers }, context),
    { document: '<app-root></app-root>', url: `${origin}/`, allowedHosts: ['127.0.0.1'] },
  );
  const state = JSON.parse(/id="ng-state"[^>]*>([^<]*)/.exec(html)?.[1] ?? '{}');
  return {
    shown: Array.from(html.matchAll(/<p>([^<]*)/g), ([, text]) => text.replace('&amp;', '&')),
    carried: JSON.stringify(state, (key, value) =>
      key === 'b' && typeof value === 'string' ? atob(value) : value,
    ),
  };
}

/** How many of a first answer, the one that it links to and the result are in the page. */
async function countCarried(answered, setting) {
  const url = `/first?${new URLSearchParams(answered)}`;
  const query = { in: url, path: 'to', join: { to: { in: '', path: 'name' } } };
  const { shown, carried } = await render([query], setting);
  deepStrictEqual(shown, ['shown']);
  return ['marker-first', 'marker-linked', '"value":"shown"'].filter((part) =>
    carried.includes(part),
  ).length;
}

async function checkPersonalAnswers() {
  const cookie = { setHeaders: { cookie: 'id=7' } };
  const personal = { 'cache-control': 'max-age=60, Private' };
  const cases = [
    [3, { 'cache-control': 'public, max-age=60' }],
    [0, personal],
    [0, { 'cache-control': 'no-store' }],
    [0, { 'cache-control': 'no-cache="x"' }],
    [0, { 'set-cookie': 'id=7' }],
    [0, personal, { options: { responseType: 'json' } }],
    [0, personal, { change: { context: new HttpContext() } }],
    [0, personal, { viaParent: true }],
    [0, {}, { viaParent: true, change: cookie }],
    [3, {}, { viaParent: true }],
    [0, {}, { options: { credentials: 'include' } }],
    [0, {}, { options: { headers: { 'cache-control': 'no-store' } } }],
    [0, {}, { change: { credentials: 'include' } }],
    [0, {}, { change: { cache: 'no-store' } }],
    [0, {}, { change: cookie }],
    [3, {}, { change: cookie, cache: { includeRequestsWithAuthHeaders: true } }],
  ];
  if (!/^(?:21|22\.0)\./.test(VERSION.full))
    cases.push([3, personal, { cache: { includeNonCacheableRequests: true } }]);
  const found = [];
  for (const [, ...given] of cases) found.push([await countCarried(...given), ...given]);
  deepStrictEqual(found, cases);
}

async function checkFormats() {
  const queries = ['json', 'csv'].map((format) => ({ in: '/negotiated', format, path: 'name' }));
  const { shown, carried } = await render(queries);
  deepStrictEqual(shown, ['json', 'csv']);
  ok(carried.includes('csv,1') && carried.includes('\\"json\\"'), 'Both bodies are in the page.');
}

async function checkBodyCap() {
  for (const url of ['/large', '/chunked']) {
    const queries = [{ in: url, path: 'name' }];
    match((await render(queries)).shown[0], /^limit: .*maxResponseBodySize/);
    deepStrictEqual(asked, [url]);
    const rendering = { maxResponseBodySize: 2 ** 21 };
    deepStrictEqual((await render(queries, { rendering })).shown, ['large']);
  }
}

try {
  await checkPersonalAnswers();
  await checkFormats();
  if (Number(VERSION.major) >= 22) await checkBodyCap();
  const chain = { in: 'list.xml', path: 'part', join: { part: { in: '', path: 'v' } } };
  console.log((await render([chain])).shown[0]);
} finally {
  server.close();
  server.closeAllConnections();
}
