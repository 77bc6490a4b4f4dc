import {
  DestroyRef,
  computed,
  effect,
  linkedSignal,
  signal,
  untracked,
  type Injector,
  type Signal,
  type WritableSignal,
} from '@angular/core';
import {
  ɵinvalidQuery,
  ɵownValue,
  ɵtoList,
  type Progress,
  type ɵObserver,
} from 'wizard-query/core';
import { OCCASION, Passes, type Occasion } from '../http/occasion';
import { Carried } from '../hydration/carried';
import { readResult, writeResult } from '../hydration/carried-results';
import type { WizardQueryOptions } from '../options';
import { QueryRunner, type RunnerOptions } from '../query-runner';
import { WizardQueryService, withServicePath } from '../wizard-query.service';
import { APP_CACHE, type AppCache } from './app-cache';
import { keepingEqual } from './keep-equal';
import { Refresher } from './refresher';
import type { Outcome, Shown } from './shown';

/** Set by Angular's build, which drops what only a server or development runs. */
declare const ngServerMode: boolean | undefined;
declare const ngDevMode: unknown;

const NO_PROGRESS: Progress = { loaded: 0, pending: 0, failed: 0 };

/** Why the same query runs again. `reload` and `poll` ask for all anew; the others for what is missing or stale. */
export type Reason = 'reload' | 'poll' | 'retry' | 'stale' | 'more';

/** A query in one scope. */
interface Asked<Q> {
  readonly query: Q | null | undefined;
  readonly scope?: AbortSignal;
  /** Set with a cache. */
  readonly key?: string;
}

/** One run of the query. */
export interface Round<Q> {
  readonly query: Q;
  /** The same object for all the rounds of one query in one scope. */
  readonly asked: object;
  readonly reason?: Reason;
  readonly options: RunnerOptions;
  /** Does nothing once the query, the scope or the round is another, also before the effect has heard of it. */
  readonly ifCurrent: (action: () => void) => void;
}

/** Runs a query whenever it changes or is due again, and keeps what is to be shown of it. */
export abstract class Watcher<Q, T> {
  readonly shown: WritableSignal<Shown<T>>;
  readonly progress: WritableSignal<Progress>;
  protected readonly keepsPrevious: boolean;
  /** Absent for a query that stays out of it. */
  protected readonly cache: AppCache | undefined;
  protected readonly service: WizardQueryService;
  protected occasion: Occasion = {};

  private readonly asked: Signal<Asked<Q>>;
  private readonly rounds = signal(0);
  private readonly refresher: Refresher | undefined;
  private readonly scoping: AppCache | null;
  private readonly carried: Carried;
  private due: { reason: Reason; outdatedUpTo?: number } | undefined;
  /** The documents of what is shown, and of the run in flight. */
  private reads: (ɵObserver['cacheUse'] | undefined)[] = [];
  private isRunning = false;
  private hasRun = false;
  private cancelledInARow = 0;

  constructor(
    source: () => Q | null | undefined,
    protected readonly injector: Injector,
    private readonly options: WizardQueryOptions,
    /** For rows: how many are read at a time. */
    private readonly batch?: number,
  ) {
    const runner = injector.get(QueryRunner);
    const { defaults } = runner;
    const interval = options.refreshInterval ?? defaults.refreshInterval ?? Infinity;
    if (!(interval > 0))
      throw ɵinvalidQuery('"refreshInterval" must be a number of milliseconds above 0.');
    this.keepsPrevious = options.keepPrevious ?? defaults.keepPrevious ?? false;
    this.service = injector.get(WizardQueryService);
    this.carried = injector.get(Carried);
    this.scoping = injector.get(APP_CACHE, null);
    this.cache =
      (options.cache ?? defaults.cache) === false ? undefined : (this.scoping ?? undefined);

    const query = computed(source);
    this.asked = computed(
      () => {
        const current = query();
        // A scope that is made of no signal is known only by looking.
        this.scoping?.scopeNow();
        const key = current
          ? this.cache?.keyOf(
              current,
              runner.deciding(withServicePath(this.service, options)),
              batch,
            )
          : undefined;
        return { query: current, scope: this.scoping?.scope(), key };
      },
      {
        equal: (a, b) =>
          a.scope === b.scope &&
          (a.query === b.query || (!!a.key && a.key === b.key && this.isUpToDate())),
      },
    );
    this.shown = linkedSignal({
      source: this.asked,
      computation: (asked, before) =>
        this.firstView(asked, asked.scope === before?.source.scope ? before?.value : undefined),
    });
    this.progress = linkedSignal({
      source: () => [this.asked(), this.rounds()],
      computation: () => NO_PROGRESS,
    });

    if (runner.host().inBrowser && (this.keepsPrevious || interval < Infinity))
      this.refresher = new Refresher(
        injector,
        interval,
        () => this.poll(),
        () => this.reconnect(),
      );
    const listeners = this.cache?.documents.listeners;
    listeners?.add(this.onInvalidated);
    injector.get(DestroyRef).onDestroy(() => listeners?.delete(this.onInvalidated));
    effect(
      (onCleanup) => {
        const [asked, round] = [this.asked(), this.rounds()];
        onCleanup(untracked(() => this.begin(asked, round)));
      },
      { injector },
    );
  }

  /** Starts a run, and gives what stops it. */
  protected abstract run(round: Round<Q>): () => void;

  /** Hears that there is no query, or a result from the cache. It is never called during change detection. */
  protected onKnown?(outcome: Outcome<T> | undefined): void;

