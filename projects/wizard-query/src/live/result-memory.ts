import { DestroyRef, type Injector } from '@angular/core';
import {
  ɵidentityOf,
  ɵisPlainObject,
  ɵtoList,
  type WizardQueryError,
  type ɵCache,
  type ɵObserver,
} from 'wizard-query/core';
import { mergeOptions, type WizardQueryOptions } from '../options';
import { KnownCells, tableOf } from './known-cells';
import { isOfOneRequest, isRefusal, type Outcome, type Reason, type Refreshed } from './shown';
import { keyOf } from './value-key';

type Reads = NonNullable<ɵObserver['cacheUse']>;
type Edition = NonNullable<Reads['editions']> extends Set<infer Each> ? Each : never;

type Picks = (edition: Edition) => boolean;

/** What a resource's runs go by, besides its query. */
export interface RunFacts {
  readonly defaults: WizardQueryOptions;
  readonly options: WizardQueryOptions;
  readonly inBrowser: boolean;
  /** Its client, its address, and for rows their batch. */
  readonly others: unknown[];
}

const OF_NO_ACCOUNT = ['signal', 'onProgress', 'keepPrevious', 'refreshInterval', 'headers'];

const MOST_RESTARTS = 2;

const sorted = (object: object, leftOut: string[] = []): [string, unknown][] =>
  Object.entries(object)
    .filter(([name, value]) => value !== undefined && !leftOut.includes(name))
    .sort(([a], [b]) => (a < b ? -1 : 1));

/** One resource's use of the cache: its results there, and the documents that it depends on. */
export class ResultMemory {
  /** The documents of what is shown, and of a run that has not given a whole result. */
  private shown: Reads | undefined;
  private running: Reads | undefined;
  /** Holds until a run has come through, so that one which fails or is cut off is made up for. */
  private outdated: { upTo: number; isWanted: boolean } | undefined;
  /** The last run that ended with nothing to report, so that its cells can stand for their links. */
  private settled: (Reads & { cells: KnownCells }) | undefined;
  private startedAt = 0;
  private restarts = 0;
  /** The run in flight was let go on past an invalidation. */
  private isOwed = false;
  /** The invalidations amid a run that picked nothing of it. A request in flight may yet answer under their URL. */
  private heard: Picks[] = [];

  constructor(
    readonly documents: ɵCache,
    injector: Injector,
    private readonly resource: Refreshed,
  ) {
    const listener = (picks: Picks): void => {
      try {
        this.hear(picks);
      } catch {
        // Its query function throws, which its effect reports. The other resources are yet to hear.
      }
    };
    documents.listeners.add(listener);
    injector.get(DestroyRef).onDestroy(() => documents.listeners.delete(listener));
  }

  private get editions(): Edition[] {
    return [this.shown, this.running].flatMap((reads) => [...(reads?.editions ?? [])]);
  }

  /** How long ago its oldest document was asked for, if that was before its run. */
  get age(): number {
    const editions = [...((this.running ?? this.shown)?.editions ?? [])];
    const oldest = editions.reduce((least, { time }) => Math.min(least, time), Infinity);
    return oldest < this.startedAt ? Date.now() - oldest : 0;
  }

  /** Whether running again could give nothing new. */
  get isUpToDate(): boolean {
    return !this.running && this.shown !== undefined && this.documents.isFresh(this.shown);
  }

  /** What the runs that give the same result share. */
  keyOf(query: unknown, { defaults, options: given, others }: RunFacts): string {
    const options = mergeOptions(defaults, given);
    const queries = ɵtoList(query).map((each) => {
      if (!ɵisPlainObject(each)) return each;
      const { data } = each;
      return Object(data) === data
        ? [sorted(each, ['data']), ɵidentityOf(data as object)]
        : sorted(each);
    });
    return keyOf([
      Array.isArray(query),
      queries,
      sorted(options, OF_NO_ACCOUNT),
      sorted(options.headers ?? {}),
      others,
    ]);
  }

  /** Turns to another query, or to none, and gives its result if that is kept. */
  recall<T>(key: string | undefined): { result: Outcome<T>; isFresh: boolean } | undefined {
    if (!this.outdated?.isWanted) this.outdated = undefined;
    [this.startedAt, this.restarts] = [Infinity, 0];
    const recalled = key ? this.documents.recall<Outcome<T>>(key) : undefined;
    [this.shown, this.running] = [recalled && { editions: recalled.editions }, undefined];
    return recalled;
  }

  /** Readies the next run. A poll is not wanted as a reload is: no other query waits for it, or hears of it. */
  prepare(reason: Reason): void {
    const { error } = this.resource.shown();
    const isWanted =
      reason === 'reload' || (reason === 'retry' && !!error && !isOfOneRequest(error));
    if (!isWanted && reason !== 'poll') return;
    this.outdated = {
      upTo: this.documents.turn,
      isWanted: isWanted || this.outdated?.isWanted === true,
    };
    for (const edition of isWanted ? this.editions : []) edition.isStale = true;
  }

  /** How a run that starts now is to use the cache. It is keyed anew, since what is no signal may have changed. */
  useFor(query: unknown, facts: RunFacts): Reads {
    [this.startedAt, this.isOwed] = [this.outdated ? 0 : Date.now(), false];
    // On a server each run has to meet its documents, which decide what may enter the page.
    const table = facts.inBrowser ? tableOf(query) : undefined;
    const key = table && this.keyOf(table, facts);
    const { settled } = this;
    const earlier =
      key && settled?.cells.key === key && !this.outdated && this.documents.isFresh(settled)
        ? settled
        : undefined;
    return {
      key: this.keyOf(query, facts),
      editions: new Set(earlier?.editions),
      cells: key ? new KnownCells(key, this.documents, earlier?.cells) : undefined,
      outdatedUpTo: this.outdated?.upTo,
    };
  }

  begin(reads: Reads | undefined): void {
    [this.running, this.heard] = [reads, []];
    // A list may be read on much later.
    if (reads?.cells instanceof KnownCells && !this.documents.isFresh(reads)) reads.cells.forget();
  }

  end(outcome: Outcome<unknown> | undefined, error: WizardQueryError | undefined): void {
    this.restarts = 0;
    const heard = this.heard.splice(0);
    this.isOwed ||= heard.some((picks) =>
      this.editions.some((each) => each.isStale && picks(each)),
    );
    if (this.isOwed) queueMicrotask(() => this.isOwed && this.resource.again('stale'));
    if (error && isRefusal(error))
      for (const edition of this.editions) edition.isStale = edition.isWithdrawn = true;
    const reads = this.running ?? this.shown;
    if (!outcome || !reads?.key) return;
    if (outcome.errors.length > 0) {
      this.documents.forget(reads.key);
      return;
    }
    [this.shown, this.running, this.outdated] = [reads, undefined, undefined];
    this.documents.remember(reads.key, outcome, reads);
    const { cells, editions } = reads;
    // As it is now, since a list of rows may be read on, and fail.
    if (outcome.warnings.length === 0 && cells instanceof KnownCells)
      this.settled = {
        ...reads,
        editions: new Set(editions),
        cells: new KnownCells(cells.key, this.documents, cells),
      };
  }

  private hear(picks: Picks): void {
    const isIdle = Boolean(this.resource.idleQuery());
    if (!this.editions.some(picks)) {
      if (!isIdle && this.running) this.heard.push(picks);
      return;
    }
    // Invalidations that come faster than the server answers must not starve the screen.
    this.isOwed = !isIdle && ++this.restarts > MOST_RESTARTS;
    if (!this.isOwed) this.resource.again('stale');
  }
}
