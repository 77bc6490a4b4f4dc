// What happens amid a run, or between two.
import { HttpErrorResponse } from '@angular/common/http';
import { EnvironmentInjector, createEnvironmentInjector, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { Subject, delay, switchMap, throwError } from 'rxjs';
import { WizardQueryCache, rowsResource } from 'wizard-query';
import { RESOURCES, create, liveApp, stable } from '../../spec-support/live-app';

const invalidate = (which?) => TestBed.inject(WizardQueryCache).invalidate(which);
const childInjector = () => createEnvironmentInjector([], TestBed.inject(EnvironmentInjector));
const settled = async () => (await stable(), await stable());
const LIST = { in: '/list', rows: '' };

afterEach(() => jest.restoreAllMocks());

describe.each(RESOURCES)('%s', (_, watch) => {
  it('does not keep the cell of a link that failed beyond the limit', async () => {
    const slowFirst = (request, next) =>
      next(request).pipe(delay(request.url.endsWith('/a') ? 20 : 0));
    let isDown = true;
    const outage = (request, next) =>
      isDown && request.url.endsWith('/b')
        ? throwError(() => new HttpErrorResponse({ status: 0 }))
        : next(request);
    liveApp(
      { '/list': ['/a', '/b'], '/a': { n: 1 }, '/b': { n: 2 } },
      { interceptors: [outage, slowFirst] },
    );
    const picking = signal({ where: '@.n != 0', limit: 1 });
    const resource = watch(() => ({
      ...LIST,
      fields: { n: '-> n' },
      onError: 'skip',
      ...picking(),
    }));
    await stable();
    isDown = false;
    picking.set({});
    await stable();
    expect(resource.shown()).toEqual([{ n: 1 }, { n: 2 }]);
  });

  it('hears an invalidation by the URL that its request in flight will answer under', async () => {
    let [version, answer] = [1, undefined];
    const transport = async () => {
      const body = `[${version}]`;
      if (version === 1) await new Promise((resolve) => (answer = resolve));
      return { status: 200, body, url: 'https://example.com/users/7' };
    };
    liveApp({}, { options: { transport } });
    const resource = watch(() => ({ in: 'https://example.com/me', rows: '' }));
    TestBed.tick();
    while (!answer) await new Promise(setTimeout);
    version = 2;
    invalidate('https://example.com/users/7');
    answer();
    await settled();
    expect(resource.shown()).toEqual([2]);
  });

  it('takes a new count from a document that a query without one had fetched', async () => {
    let count = '20';
    const transport = async () => ({ status: 200, body: '[1]', headers: { 'x-count': count } });
    liveApp({}, { options: { transport } });
    const plain = { in: 'https://example.com/list', rows: '' };
    const [counted, injector] = [{ ...plain, itemCount: { header: 'x-count' } }, childInjector()];
    watch(() => plain);
    await stable();
    watch(() => counted, { injector });
    await stable();
    injector.destroy();
    count = '21';
    invalidate();
    await stable();
    const resource = watch(() => counted);
    await stable();
    expect(resource.itemCount()).toBe(21);
  });

  it('can be reloaded once its injector is destroyed', async () => {
    const { asked } = liveApp({ '/list': [1] }, { options: {}, cache: null });
    const injector = childInjector();
    const resource = watch(() => LIST, { injector });
    await stable();
    injector.destroy();
    resource.reload();
    await stable();
    expect(asked()).toEqual(['/list']);
  });

  it('is refreshed though the query function of another throws', async () => {
    const { files } = liveApp({ '/list': [1] });
    const [isBroken, injector] = [signal(false), childInjector()];
    watch(() => (isBroken() ? JSON.parse('') : LIST), { injector });
    const resource = watch(() => ({ ...LIST, limit: 5 }));
    await stable();
    isBroken.set(true);
    files['/list'] = [2];
    invalidate();
    injector.destroy();
    await stable();
    expect(resource.shown()).toEqual([2]);
  });

  it('recovers when the network came back while its request was failing', async () => {
    const failing = new Subject();
    let isOffline = true;
    const line = (request, next) =>
      isOffline
        ? failing.pipe(switchMap(() => throwError(() => new HttpErrorResponse({ status: 0 }))))
        : next(request);
    liveApp({ '/list': [1] }, { interceptors: [line] });
    const resource = watch(() => LIST);
    TestBed.tick();
    while (!failing.observed) await new Promise(setTimeout);
    isOffline = false;
    window.dispatchEvent(new Event('online'));
    failing.next(0);
    await settled();
    expect([resource.shown(), resource.status()]).toEqual([[1], 'resolved']);
  });
});

it('does not try again on pages that were invalidated meanwhile', async () => {
  const { files } = liveApp({ '/1': { r: ['old'], next: '/2' } });
  const resource = create(() => rowsResource(() => ({ in: '/1', rows: 'r', next: 'next' })));
  await stable();
  Object.assign(files, { '/1': { r: ['new'], next: '/2' }, '/2': { r: ['b'] } });
  resource.retry();
  invalidate();
  await stable();
  expect(resource.rows()).toEqual(['new', 'b']);
});

it('does not read a list on with cells that have gone stale', async () => {
  const { files } = liveApp({ '/list': ['/a', '/b'], '/a': { n: 1 }, '/b': { n: 'old' } });
  const limit = signal(10);
  const query = () => ({ ...LIST, fields: { n: '-> n' }, limit: limit() });
  const resource = create(() => rowsResource(query, { batch: 1 }));
  await stable();
  resource.loadMore();
  await stable();
  limit.set(20);
  await stable();
  files['/b'] = { n: 'new' };
  jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 3_600_000);
  resource.loadMore();
  await stable();
  expect(resource.rows()).toEqual([{ n: 1 }, { n: 'new' }]);
});

describe('rowsResource without keepPrevious or a cache', () => {
  it('drops its rows when a poll is refused', async () => {
    const { files } = liveApp({ '/list': [1] }, { options: {}, cache: null });
    const resource = create(() => rowsResource(() => LIST, { refreshInterval: 10 }));
    await stable();
    expect(resource.rows()).toEqual([1]);
    files['/list'] = 401;
    while (!resource.error()) await new Promise(setTimeout);
    expect(resource.rows()).toEqual([]);
  });

  it('tries a scroll again from its start, since the server may have counted the lost page', async () => {
    let [left, requests] = [[], 0];
    const transport = async ({ url }) => {
      if (!url.includes('id=')) left = [1, 2, 3, 4];
      const body = JSON.stringify({ id: 's', r: left.splice(0, 1) });
      return { status: ++requests === 3 ? 502 : 200, body };
    };
    liveApp({}, { options: { transport }, cache: null });
    const query = { in: 'https://example.com/a', next: { cursor: 'id', path: 'id' }, rows: 'r' };
    const resource = create(() => rowsResource(() => query));
    await stable();
    expect(resource.error().status).toBe(502);
    resource.retry();
    await stable();
    expect(resource.rows()).toEqual([1, 2, 3, 4]);
  });
});