  /** Runs the same query again. What is shown stays meanwhile. */
  again(reason: Reason): void {
    untracked(() => {
      if ((typeof ngDevMode === 'undefined' || ngDevMode) && reason === 'reload')
        this.noteCancelling();
      const isLoading = Boolean(this.asked().query);
      this.shown.update(({ outcome, from }) => ({
        isLoading,
        outcome,
        from: from === 'server' ? undefined : from,
      }));
      const asksAnew = reason === 'reload' || reason === 'poll';
      if (asksAnew || !this.due)
        this.due = { reason, outdatedUpTo: asksAnew ? this.cache?.documents.turn : undefined };
      this.injector.get(Passes).end();
      this.rounds.update((count) => count + 1);
    });
  }

  /** An outcome in which what is on screen keeps its objects. */
  protected keepingShown(outcome: Outcome<T>, shown = this.shown()): Outcome<T> {
    return shown.outcome
      ? { ...outcome, value: keepingEqual(shown.outcome.value, outcome.value) as T }
      : outcome;
  }

  /** To be called when a round goes on with the run of an earlier one. */
  protected takeUp(occasion: Occasion): void {
    this.occasion = occasion;
    this.reads = [this.reads[0], occasion.cacheUse];
  }

  /** To be called when more is read without a new round. */
  protected resume(): void {
    this.isRunning = true;
    this.refresher?.stop();
  }

  /** To be called when a run has ended, before the app gets hold of its outcome. */
  protected end(outcome: Outcome<T> | undefined): void {
    const { query, key } = this.asked();
    const { isInPage, cacheUse } = this.occasion;
    [this.isRunning, this.cancelledInARow] = [false, 0];
    this.refresher?.start();
    if (!outcome) return;
    this.reads = outcome.errors.length === 0 ? [cacheUse] : [undefined, cacheUse];
    if (typeof ngServerMode !== 'undefined' && ngServerMode && isInPage)
      writeResult(this.carried, query, { ...this.options, batch: this.batch }, outcome);
    if (key && cacheUse && outcome.errors.length === 0)
      this.cache?.documents.remember(key, outcome, cacheUse);
    else if (key) this.cache?.documents.forget(key);
  }

  /** What to show of a query before it has run. */
  private firstView({ query, key }: Asked<Q>, before: Shown<T> | undefined): Shown<T> {
    if (!query) return { isLoading: false };
    const recalled = key ? this.cache?.documents.recall<Outcome<T>>(key) : undefined;
    this.reads = [recalled && { editions: new Set(recalled.editions) }];
    if (recalled) {
      const outcome = this.keepingShown(recalled.result, before ?? { isLoading: false });
      return { isLoading: !recalled.isFresh, outcome, from: 'cache' };
    }
    const carried = readResult<T>(this.carried, query, { ...this.options, batch: this.batch });
    if (carried) return { isLoading: false, outcome: { ...carried, errors: [] }, from: 'server' };
    const outcome = this.keepsPrevious ? before?.outcome : undefined;
    return { isLoading: true, outcome, from: outcome && 'previous query' };
  }

  private begin(asked: Asked<Q>, round: number): () => void {
    let isLive = true;
    const ifCurrent = (action: () => void): void => {
      if (!isLive) return;
      this.scoping?.scopeNow();
      if (untracked(() => this.asked() === asked && this.rounds() === round)) action();
    };
    const { query } = asked;
    const [{ outcome, from }, due, isRerun] = [this.shown(), this.due, this.hasRun || round > 0];
    [this.due, this.hasRun, this.isRunning] = [undefined, true, false];
    const isRecalled = from === 'cache' && !due;
    if (!query || isRecalled) queueMicrotask(() => ifCurrent(() => this.onKnown?.(outcome)));
    let stop: (() => void) | undefined;
    if (isRecalled && this.isUpToDate()) {
      this.refresher?.start();
    } else if (query) {
      this.isRunning = true;
      // It may have gone stale since the view was made.
      if (isRecalled) this.shown.update((shown) => ({ ...shown, isLoading: true }));
      const cacheUse = { outdatedUpTo: due?.outdatedUpTo };
      this.occasion = { ...this.injector.get(Passes).enter(this, isRerun), cacheUse };
      this.reads = [this.reads[0], cacheUse];
      stop = this.run({
        query,
        asked,
        reason: due?.reason,
        options: { ...this.options, [OCCASION]: this.occasion },
        ifCurrent,
      });
    }
    return () => {
      isLive = false;
      this.refresher?.stop();
      stop?.();
    };
  }

  /** Whether running again could give nothing new. */
  private isUpToDate(): boolean {
    const [reads] = this.reads;
    return (
      this.isRunning ||
      (this.reads.length === 1 && !!reads && !!this.cache?.documents.isFresh(reads))
    );
  }

  private readonly onInvalidated: Parameters<AppCache['documents']['listeners']['add']>[0] = (
    picks,
  ) => {
    if (this.reads.some((reads) => [...(reads?.editions ?? [])].some(picks))) this.again('stale');
  };

  private poll(): void {
    const { query } = this.asked();
    if (query && !this.isRunning && !this.options.signal?.aborted) this.again('poll');
  }

  /** A POST is not sent again unasked. */
  private reconnect(): void {
    const { error, outcome } = this.shown();
    const wasOffline = [error, ...(outcome?.errors ?? [])].some((each) =>
      /network|timeout/.test(each?.code ?? ''),
    );
    const isPost = ɵtoList(this.asked().query).some((each) => ɵownValue(each, 'method') === 'POST');
    if (wasOffline && !isPost && !this.isRunning) this.again('retry');
  }

  private noteCancelling(): void {
    if (this.isRunning && !this.due && ++this.cancelledInARow === 2)
      // eslint-disable-next-line no-console -- nothing else would show it
      console.warn(
        'wizard-query: reload() cancels the run in flight, so a timer that is faster than the server never shows a value. Use the option refreshInterval.',
      );
  }
}
