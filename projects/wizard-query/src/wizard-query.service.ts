import { Injectable, inject, isDevMode } from '@angular/core';
import { map, type Observable } from 'rxjs';
import { ɵisList, type Query, type QueryResult, type Untyped } from 'wizard-query/core';
import type { WizardQueryOptions } from './options';
import { QueryRunner } from './query-runner';

/**
 * A handler: called with the object that holds a selected value, its key, the value and its source.
 *
 * @example
 * const webOnly: clauseEvaluator = (book, _key, title) => (book.category === 'WEB' ? title : undefined);
 */
export type clauseEvaluator = NonNullable<Query['handler']>;

/**
 * Runs queries through the app's `HttpClient`. Each Observable is cold, emits once, completes, and
 * cancels its requests on unsubscribe.
 *
 * @example
 * readonly titles = toSignal(inject(WizardQueryService).select<string[]>('book.title', '/books.xml'));
 */
@Injectable({ providedIn: 'root' })
export class WizardQueryService {
  /** Put before each relative `in`. It overrides the provided `servicePath`. */
  SERVICE_PATH = '';
  /** Log skipped links and warnings in production too. */
  logEnabled = false;

  private readonly runner = inject(QueryRunner);

  /** Selects one or more paths from one document. */
  select<T = Untyped>(
    path: Query['path'],
    from: string,
    deepXml?: boolean,
    clause?: clauseEvaluator,
  ): Observable<T> {
    return this.selectValue({ in: from, path, deepXml, handler: clause });
  }

  /** Runs several queries, and gives an object keyed by their `in`. `clause` serves those without a handler. */
  arraySelect<T = Untyped>(queries: readonly Query[], clause?: clauseEvaluator): Observable<T> {
    return this.selectValue(
      clause && ɵisList(queries)
        ? (queries as Query[]).map((query) => ({ handler: clause, ...query }))
        : queries,
    );
  }

  /** Runs a query with its joins. */
  chainSelect<T = Untyped>(query: Query<T>): Observable<T> {
    return this.selectValue(query);
  }

  /** Runs a query or a list of them, and gives the value with its errors, warnings and documents. */
  run<T = Untyped>(
    query: Query<T> | readonly Query[],
    options: WizardQueryOptions = {},
  ): Observable<QueryResult<T>> {
    return this.runner.run(query, { servicePath: this.SERVICE_PATH || undefined, ...options });
  }

  private selectValue<T>(query: Query<T> | readonly Query[]): Observable<T> {
    return this.run(query).pipe(
      map((result) => {
        const notes = this.logEnabled || isDevMode() ? notesOf(result) : [];
        // eslint-disable-next-line no-console -- a bare value has no other place for them
        for (const note of notes) console.warn(`wizard-query: ${note}`);
        return result.value;
      }),
    );
  }
}

/** A result's skipped links and warnings, as text. */
export function notesOf({ errors, warnings }: Pick<QueryResult, 'errors' | 'warnings'>): string[] {
  return [...errors.map(({ message }) => `Skipped a link: ${message}`), ...warnings];
}
