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
import { Subscription } from 'rxjs';
import type {
  AnyQuery,
  Progress,
  QueryResult,
  ResultOf,
  Untyped,
  WizardQueryError,
  ɵExact,
  ɵInferred,
  ɵKeepsLiterals,
  ɵPlainQuery,
  ɵReturned,
} from 'wizard-query/core';
import { OCCASION, Passes } from './http/occasion';
import { Carried } from './hydration/carried';
import { isSameAsCarried, readResult, writeResult } from './hydration/carried-results';
import type { WizardQueryOptions } from './options';
import type { RunnerOptions } from './query-runner';
import { WizardQueryService, notesOf } from './wizard-query.service';

/** Set by Angular's build, which drops what only a server runs from the browser's code. */
declare const ngServerMode: boolean | undefined;

/**
 * The state of a query, as signals.
 *
 * @example
 * readonly titles: QueryResource<string[]> = queryResource(() => ({ in: this.url(), path: 'book.title' }));
 */
export interface QueryResource<T> {
  /** `undefined` until the current query has a result, and after it failed. */
  readonly value: Signal<T | undefined>;
  readonly error: Signal<WizardQueryError | undefined>;
  /** The result's warnings, and a line for each skipped link. */
  readonly warnings: Signal<readonly string[]>;
  readonly isLoading: Signal<boolean>;
  readonly progress: Signal<Progress>;
  /** Runs the query again. The value stays until the new one is there. */
  reload(): void;
}

/** Hears what becomes of each query. It is never called during change detection. */
interface Listener<T> {
  idle(): void;
  progress(progress: Progress): void;
  result(result: QueryResult<T>): void;
  error(error: WizardQueryError): void;
}

interface State<T> {
  readonly isLoading: boolean;
  readonly result?: Pick<QueryResult<T>, 'value' | 'errors' | 'warnings'>;
  /** The result is the server's, and stands in until the browser has its own. */
  readonly isCarried?: boolean;
  readonly error?: WizardQueryError;
}

type QuerySource<T> = () => AnyQuery<T> | null | undefined;
type ResourceOptions = WizardQueryOptions & { injector?: Injector };

/**
 * Runs a query whenever the signals that it is made of change, and cancels the stale one.
 * Call it in an injection context, or pass an `injector`.
 *
 * @example
 * readonly id = input.required<string>();
 * readonly user = queryResource<User>(() => ({ in: `/users/${this.id()}.json` }));
 */
export function queryResource<T = Untyped>(
  query: () => ɵPlainQuery<T> | ɵKeepsLiterals | null | undefined,
  options?: ResourceOptions,
): QueryResource<T>;
export function queryResource<const Q extends ɵInferred, Value extends ResultOf<Q>>(
  query: () => ɵExact<Q> | null | undefined,
  options?: ResourceOptions,
): QueryResource<NoInfer<Value>>;
export function queryResource<T = Untyped, Q extends AnyQuery<T> = AnyQuery<T>>(
  query: () => ɵReturned<Q>,
  options?: ResourceOptions,
): QueryResource<T>;
export function queryResource(
  query: QuerySource<unknown>,
  options: ResourceOptions = {},
): QueryResource<unknown> {
  const { injector, ...runOptions } = options;
  if (!injector) assertInInjectionContext(queryResource);
  return watchQuery(query, injector ?? inject(Injector), runOptions);
}

export function watchQuery<T>(
  source: QuerySource<T>,
  injector: Injector,
  options: WizardQueryOptions,
  listener?: Listener<T>,
): QueryResource<T> {
  const service = injector.get(WizardQueryService);
  const [passes, carried] = [injector.get(Passes), injector.get(Carried)];
  const query = computed(source);
  let hasRun = false;
  const reloads = signal(0);
  const state = linkedSignal<unknown, State<T>>({
    source: query,
    computation: (current) => {
      const result = readResult<T>(carried, current, options);
      return result
        ? { isLoading: false, result: { ...result, errors: [] }, isCarried: true }
        : { isLoading: Boolean(current) };
    },
  });
  const progress = linkedSignal({
    source: () => [query(), reloads()],
    computation: (): Progress => ({ loaded: 0, pending: 0, failed: 0 }),
  });

  effect(
    (onCleanup) => {
      const [current, round] = [query(), reloads()];
      let isLive = true;
      // The query may have changed without this effect having run again yet.
      const ifCurrent = (action: () => void): void => {
        if (isLive && untracked(() => query() === current && reloads() === round)) action();
      };
      const later = (action: () => void): void => queueMicrotask(() => ifCurrent(action));
      const running = new Subscription();
      onCleanup(() => {
        isLive = false;
        running.unsubscribe();
      });
      const isRerun = hasRun || round > 0;
      hasRun = true;
      if (!current) {
        later(() => listener?.idle());
        return;
      }
      const onProgress = (counts: Progress): void =>
        later(() => {
          progress.set(counts);
          listener?.progress(counts);
          options.onProgress?.(counts);
        });
      const occasion = passes.enter(query, isRerun);
      const runOptions: RunnerOptions = { ...options, onProgress, [OCCASION]: occasion };
      const subscription = untracked(() =>
        service.run<T>(current, runOptions).subscribe({
          next: (result) =>
            ifCurrent(() => {
              if (typeof ngServerMode !== 'undefined' && ngServerMode && occasion.isInPage)
                writeResult(carried, current, options, {
                  value: result.value,
                  warnings: result.warnings,
                });
              state.update((shown) => ({
                isLoading: false,
                result: keepingCarried(shown, result),
              }));
              listener?.result(result);
            }),
          error: (error: WizardQueryError) =>
            ifCurrent(() => {
              state.set({ isLoading: false, error });
              listener?.error(error);
            }),
        }),
      );
      running.add(subscription);
    },
    { injector },
  );

  return {
    value: computed(() => state().result?.value),
    error: computed(() => state().error),
    warnings: computed(() => {
      const { result } = state();
      return result ? notesOf(result) : [];
    }),
    isLoading: computed(() => state().isLoading),
    progress: progress.asReadonly(),
    reload: () =>
      untracked(() => {
        state.update(({ result }) => ({ isLoading: Boolean(query()), result }));
        passes.end();
        reloads.update((count) => count + 1);
      }),
  };
}

/** The same value stays the same object, so that a list which is tracked by identity keeps its DOM. */
function keepingCarried<T>(
  { isCarried, result: shown }: State<T>,
  result: QueryResult<T>,
): QueryResult<T> {
  const isSame = isCarried && shown && isSameAsCarried(shown.value, result.value);
  return isSame ? { ...result, value: shown.value } : result;
}
