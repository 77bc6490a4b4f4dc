import {
  InjectionToken,
  Injector,
  computed,
  effect,
  inject,
  runInInjectionContext,
  signal,
  untracked,
} from '@angular/core';
import {
  WizardQueryError,
  ɵCache,
  ɵinvalidQuery,
  ɵmessageOf,
  type CacheOptions,
} from 'wizard-query/core';
import { Carried } from '../hydration/carried';
import type { Refreshed } from './shown';
import { ResultMemory } from './result-memory';
import { keyOf } from './value-key';

/** Absent in an app without `withCache`, which so ships none of the cache's code. */
export const APP_CACHE = new InjectionToken<AppCache>('wizard-query cache');

/**
 * Options of {@link withCache}.
 *
 * @example
 * withCache({ scope: () => inject(Session).userId(), staleTime: 30_000 });
 */
export interface WizardQueryCacheOptions extends Omit<CacheOptions, 'store'> {
  /**
   * Who the data is for. When that changes, all of it is dropped. It runs in an injection context,
   * and may read signals. `() => null` says that the data is the same for all.
   */
  scope: () => string | number | bigint | boolean | symbol | null | undefined;
}

/** One app's documents and results, and whose they are. */
export class AppCache {
  readonly documents: ɵCache;
  readonly keyOf = keyOf;
  /** From then on the browser's own cache may hold what another user was given. */
  hasChangedScope = false;
  /** Follows `notice`, also where the scope is made of no signal. */
  readonly scope = computed(() => (this.noticed(), this.look()));

  private readonly injector = inject(Injector);
  private readonly carried = inject(Carried);
  private readonly noticed = signal(0);
  private readonly readScope: WizardQueryCacheOptions['scope'];
  private current: { value: unknown; controller: AbortController } | undefined;
  /** The scopes whose runs are yet to be aborted. */
  private readonly left: AbortController[] = [];
  private isWatched = false;

  constructor({ scope, ...options }: WizardQueryCacheOptions) {
    this.readScope = scope;
    this.documents = new ɵCache(options);
  }

  /** Reads the scope, and ends the runs of an earlier one. The signal that it gives aborts when it changes. */
  readonly scopeNow = (): AbortSignal => {
    const now = this.notice();
    untracked(() => {
      for (const controller of this.left.splice(0))
        controller.abort(new DOMException('The scope of the cache has changed.', 'AbortError'));
    });
    return now;
  };

  /** As `scopeNow`, for a computation. It aborts nothing, since zone.js would run other code amid that. */
  notice(): AbortSignal {
    return untracked(() => {
      // Not before the first use, since the service that knows the user may itself inject ours.
      if (!this.isWatched)
        effect(() => [this.scope(), this.scopeNow()], { injector: this.injector });
      this.isWatched = true;
      const before = this.current?.controller.signal;
      const now = this.look();
      if (before && now !== before) this.noticed.update((count) => count + 1);
      return now;
    });
  }

  invalidate(which?: string | ((url: string) => boolean)): void {
    this.scopeNow();
    untracked(() => this.documents.invalidate(which));
  }

  clear(): void {
    this.documents.clear();
    this.carried.drop();
  }

  memoryFor(injector: Injector, resource: Refreshed): ResultMemory {
    return new ResultMemory(this.documents, injector, resource);
  }

  /** A scope that cannot be read is one of its own, in which every run fails. */
  private look(): AbortSignal {
    const value = this.read();
    const problem = value instanceof WizardQueryError ? value : undefined;
    const before = this.current;
    if (
      before &&
      (problem ? before.value instanceof WizardQueryError : Object.is(before.value, value))
    )
      return before.controller.signal;
    const { controller } = (this.current = { value, controller: new AbortController() });
    if (problem) controller.abort(problem);
    if (before) {
      this.hasChangedScope = true;
      this.left.push(before.controller);
      untracked(() => this.clear());
    }
    return controller.signal;
  }

  private read(): unknown {
    try {
      const value: unknown = runInInjectionContext(this.injector, this.readScope);
      return Object(value) === value
        ? ɵinvalidQuery(
            'The "scope" of withCache must give a text, a number or null, such as the id of the user, and no object or signal.',
          )
        : value;
    } catch (cause) {
      return new WizardQueryError(
        'handler',
        `The "scope" of withCache threw: ${ɵmessageOf(cause)}`,
        { cause },
      );
    }
  }
}
