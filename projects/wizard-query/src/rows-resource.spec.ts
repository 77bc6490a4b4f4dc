import { ApplicationRef, provideZonelessChangeDetection, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { firstValueFrom, take, toArray } from 'rxjs';
import { WizardQueryService, queryResource, rowsResource } from 'wizard-query';
import { WizardQueryTesting, provideWizardQueryTesting } from 'wizard-query/testing';
import { setUpApp } from '../spec-support/angular-helpers';

const query = { in: '/p', next: { page: 'n' }, rows: '' };
const stable = () => (TestBed.tick(), TestBed.inject(ApplicationRef).whenStable());

function app(more = {}) {
  const files = { '/p': [1, 2], '/p?n=2': [3, 4], '/p?n=3': [5], ...more };
  TestBed.configureTestingModule({
    providers: [provideZonelessChangeDetection(), provideWizardQueryTesting(files)],
  });
  return TestBed.inject(WizardQueryTesting);
}
const watch = (...args) => TestBed.runInInjectionContext(() => rowsResource(...args));
const stateOf = (resource) => [
  resource.rows(),
  resource.isLoading(),
  resource.hasMore(),
  resource.error()?.status,
];

it('fetches a batch at a time, and is stable between them', async () => {
  const { requests } = app();
  const resource = watch(() => query, { batch: 2 });
  expect(stateOf(resource)).toEqual([[], true, true, undefined]);
  await stable();
  expect([stateOf(resource), requests.length]).toEqual([[[1, 2], false, true, undefined], 1]);
  resource.loadMore();
  resource.loadMore();
  await stable();
  expect([resource.rows(), requests.length, resource.progress().loaded]).toEqual([
    [1, 2, 3, 4],
    2,
    2,
  ]);
  resource.loadMore();
  await stable();
  expect(stateOf(resource)).toEqual([[1, 2, 3, 4, 5], false, false, undefined]);
});

it('knows that there is no more when the last batch is just full', async () => {
  app();
  const resource = watch(() => ({ in: '/p', rows: '' }), { batch: 2 });
  await stable();
  expect(stateOf(resource)).toEqual([[1, 2], false, false, undefined]);
});

it('keeps its rows after a failure and while it reloads, but not for another query', async () => {
  const testing = app({ '/p?n=2': 500 });
  const current = signal(query);
  const resource = watch(current);
  await stable();
  expect(stateOf(resource)).toEqual([[1, 2], false, false, 500]);
  Object.assign(testing.files, { '/p': [7], '/p?n=2': [] });
  resource.reload();
  expect(stateOf(resource)).toEqual([[1, 2], true, true, undefined]);
  await stable();
  expect(resource.rows()).toEqual([7]);
  current.set(undefined);
  expect(stateOf(resource)).toEqual([[], false, false, undefined]);
});

it('the service streams rows, and the resource takes them whole', async () => {
  app();
  const rows = TestBed.inject(WizardQueryService).stream(query);
  expect(await firstValueFrom(rows.pipe(take(3), toArray()))).toEqual([1, 2, 3]);
  const whole = TestBed.runInInjectionContext(() => queryResource(() => query));
  await stable();
  expect(whole.value()).toEqual([1, 2, 3, 4, 5]);
});

it('sends on subscribe, shares no POST, and cancels on unsubscribe', async () => {
  const http = setUpApp();
  const search = TestBed.inject(WizardQueryService).stream({
    in: '/s',
    method: 'POST',
    body: { q: 1 },
    rows: '',
  });
  const subscriptions = [search.subscribe(), search.subscribe()];
  const sent = http.match({ method: 'POST', url: '/s' });
  expect(sent.map(({ request }) => request.body)).toEqual([{ q: 1 }, { q: 1 }]);
  subscriptions.forEach((each) => each.unsubscribe());
  expect(sent.map(({ cancelled }) => cancelled)).toEqual([true, true]);
});
