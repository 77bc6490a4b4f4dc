import type { Injector } from '@angular/core';
import type { AnyQuery, Progress, WizardQueryError } from 'wizard-query/core';
import type { WizardQueryOptions } from '../options';
import type { LiveParts } from './live-parts';
import { isRefusal, type Outcome } from './shown';
import { Watcher, type Round } from './watcher';

/** Hears what becomes of each query. It is never called during change detection. */
interface Listener<T> {
  progress(progress: Progress): void;
  /** Without an outcome, there is no query, or the scope has changed. */
  result(outcome: Outcome<T> | undefined): void;
  error(error: WizardQueryError): void;
}

/** Watches a query for its whole value. */
export class ValueWatcher<T> extends Watcher<AnyQuery<T>, T> {
  constructor(
    source: () => AnyQuery<T> | null | undefined,
    injector: Injector,
    options: WizardQueryOptions,
    parts: LiveParts | null,
    private readonly listener?: Listener<T>,
  ) {
    super(source, injector, options, parts);
  }

  protected override onKnown(outcome: Outcome<T> | undefined): void {
    this.listener?.result(outcome);
  }

  protected run({ query, options, ifCurrent }: Round<AnyQuery<T>>): () => void {
    const onProgress = (counts: Progress): void =>
      queueMicrotask(() =>
        ifCurrent(() => {
          this.progress.set(counts);
          this.listener?.progress(counts);
          options.onProgress?.(counts);
        }),
      );
    const running = this.service.run<T>(query, { ...options, onProgress }).subscribe({
      next: ({ value, errors, warnings, itemCount }) =>
        ifCurrent(() => this.succeed({ value, errors, warnings, itemCount })),
      error: (error: WizardQueryError) => ifCurrent(() => this.fail(error)),
    });
    return () => running.unsubscribe();
  }

  private succeed(fresh: Outcome<T>): void {
    this.end(fresh);
    const { outcome: shown, from } = this.shown();
    const outcome = this.keepingShown(fresh, this.keepsPrevious || from ? shown : undefined);
    this.shown.set({ isLoading: false, outcome });
    this.listener?.result(outcome);
  }

  private fail(error: WizardQueryError): void {
    this.end(undefined, error);
    const { outcome, from } = this.shown();
    const stays = this.keepsPrevious && from !== 'previous query' && !isRefusal(error);
    this.shown.set({ isLoading: false, outcome: stays ? outcome : undefined, error });
    this.listener?.error(error);
  }
}
