import {
  HttpBackend,
  HttpContext,
  HttpContextToken,
  HttpHeaders,
  HttpResponse,
  provideHttpClient,
  withInterceptors,
} from '@angular/common/http';
import { provideHttpClientTesting } from '@angular/common/http/testing';
import { TestBed } from '@angular/core/testing';
import { finalize, firstValueFrom, retry, switchMap, tap, timer } from 'rxjs';
import { WizardQueryService } from 'wizard-query';
import { WizardQueryTesting, provideWizardQueryTesting } from 'wizard-query/testing';
import { answer, setUpApp } from '../../spec-support/angular-helpers';

const go = async (query, options?) =>
  (await firstValueFrom(TestBed.inject(WizardQueryService).run(query, options))).value;

/** The mock backend stands for the network, which nothing may reach. */
function app(files, ...interceptors) {
  TestBed.configureTestingModule({
    providers: [
      provideHttpClient(withInterceptors(interceptors)),
      provideHttpClientTesting(),
      provideWizardQueryTesting(files),
    ],
  });
  return TestBed.inject(WizardQueryTesting);
}
const soon = { timeout: 1000, retries: 0 };

describe('a body with a JSON content type', () => {
  const headers = { 'content-type': 'application/json' };

  it.each([
    '{"id":12345678901234567890}',
    '{"a":1}\n{"a":2}\n',
    '{ "b": 1.0, "1": 2, "b": 3 }',
    '"text"',
    'null',
    '',
  ])('is sent as it is: %j', async (body) => {
    const { requests } = app({ '/s': [] });
    await go({ in: '/s', method: 'POST', body }, { headers });
    expect(requests[0].serializeBody()).toBe(body);
  });

  it('is data to interceptors when it was given as data', async () => {
    const { requests } = app({ '/s': [] });
    await go({ in: '/s', method: 'POST', body: { q: [1] } });
    expect(requests[0].body).toEqual({ q: [1] });
  });
});

it.each([301, 302, 303, 307, 308])('a %i ends a request without an error', async (status) => {
  const [error, ended] = [jest.fn(), jest.fn()];
  const moved = new HttpResponse({ status, headers: new HttpHeaders({ location: '/b' }) });
  const testing = app({ '/a': moved, '/b': [1] }, (request, next) =>
    next(request).pipe(tap({ error }), retry(2), finalize(ended)),
  );
  expect(await go({ in: '/a', method: 'POST' })).toEqual([1]);
  expect([testing.urls, error.mock.calls, ended.mock.calls.length]).toEqual([['/a', '/b'], [], 2]);
});

describe('a test sends no real request', () => {
  it('when interceptors replace the context, at once or later', async () => {
    const OWN = new HttpContextToken(() => false);
    const context = new HttpContext().set(OWN, true);
    const { requests } = app(
      { '/a': [1] },
      (request, next) => next(request.clone({ context: new HttpContext() })),
      (request, next) => timer(1).pipe(switchMap(() => next(request.clone().clone({ context })))),
    );
    expect(await go({ in: '/a' }, soon)).toEqual([1]);
    expect(requests[0].context.get(OWN)).toBe(true);
    // The app may use it for requests of its own.
    expect([...context.keys()]).toEqual([OWN]);
  });

  it('when a spy on the backend has been restored', async () => {
    app({ '/a': [1] });
    const spy = jest.spyOn(TestBed.inject(HttpBackend), 'handle');
    await go({ in: '/a' }, soon);
    spy.mockRestore();
    expect(await go({ in: '/a' }, soon)).toEqual([1]);
  });
});

it('a spy that is set between two queries sees the second, once', async () => {
  setUpApp();
  const ask = async () => (await Promise.all([go({ in: '/a' }, soon), answer('/a', [1])]))[0];
  await ask();
  const spy = jest.spyOn(TestBed.inject(HttpBackend), 'handle');
  expect(await ask()).toEqual([1]);
  expect(spy).toHaveBeenCalledTimes(1);
});
