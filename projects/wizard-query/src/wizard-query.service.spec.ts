import { HttpEventType } from '@angular/common/http';
import { TestBed } from '@angular/core/testing';
import { firstValueFrom, lastValueFrom, toArray } from 'rxjs';
import { WizardQueryService, provideWizardQuery } from 'wizard-query';
import { answer, setUpApp, settle } from '../spec-support/angular-helpers';
import { rejectionOf } from '../spec-support/helpers';

const service = () => TestBed.inject(WizardQueryService);
const chain = { in: 'data/list.json', join: { '': { in: '', path: 'n' } } };

it('is cold, sends the first URL as written, emits once and completes', async () => {
  const http = setUpApp();
  const titles = service().select('books.book', 'books.xml');
  http.expectNone('books.xml');
  const emissions = lastValueFrom(titles.pipe(toArray()));
  expect((await answer('books.xml', '<books><book>A</book></books>')).responseType).toBe(
    'arraybuffer',
  );
  expect(await emissions).toEqual(['A']);
});

it('keeps same-origin links root-relative, and the token from other origins', async () => {
  setUpApp(provideWizardQuery({ headers: { 'x-key': 'k' } }));
  const result = firstValueFrom(service().chainSelect(chain));
  await answer('data/list.json', ['a.json', 'http://other.test/b.json']);
  expect((await answer('/data/a.json', { n: 1 })).headers.keys().sort()).toEqual([
    'authorization',
    'x-key',
  ]);
  expect((await answer('http://other.test/b.json', { n: 2 })).headers.keys()).toEqual([]);
  expect(await result).toEqual([1, 2]);
});

it('applies SERVICE_PATH and the clause in arraySelect', async () => {
  setUpApp();
  service().SERVICE_PATH = '/api/';
  const result = firstValueFrom(
    service().arraySelect(
      [
        { in: 'a', path: 'x' },
        { in: 'a', path: 'y' },
      ],
      (_node, key, value) => key + value,
    ),
  );
  await answer('/api/a', { x: 1, y: 2 });
  expect(await result).toEqual({ a: { x: 'x1', y: 'y2' } });
});

it('puts every failure in the Observable', async () => {
  setUpApp();
  const failure = async (observable, ...response) => {
    const error = rejectionOf(firstValueFrom(observable));
    if (response.length > 0) await answer('/a.json', ...response);
    return (await error).code;
  };
  expect(await failure(service().select('a[', '/a.json'))).toBe('syntax');
  expect(await failure(service().arraySelect(null, () => 1))).toBe('invalid-query');
  expect(
    await failure(service().select('a', '/a.json'), '', { status: 404, statusText: 'Not Found' }),
  ).toBe('http');
  expect(await failure(service().select('a', '/a.json'), '{"a"')).toBe('parse');
  expect(
    await failure(
      service().select('a', '/a.json', false, () => JSON.parse('')),
      { a: 1 },
    ),
  ).toBe('handler');
});

it('shares a request, but not its result, and cancels it when the last caller leaves', async () => {
  const http = setUpApp();
  const [first, second] = [1, 2].map(() => firstValueFrom(service().select('', '/a')));
  service().select('', '/a').subscribe().unsubscribe();
  await answer('/a', { n: 1 });
  expect(await first).toEqual(await second);
  expect(await first).not.toBe(await second);

  const subscription = service().select('', '/a').subscribe();
  const request = http.expectOne('/a');
  subscription.unsubscribe();
  expect(request.cancelled).toBe(true);
});

it('stops a download that passes the size limit', async () => {
  const http = setUpApp(provideWizardQuery({ limits: { bytes: 10 } }));
  const error = rejectionOf(firstValueFrom(service().run({ in: '/a' })));
  const request = http.expectOne('/a');
  request.event({ type: HttpEventType.DownloadProgress, loaded: 11 });
  expect((await error).code).toBe('limit');
  expect(request.cancelled).toBe(true);
});

it('logs skipped links when it gives only a value', async () => {
  setUpApp();
  const warn = jest.spyOn(console, 'warn').mockImplementation();
  service()
    .chainSelect({ ...chain, onError: 'skip' })
    .subscribe();
  await answer('data/list.json', ['mailto:a']);
  await settle();
  expect(warn.mock.calls).toEqual([[expect.stringContaining('mailto:a')]]);
  warn.mockRestore();
});
