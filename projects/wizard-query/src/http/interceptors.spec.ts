import {
  HttpContext,
  HttpContextToken,
  HttpErrorResponse,
  HttpResponse,
  provideHttpClient,
  withInterceptors,
  withRequestsMadeViaParent,
} from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import {
  EnvironmentInjector,
  createEnvironmentInjector,
  provideZonelessChangeDetection,
  signal,
} from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { EMPTY, catchError, firstValueFrom, map, of, retry, throwError } from 'rxjs';
import {
  WIZARD_QUERY_REQUEST,
  WizardQueryService,
  provideWizardQuery,
  queryResource,
} from 'wizard-query';
import { WizardQueryTesting, provideWizardQueryTesting } from 'wizard-query/testing';
import { addToken, answer, setUpApp, settle } from '../../spec-support/angular-helpers';
import { rejectionOf } from '../../spec-support/helpers';

const chain = (url) => ({ in: url, join: { '': { in: '', path: 'n' } } });
const go = (query, options?) =>
  firstValueFrom(TestBed.inject(WizardQueryService).run(query, options));
const below = (parent, ...providers) => createEnvironmentInjector(providers, parent);
const onBody = (change) => (request, next) =>
  next(request).pipe(
    map((event) =>
      event instanceof HttpResponse ? event.clone({ body: change(event.body) ?? null }) : event,
    ),
  );
const onError = (handle) => (request, next) => next(request).pipe(catchError(handle));

function app(files, ...interceptors) {
  TestBed.configureTestingModule({
    providers: [
      provideHttpClient(withInterceptors(interceptors)),
      provideWizardQueryTesting(files),
    ],
  });
  return TestBed.inject(WizardQueryTesting);
}

describe('under a child injector', () => {
  const viaParent = () =>
    provideHttpClient(withRequestsMadeViaParent(), withInterceptors([addToken]));

  it.each([
    ['that asks through its parent', (root) => below(root, viaParent(), provideWizardQuery())],
    ['below one that does', (root) => below(below(root, viaParent()), provideWizardQuery())],
    [
      'that asks through two',
      (root) => below(below(root, viaParent()), viaParent(), provideWizardQuery()),
    ],
  ])('%s, a second origin meets no interceptor', async (_, childOf) => {
    setUpApp();
    const service = childOf(TestBed.inject(EnvironmentInjector)).get(WizardQueryService);
    const result = firstValueFrom(service.run(chain('/list'), { credentials: 'include' }));
    const own = await answer('/list', ['http://other.test/a']);
    const other = await answer('http://other.test/a', { n: 1 });
    expect([own.headers.keys(), own.withCredentials]).toEqual([['authorization'], true]);
    expect([other.headers.keys(), other.withCredentials]).toEqual([[], false]);
    expect((await result).value).toEqual([1]);
  });

  it.each([
    [{}, ['b']],
    [{ inherit: true }, ['a', 'b']],
  ])('the options %j give the headers %j', async (options, names) => {
    setUpApp(provideWizardQuery({ headers: { a: '1' } }));
    const child = below(
      TestBed.inject(EnvironmentInjector),
      provideWizardQuery({ ...options, headers: { b: '2' } }),
    );
    child.get(WizardQueryService).run({ in: '/a' }).subscribe();
    expect((await answer('/a', {})).headers.keys()).toEqual([...names, 'authorization']);
  });
});

