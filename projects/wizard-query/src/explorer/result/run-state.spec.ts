import { provideZonelessChangeDetection } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { provideWizardQueryTesting } from 'wizard-query/testing';
import { settle } from '../../../spec-support/angular-helpers';
import { DraftState } from '../draft/draft-state';
import { Session } from '../source/session';
import { PREVIEW_ROWS, RunState } from './run-state';

it('gives out a whole result, and never a preview', async () => {
  const all = [...Array(PREVIEW_ROWS + 5).keys()];
  TestBed.configureTestingModule({
    providers: [
      provideZonelessChangeDetection(),
      provideWizardQueryTesting({ '/a': all }),
      DraftState,
      RunState,
      Session,
    ],
  });
  const run = TestBed.inject(RunState);
  const results = [];
  run.results.subscribe((value) => results.push(value));
  async function reach(extent) {
    TestBed.tick();
    while (run.result()?.extent !== extent) await settle();
  }

  TestBed.inject(DraftState).set({ in: '/a', rows: '' });
  await reach('preview');
  expect([run.result().value, results]).toEqual([all.slice(0, PREVIEW_ROWS), []]);
  run.whenWhole();
  await reach('whole');
  expect(results).toEqual([all]);
});
