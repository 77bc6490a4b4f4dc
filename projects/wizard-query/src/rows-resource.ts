import { Injector, assertInInjectionContext, computed, inject, type Signal } from '@angular/core';
import {
  ɵinvalidQuery,
  type Progress,
  type RowOf,
  type RowsQuery,
  type Untyped,
  type WizardQueryError,
  type ɵExact,
  type ɵReturned,
} from 'wizard-query/core';
import { liveMembersOf, type LiveMembers } from './live/live-members';
import { RowsWatcher } from './live/rows-watcher';
import type { WizardQueryOptions } from './options';

const NO_ROWS: readonly unknown[] = [];

/**
 * The rows of a query as they arrive, as signals.
 *
 * @example
 * readonly photos: RowsResource<Photo> = rowsResource<Photo>(() => this.query(), { batch: 20 });
 */
export interface RowsResource<Row> {
  /** It grows at most once a frame. Rows that arrived stay after a failure. */
  readonly rows: Signal<readonly Row[]>;
  readonly isLoading: Signal<boolean>;
  /** Whether `loadMore` may bring more. Where only an empty page ends the paging, it may bring none. */
  readonly hasMore: Signal<boolean>;
  readonly error: Signal<WizardQueryError | undefined>;
  /** The warnings, and a line for each skipped link. */
  readonly warnings: Signal<readonly string[]>;
  readonly progress: Signal<Progress>;
  /** Fetches for one more batch. It does nothing while one is loading. */
  loadMore(): void;
  /** Starts over. The rows stay until the first new ones are there; with `keepPrevious`, until as many are. */
  reload(): void;
}

/**
 * What {@link rowsResource} gives: a {@link RowsResource} with the members for a live screen.
 *
 * @example
 * readonly photos: RowsResourceRef<Photo> = rowsResource<Photo>(() => this.query(), { batch: 20 });
 */
export interface RowsResourceRef<Row> extends RowsResource<Row>, LiveMembers {}

type Options = WizardQueryOptions & { batch?: number; injector?: Injector };

/**
 * Streams a query's rows into a signal, anew whenever the signals that it is made of change. With
 * `batch` it fetches for so many rows, and then waits for `loadMore`. A type argument is that of one row.
 *
 * @example
 * readonly photos = rowsResource(() => ({ in: '/photos', next: { page: 'p' }, rows: '[*]' }), { batch: 20 });
 */
export function rowsResource<const Q extends RowsQuery, Row extends RowOf<Q>>(
  query: () => ɵExact<Q> | null | undefined,
  options?: Options,
): RowsResourceRef<NoInfer<Row>>;
export function rowsResource<Row = Untyped, Q extends RowsQuery = RowsQuery>(
  query: () => ɵReturned<Q>,
  options?: Options,
): RowsResourceRef<Row>;
export function rowsResource(
  source: () => RowsQuery | null | undefined,
  given: Options = {},
): RowsResourceRef<unknown> {
  if (!given.injector) assertInInjectionContext(rowsResource);
  const { injector = inject(Injector), batch = Infinity, ...options } = given;
  if (!(batch >= 1) || Math.floor(batch) !== batch)
    throw ɵinvalidQuery('"batch" must be a whole number from 1 up.');
  const watcher = new RowsWatcher(source, injector, options, batch);
  const { shown } = watcher;
  return {
    ...liveMembersOf(watcher),
    rows: computed(() => shown().outcome?.value ?? NO_ROWS),
    hasMore: computed(() => shown().outcome?.hasMore ?? shown().isLoading),
    loadMore: () => watcher.loadMore(),
  };
}