describe('a request in flight', () => {
  function tenants() {
    const tenant = signal('old');
    const stamp = jest.fn((request, next) =>
      next(request.clone({ setHeaders: { tenant: tenant() } })),
    );
    TestBed.configureTestingModule({
      providers: [
        provideZonelessChangeDetection(),
        provideHttpClient(withInterceptors([stamp])),
        provideHttpClientTesting(),
      ],
    });
    const resource = (read = () => undefined) =>
      TestBed.runInInjectionContext(() => queryResource(() => (read(), { in: '/a', path: 'for' })));
    async function answerAll() {
      const open = TestBed.inject(HttpTestingController)
        .match('/a')
        .filter(({ cancelled }) => !cancelled);
      for (const each of open)
        each.flush(
          Uint8Array.from(Buffer.from(`{"for":"${each.request.headers.get('tenant')}"}`)).buffer,
        );
      await settle();
      return open.length;
    }
    return { tenant, stamp, resource, answerAll };
  }

  it.each(['rerun', 'reload'])('is not joined by a %s', async (how) => {
    const { tenant, stamp, resource, answerAll } = tenants();
    const both = [1, 2].map(() => resource(how === 'rerun' ? tenant : undefined));
    TestBed.tick();
    tenant.set('new');
    if (how === 'reload') for (const each of both) each.reload();
    // In a task, as in an app: outside one, zone.js runs microtasks in mid-pass.
    await new Promise((resolve) => setTimeout(() => resolve(TestBed.tick())));
    expect(await answerAll()).toBe(1);
    expect(both.map((each) => each.value())).toEqual(['new', 'new']);
    expect(stamp).toHaveBeenCalledTimes(2);
  });

  it('is not joined by a reload that would send the very same', async () => {
    const { resource, answerAll } = tenants();
    const [first, second] = [resource(), resource()];
    TestBed.tick();
    first.reload();
    TestBed.tick();
    second.reload();
    TestBed.tick();
    expect(await answerAll()).toBe(2);
  });

  it('is joined by a later query only if the interceptors make the same of it', async () => {
    const { tenant, answerAll } = tenants();
    const results = ['old', 'new', 'old'].map(
      (name) => (tenant.set(name), go({ in: '/a', path: 'for' })),
    );
    expect(await answerAll()).toBe(2);
    expect((await Promise.all(results)).map(({ value }) => value)).toEqual(['old', 'new', 'old']);
  });
});

describe('an interceptor that handles errors', () => {
  const own = new Error('for the toast');

  it.each([
    ['rethrows', 404, () => throwError(() => own), own],
    ['swallows', 401, () => EMPTY, undefined],
  ])('and %s a %i leaves the status', async (_, status, handle, cause) => {
    const { requests } = app(
      { '/a': new HttpResponse({ status, body: { detail: 'No way' } }) },
      onError(handle),
    );
    const error = await rejectionOf(go({ in: '/a' }));
    expect([error.code, error.status, error.cause, requests.length]).toEqual([
      'http',
      status,
      cause,
      1,
    ]);
    expect(error.message).toContain('"No way"');
  });

  it('may answer in its place, or try again', async () => {
    const again = (request, next) =>
      next(request).pipe(retry({ count: 1, delay: () => of((testing.files['/b'] = [2])) }));
    const testing = app(
      {},
      onError(() => of(new HttpResponse({ body: [1] }))),
      (request, next) => (request.url === '/b' ? again(request, next) : next(request)),
    );
    expect([(await go({ in: '/a' })).value, (await go({ in: '/b' })).value]).toEqual([[1], [2]]);
  });

  it('is asked once when it refuses to send', async () => {
    const refuse = jest.fn(() => throwError(() => own));
    app({}, refuse);
    expect(await rejectionOf(go({ in: '/a' }))).toMatchObject({ code: 'handler', cause: own });
    expect(refuse).toHaveBeenCalledTimes(1);
  });
});

