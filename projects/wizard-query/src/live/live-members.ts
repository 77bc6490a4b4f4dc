import { computed, type ResourceStatus, type Signal } from '@angular/core';
import type { Progress, WizardQueryError } from 'wizard-query/core';
import { notesOf } from '../wizard-query.service';
import { statusOf } from './shown';
import type { Watcher } from './watcher';

const NONE: readonly never[] = [];

/** What both resources have for a live screen. */
export interface LiveMembers {
  readonly status: Signal<ResourceStatus>;
  /** Whether what is shown is still that of the query before, as `keepPrevious` allows. */
  readonly isPrevious: Signal<boolean>;
  /** The links that were skipped. */
  readonly errors: Signal<readonly WizardQueryError[]>;
  /** What the query's `itemCount` found. */
  readonly itemCount: Signal<number | undefined>;
  /** Runs again. With a cache it asks only for what failed or is stale, and rows go on at a failed page. */
  retry(): void;
}

interface CommonMembers {
  readonly error: Signal<WizardQueryError | undefined>;
  readonly warnings: Signal<readonly string[]>;
  readonly isLoading: Signal<boolean>;
  readonly progress: Signal<Progress>;
  reload(): void;
}

export function liveMembersOf<Q, T>(watcher: Watcher<Q, T>): LiveMembers & CommonMembers {
  const { shown } = watcher;
  const outcome = computed(() => shown().outcome);
  return {
    status: computed(() => statusOf(shown())),
    isLoading: computed(() => shown().isLoading),
    isPrevious: computed(() => shown().from === 'previous query'),
    error: computed(() => shown().error),
    errors: computed(() => outcome()?.errors ?? NONE),
    warnings: computed(() => notesOf(outcome())),
    itemCount: computed(() => outcome()?.itemCount),
    progress: watcher.progress.asReadonly(),
    reload: () => watcher.again('reload'),
    retry: () => watcher.again('retry'),
  };
}
