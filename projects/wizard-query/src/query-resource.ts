import {
  Injector,
  assertInInjectionContext,
  computed,
  inject,
  type Resource,
  type ResourceSnapshot,
  type Signal,
} from '@angular/core';
import type {
  AnyQuery,
  Progress,
  ResultOf,
  Untyped,
  WizardQueryError,
  ɵExact,
  ɵInferred,
  ɵKeepsLiterals,
  ɵPlainQuery,
  ɵReturned,
} from 'wizard-query/core';
import { liveMembersOf, type LiveMembers } from './live/live-members';
import { LIVE_PARTS } from './live/live-parts';
import { ValueWatcher } from './live/value-watcher';
import type { WizardQueryOptions } from './options';

/**
 * The state of a query, as signals.
 *
 * @example
 * readonly titles: QueryResource<string[]> = queryResource(() => ({ in: this.url(), path: 'book.title' }));
 */
export interface QueryResource<T> {
  /** `undefined` until the current query has a result, and after it failed, unless `keepPrevious` is set. */
  readonly value: Signal<T | undefined>;
  readonly error: Signal<WizardQueryError | undefined>;
  /** The result's warnings, and a line for each skipped link. */
  readonly warnings: Signal<readonly string[]>;
  readonly isLoading: Signal<boolean>;
  readonly progress: Signal<Progress>;
  /** Asks again for all its documents, in place of any run in flight. The value stays while it loads. */
  reload(): void;
}

/**
 * What {@link queryResource} gives: a {@link QueryResource} that is an Angular `Resource` too. `T` is
 * the type of `value()`, so it includes `undefined` unless there is a `defaultValue`.
 *
 * @example
 * readonly titles: QueryResourceRef<string[]> = queryResource<string[]>(() => this.query(), { defaultValue: [] });
 */
export interface QueryResourceRef<T> extends Omit<QueryResource<T>, 'value'>, LiveMembers {
  /** Unlike that of Angular's resources, it never throws. */
  readonly value: Signal<T>;
  readonly snapshot: Resource<T>['snapshot'];
  /** Whether `value()` is defined. After a failure, a `defaultValue` does not count. */
  hasValue(
    this: T extends undefined ? this : never,
  ): this is QueryResourceRef<Exclude<T, undefined>>;
  hasValue(): boolean;
}

type ResourceOptions = WizardQueryOptions & { injector?: Injector };
/** `defaultValue` stands in while there is no value. */
type Defaulting<T> = ResourceOptions & { defaultValue: NoInfer<T> };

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
  options: Defaulting<T>,
): QueryResourceRef<T>;
export function queryResource<const Q extends ɵInferred, Value extends ResultOf<Q>>(
  query: () => ɵExact<Q> | null | undefined,
  options: Defaulting<ResultOf<Q>>,
): QueryResourceRef<NoInfer<Value>>;
export function queryResource<T = Untyped, Q extends AnyQuery<T> = AnyQuery<T>>(
  query: () => ɵReturned<Q>,
  options: Defaulting<T>,
): QueryResourceRef<T>;
export function queryResource<T = Untyped>(
  query: () => ɵPlainQuery<T> | ɵKeepsLiterals | null | undefined,
  options?: ResourceOptions,
): QueryResourceRef<T | undefined>;
export function queryResource<const Q extends ɵInferred, Value extends ResultOf<Q>>(
  query: () => ɵExact<Q> | null | undefined,
  options?: ResourceOptions,
): QueryResourceRef<NoInfer<Value> | undefined>;
export function queryResource<T = Untyped, Q extends AnyQuery<T> = AnyQuery<T>>(
  query: () => ɵReturned<Q>,
  options?: ResourceOptions,
): QueryResourceRef<T | undefined>;
/** No call gets this far. Of four overloads the compiler explains only the last, and this one in a line. */
export function queryResource<const Q extends ɵInferred, Value extends ResultOf<Q>>(
  query: () => ɵExact<Q> | null | undefined,
  options?: ResourceOptions,
): QueryResourceRef<unknown extends Value ? unknown : Value>;
export function queryResource(
  query: () => AnyQuery | null | undefined,
  given: ResourceOptions & { defaultValue?: unknown } = {},
): QueryResourceRef<unknown> {
  if (!given.injector) assertInInjectionContext(queryResource);
  const { injector = inject(Injector), defaultValue, ...options } = given;
  const watcher = new ValueWatcher(query, injector, options, LIVE_PARTS);
  const members = liveMembersOf(watcher);
  const { status, error } = members;
  const value = computed(() => {
    const { outcome } = watcher.shown();
    return outcome ? outcome.value : defaultValue;
  });
  const hasValue = computed(() => value() !== undefined && (!error() || !!watcher.shown().outcome));
  return {
    ...members,
    value,
    hasValue: hasValue as unknown as QueryResourceRef<unknown>['hasValue'],
    snapshot: computed(
      () =>
        ({
          status: status(),
          ...(status() === 'error' ? { error: error() } : { value: value() }),
        }) as ResourceSnapshot<unknown>,
    ),
  };
}