describe('an interceptor that reads bodies', () => {
  const upper = (body) =>
    Object.fromEntries(Object.entries(body).map(([key, value]) => [key.toUpperCase(), value]));

  it.each([
    ['unwraps', (body) => body.data, [1]],
    ['renames', upper, { DATA: [1] }],
    ['has a fallback', (body) => body.data ?? [], [1]],
    ['wraps', (body) => ({ body }), { body: { data: [1] } }],
    ['reaches in', (body) => body.data.length, 1],
  ])('and %s needs responseType', async (_, change, expected) => {
    app({ '/a': { data: [1] } }, onBody(change));
    expect((await rejectionOf(go({ in: '/a' }))).message).toContain("responseType: 'json'");
    expect((await go({ in: '/a' }, { responseType: 'json' })).value).toEqual(expected);
  });

  it('may decode the bytes itself', async () => {
    app(
      { '/a': { data: [] }, '/b': { data: { n: 1 } } },
      onBody((body) => JSON.parse(new TextDecoder().decode(body)).data),
    );
    expect([(await go({ in: '/a' })).value, (await go({ in: '/b' })).value]).toEqual([
      [],
      { n: 1 },
    ]);
  });

  it('sees parsed errors, and leaves other formats alone', async () => {
    const refresh = (request, next) =>
      next(request).pipe(
        catchError((error: HttpErrorResponse) =>
          error.error.code === 'expired'
            ? next(request.clone({ url: '/fresh' }))
            : throwError(() => error),
        ),
      );
    const files = {
      '/list': new HttpResponse({ status: 401, body: { code: 'expired' } }),
      '/fresh': { data: ['a.xml', 'b', 'c'] },
      '/a.xml': '<r><n>1</n></r>',
      '/b': '<r><n>2</n></r>',
      '/c': '{"data":{"n":12345678901234567890}}',
    };
    const { requests } = app(
      files,
      onBody((body) => body.data),
      refresh,
    );
    const { value, warnings } = await go(chain('/list'), { responseType: 'json' });
    expect(value.slice(0, 2)).toEqual(['1', '2']);
    expect(warnings.join()).toContain('lost digits');
    expect(requests.filter(({ url }) => url === '/a.xml')).toHaveLength(1);
  });

  it("can tell our requests, and gets the app's context", async () => {
    const QUIET = new HttpContextToken(() => false);
    const { requests } = app({ '/a': {} });
    const context = new HttpContext().set(QUIET, true);
    await go({ in: '/a' }, { context });
    expect([WIZARD_QUERY_REQUEST, QUIET].map((token) => requests[0].context.get(token))).toEqual([
      true,
      true,
    ]);
    expect(context.has(WIZARD_QUERY_REQUEST)).toBe(false);
  });
});

describe('an interceptor that changes URLs', () => {
  it.each([
    ['/list', '/api/v1'],
    ['list', '/api/v1/'],
  ])('puts its prefix before the links of %s once', async (url, prefix) => {
    const links = [
      'a',
      '/api/v1/b',
      'http://localhost/api/v1/c',
      ...(url === '/list' ? ['/d'] : []),
    ];
    const files = Object.fromEntries([...'abcd'].map((n) => [`/api/v1/${n}`, { n }]));
    app({ ...files, '/api/v1/list': links }, (request, next) =>
      next(request.clone({ url: prefix + request.url })),
    );
    expect((await go(chain(url))).value).toEqual([...'abcd'].slice(0, links.length));
  });

  it('has its key shown nowhere, also where the server repeats it', async () => {
    const files = {
      '/list?q=1&key=s3cret-key': ['a', 'gone', 'b?key=s3cret-key&p=2'],
      '/a?key=s3cret-key': '{"n":1,}',
      '/gone?key=s3cret-key': new HttpResponse({ status: 403, body: 's3cret-key is void' }),
    };
    app(files, (request, next) => next(request.clone({ setParams: { key: 's3cret-key' } })));
    const result = await go({ ...chain('/list?q=1'), onError: 'skip' }, { trace: true });
    expect(result.value).toEqual([1, null, null]);
    expect(result.documents.map(({ url }) => url.slice('http://localhost'.length))).toEqual([
      '/list?q=1',
      '/a',
      '/gone',
      '/b?p=2',
    ]);
    const shown = [result, result.sourceOf([0]), result.errors.map(({ message }) => message)];
    expect(JSON.stringify(shown)).not.toContain('s3cret');
  });
});
