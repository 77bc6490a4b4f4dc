import {
  Injector,
  assertInInjectionContext,
  computed,
  effect,
  inject,
  linkedSignal,
  signal,
  untracked,
  type Signal,
} from '@angular/core';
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
import { OCCASION, Passes, type Occasion } from './http/occasion';
import { Carried } from './hydration/carried';
import { isSameAsCarried, readResult, writeResult } from './hydration/carried-results';
import type { WizardQueryOptions } from './options';
import { Feed, IDLE, type State } from './row-feed';
import { SKIPPED } from './wizard-query.service';

/** Set by Angular's build, which drops what only a server runs from the browser's code. */
declare const ngServerMode: boolean | undefined;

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
  /** Starts over. The rows stay until the first new ones are there. */
  reload(): void;
}

type Options = WizardQueryOptions & { batch?: number; injector?: Injector };

/** What to show of a feed's state. `isFirst` while its rows have yet to replace those of another. */
function merged(shown: State, fresh: State, isFirst: boolean): State {
  const waits =
    isFirst &&
    (shown.isCarried
      ? fresh.isLoading
      : fresh.rows.length === 0 && (fresh.isLoading || fresh.error !== undefined));
  if (waits) return shown.isCarried ? shown : { ...fresh, rows: shown.rows };
  // The server's rows stay the same objects, so that a list which is tracked by identity keeps its DOM.
  const isSame =
    !isFirst ||
    (shown.isCarried && isSameAsCarried(shown.rows, fresh.rows.slice(0, shown.rows.length)));
  const kept = isSame ? shown.rows : [];
  return {
    ...fresh,
    rows:
      isSame && kept.length === fresh.rows.length
        ? kept
        : kept.concat(fresh.rows.slice(kept.length)),
  };
}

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
): RowsResource<NoInfer<Row>>;
export function rowsResource<Row = Untyped, Q extends RowsQuery = RowsQuery>(
  query: () => ɵReturned<Q>,
  options?: Options,
): RowsResource<Row>;
export function rowsResource(
  source: () => RowsQuery | null | undefined,
  given: Options = {},
): RowsResource<unknown> {
  if (!given.injector) assertInInjectionContext(rowsResource);
  const { injector = inject(Injector), batch = Infinity, ...options } = given;
  if (!(batch >= 1) || Math.floor(batch) !== batch)
    throw ɵinvalidQuery('"batch" must be a whole number from 1 up.');
  const [passes, carried] = [injector.get(Passes), injector.get(Carried)];
  const asked = { ...options, batch };
  const query = computed(source);
  const reloads = signal(0);
  const state = linkedSignal<RowsQuery | null | undefined, State>({
    source: query,
    computation: (current) => {
      const result = readResult<unknown[]>(carried, current, asked);
      if (result) return { ...IDLE, ...result, rows: result.value, isCarried: true };
      return { ...IDLE, isLoading: Boolean(current), hasMore: Boolean(current) };
    },
  });
  let feed: Feed | undefined;
  let hasRun = false;

  effect(
    (onCleanup) => {
      const [current, round] = [query(), reloads()];
      const isRerun = hasRun || round > 0;
      hasRun = true;
      if (!current) return;
      const occasion: Occasion = passes.enter(query, isRerun);
      let isFirst = true;
      const show = (fresh: State): void => {
        // The query may have changed without this effect having run again yet.
        if (query() !== current || reloads() !== round) return;
        const { rows: value, warnings, hasMore, isLoading, error } = fresh;
        if (
          typeof ngServerMode !== 'undefined' &&
          ngServerMode &&
          occasion.isInPage &&
          !isLoading &&
          !error
        )
          writeResult(carried, current, asked, {
            value,
            warnings: warnings.filter((note) => !note.startsWith(SKIPPED)),
            hasMore,
          });
        const before = state();
        state.set(merged(before, fresh, isFirst));
        isFirst &&= state() === before || (!before.isCarried && fresh.rows.length === 0);
      };
      untracked(() => {
        feed = new Feed(current, { ...options, [OCCASION]: occasion }, injector, show);
        feed.read(batch);
      });
      onCleanup(() => {
        feed?.close();
        feed = undefined;
      });
    },
    { injector },
  );

  return {
    rows: computed(() => state().rows),
    isLoading: computed(() => state().isLoading),
    hasMore: computed(() => state().hasMore),
    error: computed(() => state().error),
    warnings: computed(() => state().warnings),
    progress: computed(() => state().progress),
    loadMore: () =>
      untracked(() => {
        if (!feed || state().isLoading || !state().hasMore) return;
        state.update((shown) => ({ ...shown, isLoading: true }));
        feed.read(batch);
      }),
    reload: () =>
      untracked(() => {
        state.update(({ rows }) => ({
          ...IDLE,
          rows,
          isLoading: Boolean(query()),
          hasMore: Boolean(query()),
        }));
        passes.end();
        reloads.update((count) => count + 1);
      }),
  };
}
