import { Injectable, inject, isDevMode } from '@angular/core';
import { defer, finalize, map, mergeMap, type Observable } from 'rxjs';
import {
  ɵisList,
  type AnyQuery,
  type PathQuery,
  type Query,
  type QueryResult,
  type ResultOf,
  type RowOf,
  type RowsQuery,
  type Untyped,
  type ɵExact,
  type ɵInferred,
  type ɵPlainQuery,
} from 'wizard-query/core';
import type { Outcome } from './live/shown';
import type { WizardQueryOptions } from './options';
import { QueryRunner } from './query-runner';

type Notes = Pick<Outcome<unknown>, 'errors' | 'warnings'>;

/**
 * A handler: called with the object that holds a selected value, its key, the value and its source.
 *
 * @example
 * const webOnly: clauseEvaluator = (book, _key, title) => (book.category === 'WEB' ? title : undefined);
 */
export type clauseEvaluator = NonNullable<Query['handler']>;

/**
 * Runs queries through the app's `HttpClient`. Each Observable is cold, and cancels its requests on
 * unsubscribe. All but that of `stream` emit once.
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
  arraySelect<T = Untyped>(queries: readonly PathQuery[], clause?: clauseEvaluator): Observable<T> {
    return this.selectValue(
      clause && ɵisList(queries)
        ? (queries as PathQuery[]).map((query) => ({ handler: clause, ...query }))
        : queries,
    );
  }

  /** Runs a query through its links, and gives its value. */
  chainSelect<T = Untyped>(query: PathQuery<T> & { finish?: undefined }): Observable<T>;
  chainSelect<const Q extends ɵInferred, Value extends ResultOf<Q>>(
    query: ɵExact<Q>,
  ): Observable<NoInfer<Value>>;
  chainSelect<T = Untyped>(query: PathQuery<T> | RowsQuery): Observable<T>;
  chainSelect(query: PathQuery | RowsQuery): Observable<unknown> {
    return this.selectValue(query);
  }

  /** Runs a query or a list of them, and gives the value with its errors, warnings and documents. */
  run<T = Untyped>(query: ɵPlainQuery<T>, options?: WizardQueryOptions): Observable<QueryResult<T>>;
  run<const Q extends ɵInferred, Value extends ResultOf<Q>>(
    query: ɵExact<Q>,
    options?: WizardQueryOptions,
  ): Observable<QueryResult<NoInfer<Value>>>;
  run<T = Untyped>(query: AnyQuery<T>, options?: WizardQueryOptions): Observable<QueryResult<T>>;
  run(query: AnyQuery, options: WizardQueryOptions = {}): Observable<QueryResult> {
    return this.runner.run(query, withServicePath(this, options));
  }

  /** Emits each row of a query as soon as it is complete. A type argument is that of one row. */
  stream<const Q extends RowsQuery, Row extends RowOf<Q>>(
    query: ɵExact<Q>,
    options?: WizardQueryOptions,
  ): Observable<NoInfer<Row>>;
  stream<Row = Untyped>(query: RowsQuery, options?: WizardQueryOptions): Observable<Row>;
  stream(query: RowsQuery, options: WizardQueryOptions = {}): Observable<unknown> {
    return defer(() => {
      const cursor = this.runner.openRows(query, withServicePath(this, options));
      return this.runner.readRows(cursor).pipe(
        mergeMap(({ values }) => values),
        finalize(() => {
          cursor.close();
          this.log(cursor.report());
        }),
      );
    });
  }

  private selectValue<T>(query: AnyQuery<T>): Observable<T> {
    return this.run<T>(query).pipe(
      map((result) => {
        this.log(result);
        return result.value;
      }),
    );
  }

  private log(result: Notes): void {
    const notes = this.logEnabled || isDevMode() ? notesOf(result) : [];
    // eslint-disable-next-line no-console -- a bare value has no other place for them
    for (const note of notes) console.warn(`wizard-query: ${note}`);
  }
}

export function withServicePath<T extends WizardQueryOptions>(
  { SERVICE_PATH }: WizardQueryService,
  options: T,
): T {
  return { servicePath: SERVICE_PATH || undefined, ...options };
}

/** A result's skipped links and warnings, as text. */
export function notesOf({ errors = [], warnings = [] }: Partial<Notes> = {}): string[] {
  return [...errors.map(({ message }) => `Skipped a link: ${message}`), ...warnings];
}
