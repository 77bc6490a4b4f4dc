import {
  computed,
  effect,
  linkedSignal,
  signal,
  untracked,
  type Injector,
  type Signal,
  type WritableSignal,
} from '@angular/core';
import type { Progress, WizardQueryError } from 'wizard-query/core';
import { OCCASION, Passes, type Occasion } from '../http/occasion';
import { Carried } from '../hydration/carried';
import { readResult, writeResult } from '../hydration/carried-results';
import type { WizardQueryOptions } from '../options';
import { QueryRunner, type RunnerOptions } from '../query-runner';
import { WizardQueryService, withServicePath } from '../wizard-query.service';
import { APP_CACHE, type AppCache } from './app-cache';
import type { LiveParts } from './live-parts';
import type { Refresher } from './refresher';
import type { ResultMemory, RunFacts } from './result-memory';
import { NO_PROGRESS, type Outcome, type Reason, type Shown } from './shown';

/** Set by Angular's build, which drops what only a server or development runs. */
declare const ngServerMode: boolean | undefined;
declare const ngDevMode: unknown;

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
  /** Absent for a query that stays out of the cache. */
  protected readonly memory: ResultMemory | undefined;
  protected readonly service: WizardQueryService;
  protected occasion: Occasion = {};

  private readonly asked: Signal<Asked<Q>>;
  private readonly rounds = signal(0);
  private readonly refresher: Refresher | undefined;
  private readonly cache: AppCache | null;
  private readonly carried: Carried;
  private readonly passes: Passes;
  private readonly facts: () => RunFacts;
  private due: Reason | undefined;
  private isRunning = false;
  private begun: Asked<Q> | undefined;
  private cancelled = 0;

  constructor(
    source: () => Q | null | undefined,
    protected readonly injector: Injector,
    private readonly options: WizardQueryOptions,
    private readonly parts: LiveParts | null,
    /** For rows: how many are read at a time. */
    private readonly batch?: number,
  ) {
    const { defaults, host, http } = injector.get(QueryRunner);
    const interval = options.refreshInterval ?? defaults.refreshInterval;
    this.keepsPrevious = options.keepPrevious ?? defaults.keepPrevious ?? false;
    if (parts && (this.keepsPrevious || interval !== undefined))
      this.refresher = new parts.Refresher(injector, this, host().inBrowser, interval);
    this.service = injector.get(WizardQueryService);
    this.carried = injector.get(Carried);
    this.passes = injector.get(Passes);
    const cache = (this.cache = injector.get(APP_CACHE, null));
    if ((options.cache ?? defaults.cache) !== false) this.memory = cache?.memoryFor(injector, this);

    this.facts = () => {
      const { appUrl, inBrowser } = host();
      const others = [http?.client, appUrl, batch];
      return { defaults, options: withServicePath(this.service, options), inBrowser, others };
    };
    const current = computed(source);
    const ask = (): Asked<Q> => {
      const query = current();
      // A scope that is made of no signal is known only by looking.
      cache?.notice();
      return {
        query,
        scope: cache?.scope(),
        key: query ? this.memory?.keyOf(query, this.facts()) : undefined,
      };
    };
    this.asked = computed(ask, { equal: (a, b) => this.needsNoRun(a, b) });
    this.shown = linkedSignal({
      source: this.asked,
      computation: (asked, before) =>
        this.firstView(asked, asked.scope === before?.source.scope ? before?.value : undefined),
    });
    this.progress = linkedSignal({
      source: () => [this.asked(), this.rounds()],
      computation: () => NO_PROGRESS,
    });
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

  /** Hears a result from the cache, or that there is none: no query, or another scope. It is never called during change detection. */
  protected onKnown?(outcome: Outcome<T> | undefined): void;

  idleQuery(): unknown {
    return this.isRunning || this.options.signal?.aborted ? undefined : this.asked().query;
  }

  /** Runs the same query again. What is shown stays meanwhile. */
  again(reason: Reason): void {
    untracked(() => {
      if (typeof ngDevMode === 'undefined' || ngDevMode)
        if (reason === 'reload' && this.isRunning && !this.due && ++this.cancelled === 2)
          // eslint-disable-next-line no-console -- nothing else would show it
          console.warn(
            'wizard-query: reload() cancels the run in flight, so a timer that is faster than the server never shows a value. Use the option refreshInterval.',
          );
      const isLoading = Boolean(this.asked().query);
      this.memory?.prepare(reason);
      // Through an outage the error stays, so that it does not blink with each poll.
      this.shown.update((shown) => ({
        ...shown,
        isLoading,
        error: reason === 'poll' ? shown.error : undefined,
      }));
      // Trying again would go on with what has just been invalidated.
      const outranks = reason === 'reload' || (reason === 'stale' && this.due === 'retry');
      if (outranks || !this.due) this.due = reason;
      this.passes.end();
      this.rounds.update((count) => count + 1);
    });
  }

  /** An outcome in which what is on screen keeps its objects. */
  protected keepingShown(outcome: Outcome<T>, shown: Outcome<T> | undefined): Outcome<T> {
    if (!shown) return outcome;
    if (this.parts)
      return { ...outcome, value: this.parts.keepingEqual(shown.value, outcome.value) as T };
    // Only a server's result gets here, which is plain JSON.
    const isSame = JSON.stringify(shown.value) === JSON.stringify(outcome.value);
    return isSame ? { ...outcome, value: shown.value } : outcome;
  }

  /** To be called when a run starts or goes on. */
  protected start(occasion = this.occasion): void {
    [this.occasion, this.isRunning] = [occasion, true];
    this.refresher?.stop();
    this.memory?.begin(occasion.cacheUse);
  }

  /** To be called when a run has ended, before the app gets hold of its outcome. */
  protected end(outcome: Outcome<T> | undefined, error?: WizardQueryError): void {
    [this.isRunning, this.cancelled] = [false, 0];
    this.memory?.end(outcome, error);
    this.refresher?.start(outcome && this.memory?.age, error?.retryAfter);
    if (typeof ngServerMode !== 'undefined' && ngServerMode && outcome && this.occasion.isInPage)
      writeResult(
        this.carried,
        this.asked().query,
        { ...this.options, batch: this.batch },
        outcome,
      );
  }

  private needsNoRun(old: Asked<Q>, { query, scope, key }: Asked<Q>): boolean {
    const isEqual =
      key !== undefined && key === old.key && (this.isRunning || this.memory?.isUpToDate === true);
    return scope === old.scope && (query === old.query || isEqual);
  }

  /** What to show of a query before it has run. */
  private firstView({ query, key }: Asked<Q>, before: Shown<T> | undefined): Shown<T> {
    const recalled = this.memory?.recall<T>(key);
    if (!query) return { isLoading: false };
    if (recalled) {
      const outcome = this.keepingShown(recalled.result, before?.outcome);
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
      if (isLive) this.cache?.scopeNow();
      if (isLive && untracked(() => this.asked() === asked && this.rounds() === round)) action();
    };
    const { query } = asked;
    const [{ outcome, from }, due, isRerun] = [this.shown(), this.due, !!this.begun || round > 0];
    // The app has put the last result somewhere, where it must not stay.
    if (query && this.begun && this.begun.scope !== asked.scope)
      queueMicrotask(() => isLive && this.onKnown?.(undefined));
    [this.due, this.begun, this.isRunning] = [undefined, asked, false];
    const isRecalled = from === 'cache' && !due;
    if (!query || isRecalled) queueMicrotask(() => ifCurrent(() => this.onKnown?.(outcome)));
    let stop: (() => void) | undefined;
    if (isRecalled && this.memory?.isUpToDate) {
      this.refresher?.start(this.memory.age);
    } else if (query) {
      // It may have gone stale since the view was made.
      if (isRecalled) this.shown.update((shown) => ({ ...shown, isLoading: true }));
      const cacheUse = this.memory?.useFor(query, this.facts());
      this.start({ ...this.passes.enter(this, isRerun), cacheUse });
      const options = { ...this.options, [OCCASION]: this.occasion };
      stop = this.run({ query, asked, reason: due, options, ifCurrent });
    }
    return () => {
      isLive = false;
      this.refresher?.stop();
      stop?.();
    };
  }
}
