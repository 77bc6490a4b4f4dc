import { Directive, Injector, inject, input, output, type Signal } from '@angular/core';
import type { Progress, Untyped, WizardQueryError } from 'wizard-query/core';
import { asReadType } from './query-input';
import { watchQuery } from './query-resource';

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

  private readonly resource = watchQuery(
    this.wizardQuery,
    inject(Injector),
    {},
    {
      idle: () => this.onQueryResult.emit(undefined),
      progress: (progress) => this.onQueryProgress.emit(progress),
      error: (error) => this.onQueryError.emit(error),
      result: ({ value, errors }) => {
        this.onQueryResult.emit(value);
        for (const error of errors) this.onQueryError.emit(error);
      },
    },
  );

  readonly result: Signal<Untyped> = this.resource.value;
  readonly error: Signal<WizardQueryError | undefined> = this.resource.error;
  /** The result's warnings, and a line for each skipped link. */
  readonly warnings: Signal<readonly string[]> = this.resource.warnings;
  readonly isLoading: Signal<boolean> = this.resource.isLoading;
}
