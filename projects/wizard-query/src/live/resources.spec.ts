import {
  HttpClient,
  HttpContext,
  HttpContextToken,
  HttpErrorResponse,
  HttpHeaders,
  HttpResponse,
  provideHttpClient,
} from '@angular/common/http';
import { Component, EnvironmentInjector, createEnvironmentInjector, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { NEVER, delay, firstValueFrom, throwError } from 'rxjs';
import { z } from 'zod';
import {
  WizardQueryCache,
  WizardQueryDirective,
  WizardQueryService,
  provideWizardQuery,
  queryResource,
  rowsResource,
  withCache,
} from 'wizard-query';
import { createCache } from 'wizard-query/core';
import { RESOURCES, create, liveApp, stable } from '../../spec-support/live-app';
import { until } from '../../spec-support/test-server';

const FILES = { '/list': ['/a', '/b'], '/a': { n: 1 }, '/b': { n: 2 } };
const ALL = Object.keys(FILES);
const LIST = { in: '/list', rows: '[*]', fields: { n: '-> n' } };
const ROWS = [{ n: 1 }, { n: 2 }];

afterEach(() => jest.restoreAllMocks());
const later = (ms) => jest.spyOn(Date, 'now').mockReturnValue(Date.now() + ms);

describe.each(RESOURCES)('%s', (_, watch) => {
  async function loaded(setting?, options?, start = LIST) {
    const app = liveApp(FILES, setting);
    const query = signal(start);
    const resource = watch(query, options);
    expect(resource.status()).toBe('loading');
    await stable();
    expect([resource.shown(), resource.status(), app.asked()]).toEqual([ROWS, 'resolved', ALL]);
    return { ...app, query, resource, rows: resource.shown() };
  }

  it('sorts without a request, and keeps the rows meanwhile and their objects after', async () => {
    const { query, resource, rows, asked } = await loaded();
    query.set({ ...LIST, orderBy: 'n ~DESC' });
    expect([resource.isPrevious(), resource.status()]).toEqual([true, 'loading']);
    expect(resource.shown()).toBe(rows);
    await stable();
    expect([resource.isPrevious(), asked()]).toEqual([false, []]);
    expect(resource.shown()[0]).toBe(rows[1]);
    query.set({ ...LIST });
    expect([resource.shown(), resource.isLoading()]).toEqual([ROWS, false]);
    expect(resource.shown()[0]).toBe(rows[0]);
  });

  it('follows no link again for a sort or a search, but for a variable that a cell reads', async () => {
    const fields = { n: '-> [@.n * $times]', whole: '->' };
    const { files } = liveApp(FILES);
    const change = signal({ vars: { times: 1, least: 0 } });
    const resource = watch(() => ({ ...LIST, fields, where: '@.n > $least', ...change() }));
    const after = async (next) => {
      change.set(next);
      await stable();
      return [resource.shown().map(({ n, whole }) => [n, whole.n]), resource.progress().loaded];
    };
    await stable();
    resource.shown()[1].whole.n = 'changed';
    expect(await after({ vars: { times: 1, least: 1 }, orderBy: 'n' })).toEqual([[[2, 2]], 1]);
    expect(await after({ vars: { times: 5, least: 5 } })).toEqual([[[10, 2]], 3]);
    await after({ vars: { times: 5, least: 6 } });
    files['/b'] = { n: 3 };
    TestBed.inject(WizardQueryCache).invalidate('/b');
    await stable();
    expect(resource.shown()).toEqual([{ n: 15, whole: { n: 3 } }]);
  });

  it('behaves as ever in an app that names none of this', async () => {
    const { query, resource, asked } = await loaded({ options: {}, cache: null });
    query.set({ ...LIST });
    expect(resource.shown()).toEqual([]);
    await stable();
    expect(asked()).toEqual(ALL);
  });

  it('gives an equal query a copy at once, which no change to the first has touched', async () => {
    const { rows, asked } = await loaded();
    rows[0].n = 'changed';
    const onProgress = jest.fn();
    const second = watch(() => ({ fields: LIST.fields, rows: '[*]', in: '/list' }), { onProgress });
    expect([second.shown(), second.status()]).toEqual([ROWS, 'resolved']);
    await stable();
    expect([asked(), onProgress.mock.calls]).toEqual([[], []]);
  });

  it('tells queries apart by their functions, data, options and context', async () => {
    await loaded();
    const token = new HttpContextToken(() => 0);
    const context = (n) => ({ context: new HttpContext().set(token, n) });
    const [f, data] = [() => 1, ['/a']];
    const variants = () => [
      [LIST, context(1)],
      [LIST, { functions: { f } }],
      [{ ...LIST, data }],
      [{ ...LIST, vars: { at: new Date(5) } }],
    ];
    const areKnown = (all) =>
      all.map(([query, options]) => !watch(() => query, options).isLoading());
    expect(areKnown(variants())).toEqual([false, false, false, false]);
    await stable();
    expect(areKnown(variants())).toEqual([true, true, true, true]);
    expect(
      areKnown([
        [LIST, context(2)],
        [LIST, { functions: { f: () => 1 } }],
        [{ ...LIST, data: ['/a'] }],
        [{ ...LIST, vars: { at: new Date(6) } }],
        [LIST, { cache: false }],
      ]),
    ).toEqual([false, false, false, false, false]);
  });

  it('shows a stale result, and refreshes behind it', async () => {
    const { files, asked } = await loaded();
    files['/b'] = { n: 3 };
    later(60_000);
    const second = watch(() => LIST);
    const [first] = second.shown();
    expect([second.shown(), second.status()]).toEqual([ROWS, 'reloading']);
    await stable();
    expect([second.shown(), asked()]).toEqual([[{ n: 1 }, { n: 3 }], ALL]);
    expect(second.shown()[0]).toBe(first);
  });

  it('does not run again for a fresh, equal query, but for a stale one', async () => {
    const { query, resource, rows, asked } = await loaded();
    query.set({ ...LIST });
    expect(resource.isLoading()).toBe(false);
    await stable();
    later(60_000);
    query.set({ ...LIST });
    await stable();
    expect(asked()).toEqual(ALL);
    expect(resource.shown()).toBe(rows);
  });

  it.each([
    ['a skipped link', { ...LIST, onError: 'skip' }, { '/b': 500 }],
    ['a POST', { ...LIST, method: 'POST' }, {}],
  ])('keeps no result that %s took part in', async (_name, query, files) => {
    liveApp({ ...FILES, ...files });
    watch(() => query);
    await stable();
    expect(watch(() => query).status()).toBe('loading');
  });

  it('asks for all again at reload(), and touches nothing that is the same', async () => {
    const { resource, rows, asked } = await loaded();
    resource.reload();
    expect(resource.status()).toBe('reloading');
    await stable();
    expect(asked()).toEqual(ALL);
    expect(resource.shown()).toBe(rows);
  });

  it('does not go back to a result that a reload has outdated', async () => {
    const { resource, query, files } = await loaded();
    query.set({ ...LIST, limit: 5 });
    files['/a'] = { n: 0 };
    resource.reload();
    await stable();
    query.set(LIST);
    await stable();
    expect(resource.shown()).toEqual([{ n: 0 }, { n: 2 }]);
  });

  it('refreshes when its own documents are invalidated, and asks for those alone', async () => {
    const { resource, files, asked } = await loaded();
    const cache = TestBed.inject(WizardQueryCache);
    cache.invalidate('/other');
    expect(resource.isLoading()).toBe(false);
    files['/b'] = { n: 3 };
    cache.invalidate('/b');
    await stable();
    expect([resource.shown(), asked()]).toEqual([[{ n: 1 }, { n: 3 }], ['/b']]);
  });

  it('keeps its rows beside the error of a refresh, and tries only that link again', async () => {
    const { resource, rows, files, asked } = await loaded();
    files['/b'] = 500;
    TestBed.inject(WizardQueryCache).invalidate('/b');
    await stable();
    expect([resource.status(), resource.error().status]).toEqual(['error', 500]);
    expect(resource.shown()).toBe(rows);
    files['/b'] = { n: 2 };
    resource.retry();
    await stable();
    expect([resource.status(), resource.shown(), asked()]).toEqual([
      'resolved',
      ROWS,
      ['/b', '/b'],
    ]);
  });

  it('gives skipped links as errors, until retry() has got them', async () => {
    const { files, asked } = liveApp({ ...FILES, '/b': 500 });
    const resource = watch(() => ({ ...LIST, onError: 'skip' }));
    await stable();
    expect([resource.errors().map(({ status }) => status), asked()]).toEqual([[500], ALL]);
    files['/b'] = { n: 2 };
    resource.retry();
    await stable();
    expect([resource.shown(), resource.errors(), asked()]).toEqual([ROWS, [], ['/b']]);
  });

  it.each([401, 403])('shows nothing after a %i, not even for another query', async (status) => {
    const { resource, query, files } = await loaded();
    query.set({ ...LIST, limit: 5 });
    await stable();
    files['/list'] = status;
    resource.reload();
    await stable();
    expect([resource.shown(), watch(() => LIST).shown()]).toEqual([[], []]);
  });

  it.each([{ ...LIST, in: '/none' }, undefined])(
    'drops the rows for the query %j',
    async (changed) => {
      const { resource, query } = await loaded();
      query.set(changed);
      await stable();
      expect([resource.shown(), resource.isPrevious(), resource.status()]).toEqual([
        [],
        false,
        changed ? 'error' : 'idle',
      ]);
    },
  );

  it.each([{}, { cache: false }])('shows nothing of another user, under %j', async (options) => {
    const { resource, user, files, asked } = await loaded({}, options);
    files['/a'] = { n: 'second' };
    user.set('second');
    expect([resource.shown(), resource.status()]).toEqual([[], 'loading']);
    await stable();
    expect([resource.shown()[0], asked()]).toEqual([{ n: 'second' }, ALL]);
  });

  it('notices at a delivery that a scope without a signal has changed', async () => {
    let name = 'first';
    const signIn = (request, next) => {
      if (request.url === '/b') name = 'second';
      return next(request);
    };
    const { asked } = liveApp(FILES, { cache: { scope: () => name }, interceptors: [signIn] });
    const resource = watch(() => LIST);
    await stable();
    await stable();
    expect([resource.shown(), resource.error(), asked()]).toEqual([
      ROWS,
      undefined,
      [...ALL, ...ALL],
    ]);
  });

  it('shows nothing but the error once the scope cannot be read', async () => {
    const me = signal({ id: 1 });
    const { resource } = await loaded({ cache: { scope: () => me().id } });
    me.set(null);
    expect(resource.shown()).toEqual([]);
    await stable();
    expect(resource.error().message).toContain('"scope" of withCache threw');
    me.set({ id: 2 });
    await stable();
    expect(resource.shown()).toEqual(ROWS);
  });

  it('does not show a result again whose document is gone', async () => {
    const { files } = await loaded();
    delete files['/list'];
    TestBed.inject(WizardQueryCache).invalidate('/list');
    await stable();
    expect(watch(() => LIST).shown()).toEqual([]);
  });

  it('asks anew at retry() when what came was no good', async () => {
    const { files } = liveApp({ ...FILES, '/b': { n: 'busy' } });
    const row = z.object({ n: z.number() });
    const resource = watch(() => ({ ...LIST, schema: row }));
    await stable();
    expect(resource.error().code).toBe('schema');
    Object.assign(files, FILES);
    resource.retry();
    await stable();
    expect(resource.shown()).toEqual(ROWS);
  });

  it('gets to a value though invalidations come faster than answers, and then to the last', async () => {
    const slow = (request, next) => next(request).pipe(delay(20));
    const { resource, files } = await loaded({ interceptors: [slow] });
    let n = 10;
    await until(() => {
      files['/a'] = { n: ++n };
      TestBed.inject(WizardQueryCache).invalidate('/a');
      TestBed.tick();
      return resource.shown()[0].n > 10;
    });
    await until(() => resource.shown()[0].n === n && !resource.isLoading());
  });

  it('gives the count of items, also from the cache', async () => {
    liveApp({
      '/a': new HttpResponse({ body: [1], headers: new HttpHeaders({ 'x-total': '5000' }) }),
    });
    const query = { in: '/a', rows: '', itemCount: { header: 'x-total' } };
    const first = watch(() => query);
    await stable();
    expect([first.itemCount(), watch(() => query).itemCount()]).toEqual([5000, 5000]);
  });

  describe('with refreshInterval', () => {
    it('goes by the age of what the cache gave', async () => {
      const { files } = await loaded();
      files['/a'] = { n: 0 };
      later(40_000);
      const [same, other] = [LIST, { ...LIST, limit: 5 }].map((query) =>
        watch(() => query, { refreshInterval: 30_000 }),
      );
      await until(() => same.shown()[0].n === 0 && other.shown()[0]?.n === 0);
    });

    it('waits as long as the server asks, and keeps its error through a poll', async () => {
      const { resource, files, asked } = await loaded({}, { refreshInterval: 50 });
      files['/list'] = new HttpResponse({
        status: 429,
        headers: new HttpHeaders({ 'retry-after': '120' }),
      });
      await until(() => resource.status() === 'error');
      asked();
      await new Promise((resolve) => setTimeout(resolve, 200));
      expect(asked()).toEqual([]);
      window.dispatchEvent(new Event('online'));
      expect([resource.status(), resource.error().retryAfter]).toEqual(['reloading', 120_000]);
    });

    it('asks anew, is stable in between, and ends with its injector', async () => {
      const { resource, files, asked } = await loaded({}, { refreshInterval: 100 });
      files['/a'] = { n: 0 };
      await until(() => resource.shown()[0].n === 0);
      TestBed.resetTestingModule();
      asked();
      await new Promise((resolve) => setTimeout(resolve, 200));
      expect(asked()).toEqual([]);
    });

    it.each([
      [document, 'visibilityState', 'hidden', document, 'visibilitychange'],
      [navigator, 'onLine', false, window, 'online'],
    ])(
      'rests while %p has %s %p, and runs on return',
      async (holder, name, value, target, event) => {
        const away = jest.spyOn(holder, name, 'get').mockReturnValue(value);
        const { resource, asked } = await loaded({}, { refreshInterval: 5 });
        await new Promise((resolve) => setTimeout(resolve, 50));
        expect(asked()).toEqual([]);
        away.mockRestore();
        target.dispatchEvent(new Event(event));
        expect(resource.isLoading()).toBe(true);
      },
    );
  });

  it('recovers on reconnecting', async () => {
    let isOffline = false;
    const line = (request, next) =>
      isOffline ? throwError(() => new HttpErrorResponse({ status: 0 })) : next(request);
    const { resource, files } = await loaded({ interceptors: [line] });
    isOffline = true;
    resource.reload();
    await stable();
    expect([resource.shown(), resource.error().code]).toEqual([ROWS, 'network']);
    [isOffline, files['/a']] = [false, { n: 0 }];
    window.dispatchEvent(new Event('online'));
    await stable();
    expect([resource.shown()[0], resource.error()]).toEqual([{ n: 0 }, undefined]);
  });

  it('warns once when reload() keeps cancelling', async () => {
    liveApp(FILES, { interceptors: [() => NEVER] });
    const warn = jest.spyOn(console, 'warn').mockImplementation();
    const resource = watch(() => LIST);
    for (let n = 0; n < 5; n++) {
      TestBed.tick();
      resource.reload();
    }
    expect(warn.mock.calls).toEqual([[expect.stringContaining('refreshInterval')]]);
  });
});

it('is a Resource, with a default value', async () => {
  const { files } = liveApp(FILES, { options: {} });
  const resource = create(() =>
    queryResource(() => ({ in: '/a', path: 'n' }), { defaultValue: 0 }),
  );
  const state = () => [resource.value(), resource.hasValue(), resource.snapshot()];
  expect(state()).toEqual([0, true, { status: 'loading', value: 0 }]);
  await stable();
  expect(state()).toEqual([1, true, { status: 'resolved', value: 1 }]);
  files['/a'] = 500;
  resource.reload();
  await stable();
  expect(state()).toEqual([0, false, { status: 'error', error: resource.error() }]);
});

describe('an endless list', () => {
  const PAGES = { '/p': [1, 2], '/p?n=2': [3, 4], '/p?n=3': [5, 6], '/p?n=4': [7] };
  const query = { in: '/p', next: { page: 'n' }, rows: '' };
  const watch = (source = () => query) => create(() => rowsResource(source, { batch: 2 }));
  const more = (resource) => (resource.loadMore(), stable());

  it.each([
    [null, 500],
    [{}, 500],
    [null, '[5,'],
  ])('with the cache %j goes on at a page that was %j', async (cache, failure) => {
    const { files, asked } = liveApp({ ...PAGES, '/p?n=3': failure }, { cache, options: {} });
    const resource = watch();
    await stable();
    // Also after a refresh.
    resource.retry();
    await stable();
    asked();
    await more(resource);
    await more(resource);
    expect([resource.rows(), resource.status(), asked().length]).toEqual([
      [1, 2, 3, 4],
      'error',
      2,
    ]);
    resource.retry();
    await stable();
    expect([resource.rows(), resource.status()]).toEqual([[1, 2, 3, 4], 'error']);
    Object.assign(files, PAGES);
    resource.retry();
    await stable();
    expect([resource.rows(), asked()]).toEqual([
      [1, 2, 3, 4, 5, 6],
      ['/p?n=3', '/p?n=3'],
    ]);
    await more(resource);
    expect(resource.rows()).toHaveLength(7);
  });

  it('reloads as many rows as were shown, and comes back with them', async () => {
    const { files, asked } = liveApp(PAGES);
    const resource = watch();
    await stable();
    await more(resource);
    files['/p?n=2'] = [3, 0];
    resource.reload();
    await stable();
    expect([resource.rows(), asked().length]).toEqual([[1, 2, 3, 0], 4]);
    const back = watch();
    expect([back.rows(), back.hasMore()]).toEqual([[1, 2, 3, 0], true]);
    await more(back);
    expect([back.rows(), asked()]).toEqual([[1, 2, 3, 0, 5, 6], ['/p?n=3']]);
  });

  it('still brings the batch that was asked for when an invalidation comes between', async () => {
    liveApp(PAGES);
    const resource = watch();
    await stable();
    resource.loadMore();
    TestBed.inject(WizardQueryCache).invalidate();
    await stable();
    expect(resource.rows()).toEqual([1, 2, 3, 4]);
  });

  it('starts a failed refresh anew, and keeps nothing stale of it', async () => {
    const { files } = liveApp(PAGES);
    const resource = watch();
    await stable();
    await more(resource);
    files['/p?n=2'] = 500;
    resource.reload();
    await stable();
    later(60_000);
    Object.assign(files, PAGES, { '/p': [0, 2] });
    resource.retry();
    await stable();
    expect(resource.rows()).toEqual([0, 2, 3, 4]);
  });

  it('shows none of its rows again after a 401', async () => {
    const { files } = liveApp(PAGES);
    const resource = watch();
    await stable();
    for (const url of Object.keys(PAGES)) files[url] = 401;
    await more(resource);
    const back = watch();
    expect([resource.rows(), back.rows()]).toEqual([[], []]);
    await stable();
    expect([back.rows(), back.error().status]).toEqual([[], 401]);
  });

  it('does not try again with the pages of another user', async () => {
    const { files, user } = liveApp({ ...PAGES, '/p?n=2': 500 });
    const resource = watch();
    await stable();
    await more(resource);
    files['/p'] = [8, 9];
    user.set('second');
    resource.retry();
    await stable();
    expect(resource.rows()).toEqual([8, 9]);
  });
});

describe('the cache', () => {
  const select = (injector, ...args) =>
    firstValueFrom(injector.get(WizardQueryService).run(...args));

  it('is kept by a route, and shared unless that has its own HttpClient', async () => {
    const { asked } = liveApp(FILES);
    const root = TestBed.inject(EnvironmentInjector);
    const [plain, own] = [[], provideHttpClient()].map((client) =>
      createEnvironmentInjector([client, provideWizardQuery({ timeout: 900 })], root),
    );
    expect(own.get(HttpClient)).not.toBe(root.get(HttpClient));
    for (const injector of [root, plain, own, own]) await select(injector, { in: '/a' });
    expect(asked()).toEqual(['/a', '/a']);
  });

  it("aborts the service's runs when the scope changes", async () => {
    const { user } = liveApp(FILES, { interceptors: [() => NEVER] });
    const service = TestBed.inject(WizardQueryService);
    const outcomes = Promise.allSettled([
      firstValueFrom(service.run(LIST)),
      firstValueFrom(service.stream(LIST)),
    ]);
    user.set('second');
    expect((await outcomes).map(({ reason }) => reason.name)).toEqual(['AbortError', 'AbortError']);
  });

  it("knows an interceptor's prefix and key for a kept document too", async () => {
    const api = (request, next) =>
      next(request.clone({ url: `/api${request.url}`, setParams: { key: 'secret' } }));
    const { asked } = liveApp(
      { '/api/list?key=secret': ['a', '/api/none?key=secret'], '/api/a?key=secret': { n: 1 } },
      { interceptors: [api] },
    );
    await select(TestBed.inject(EnvironmentInjector), { in: '/list' });
    const { value, errors } = await select(TestBed.inject(EnvironmentInjector), {
      ...LIST,
      onError: 'skip',
    });
    expect([value[0], errors[0].url]).toEqual([{ n: 1 }, 'http://localhost/api/none']);
    asked();
    TestBed.inject(WizardQueryCache).invalidate('/a');
    await select(TestBed.inject(EnvironmentInjector), { ...LIST, limit: 1 });
    expect(asked()).toContain('/api/a?key=secret');
  });

  it('refuses one made by hand, a missing scope, and one that is an object', async () => {
    const { user } = liveApp(FILES);
    const root = TestBed.inject(EnvironmentInjector);
    await expect(select(root, LIST, { cache: createCache() })).rejects.toThrow('withCache');
    expect(() => withCache({})).toThrow('() => null');
    user.set({ id: 1 });
    await expect(select(root, LIST)).rejects.toThrow('"scope"');
    user.set(null);
  });
});

it("the directive follows the app's setting, and emits a kept result", async () => {
  @Component({
    imports: [WizardQueryDirective],
    template:
      '<p [wizardQuery]="query()" #q="wizardQuery" (onQueryResult)="heard.push($event)">{{ q.result() }}</p>',
  })
  class Host {
    query = signal({ in: '/a', path: 'n' });
    heard = [];
  }
  const { user } = liveApp(FILES);
  const first = TestBed.createComponent(Host);
  await stable();
  first.componentInstance.query.set({ in: '/b', path: 'n' });
  first.detectChanges();
  expect(first.nativeElement.textContent).toBe('1');
  const second = TestBed.createComponent(Host);
  second.detectChanges();
  expect(second.nativeElement.textContent).toBe('1');
  await stable();
  expect([first, second].map(({ componentInstance }) => componentInstance.heard)).toEqual([
    [1, 2],
    [1],
  ]);
  user.set('second');
  await stable();
  expect(second.componentInstance.heard).toEqual([1, undefined, 1]);
});
