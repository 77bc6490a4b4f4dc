import { Directive, Injector, computed, inject, input, output, type Signal } from '@angular/core';
import type { Progress, Untyped, WizardQueryError } from 'wizard-query/core';
import { PROVIDED_PARTS } from './live/live-parts';
import { ValueWatcher } from './live/value-watcher';
import { asReadType } from './query-input';
import { notesOf } from './wizard-query.service';

/**
 * Runs a query from a template. A new query, or the end of the host, cancels the one in flight.
 *
 * @example
 * <p [wizardQuery]="query" #q="wizardQuery">{{ q.result() ?? q.error()?.message }}</p>
 */
@Directive({ selector: '[wizardQuery]', exportAs: 'wizardQuery' })
export class WizardQueryDirective {
  /** A query, a list of queries, or nothing. */
  readonly wizardQuery = input(undefined, { transform: asReadType });

  /** The query's value; `undefined` when there is no query. */
  readonly onQueryResult = output<Untyped>();
  /** A failure of the query, and each link that it skipped. */
  readonly onQueryError = output<WizardQueryError>();
  readonly onQueryProgress = output<Progress>();

  private readonly shown = new ValueWatcher<Untyped>(
    this.wizardQuery,
    inject(Injector),
    {},
    inject(PROVIDED_PARTS, { optional: true }),
    {
      progress: (progress) => this.onQueryProgress.emit(progress),
      error: (error) => this.onQueryError.emit(error),
      result: (outcome) => {
        this.onQueryResult.emit(outcome?.value);
        for (const error of outcome?.errors ?? []) this.onQueryError.emit(error);
      },
    },
  ).shown;

  readonly result: Signal<Untyped> = computed((): unknown => this.shown().outcome?.value);
  readonly error: Signal<WizardQueryError | undefined> = computed(() => this.shown().error);
  /** The result's warnings, and a line for each skipped link. */
  readonly warnings: Signal<readonly string[]> = computed(() => notesOf(this.shown().outcome));
  readonly isLoading: Signal<boolean> = computed(() => this.shown().isLoading);
}
