import { untracked, type Injector } from '@angular/core';
import type { RowsQuery } from 'wizard-query/core';
import type { Occasion } from '../http/occasion';
import type { WizardQueryOptions } from '../options';
import { withServicePath } from '../wizard-query.service';
import { LIVE_PARTS } from './live-parts';
import { Feed, type Audience, type Fed } from './row-feed';
import { isOfOneRequest, isRefusal, type Reason, type Shown } from './shown';
import { Watcher, type Round } from './watcher';

type Rows = readonly unknown[];

/**
 * What becomes of the rows on screen when a feed shows its own: they are its first ones (`grow`), or
 * give way to its first ones (`replace`), or to all of them once it has ended (`swap`).
 */
type Handover = 'grow' | 'replace' | 'swap';

/** Watches a query for its rows, a batch at a time. */
export class RowsWatcher extends Watcher<RowsQuery, Rows> {
  private feed: Feed | undefined;
  /** The feed of the last round. With `isResumable`, trying again goes on with what it has got. */
  private last:
    { feed: Feed; asked: object; occasion: Occasion; isResumable?: boolean } | undefined;
  private handover: Handover = 'grow';
  /** The run in flight is one that the user did not ask for, and should not be kept waiting by. */
  private isBehind = false;

  constructor(
    source: () => RowsQuery | null | undefined,
    injector: Injector,
    options: WizardQueryOptions,
    private readonly batchSize: number,
  ) {
    super(source, injector, options, LIVE_PARTS, batchSize);
  }

  loadMore(): void {
    untracked(() => {
      const { isLoading, outcome, error } = this.shown();
      if ((isLoading && !(this.isBehind && this.feed)) || error || !outcome?.hasMore) return;
      this.isBehind = false;
      if (!this.feed) {
        this.again('more');
        return;
      }
      this.start();
      this.shown.update((shown) => ({ ...shown, isLoading: true }));
      this.feed.read(this.batchSize);
    });
  }

  override again(reason: Reason): void {
    this.isBehind = false;
    super.again(reason);
    if (reason !== 'reload' || this.keepsPrevious) return;
    // It starts over, so nothing is known but the rows that stay meanwhile.
    this.shown.update(({ outcome, ...shown }) => ({
      ...shown,
      outcome: outcome && { ...outcome, errors: [], warnings: [], hasMore: true },
    }));
  }

  protected run({ query, asked, reason, options, ifCurrent }: Round<RowsQuery>): () => void {
    const { outcome, from } = this.shown();
    const count = outcome?.value.length ?? 0;
    const startsOver = reason === 'reload' && !this.keepsPrevious;
    this.handover = count === 0 || startsOver ? 'replace' : 'swap';
    this.isBehind =
      from !== 'previous query' &&
      (reason ? reason === 'poll' || reason === 'stale' : from === 'cache');
    const batches = startsOver || from === 'previous query' ? 1 : Math.ceil(count / this.batchSize);
    const last = this.last?.asked === asked ? this.last : undefined;
    const resumed = reason === 'retry' && last?.isResumable ? last : undefined;
    // Rows that were asked for, and have not come, are still wanted.
    const wanted = Math.max(
      this.batchSize * (Math.max(1, batches) + Number(reason === 'more')),
      reason === 'reload' ? 0 : (last?.feed.wanted ?? 0),
    );
    // A failed refresh starts anew, and a cache knows better what is fresh, unless a page failed.
    const mayResume = ({ error, outcome: { errors } }: Fed): boolean => {
      if (error && isRefusal(error) && this.keepsPrevious) return false;
      if (this.handover === 'swap' && !resumed && from !== 'previous query') return false;
      if (!error) return !this.memory && errors.length > 0;
      return isOfOneRequest(error) && (!this.memory || query.next !== undefined);
    };

    const documents = this.memory?.documents;
    const audience: Audience = {
      show: (fed) => ifCurrent(() => this.show(fed, reason, mayResume)),
      waits: () => this.handover === 'swap',
      copy: documents && ((rows) => documents.copy(rows)),
    };
    if (resumed) {
      resumed.feed.rewind(audience);
      this.start(resumed.occasion);
    }
    const feed =
      resumed?.feed ??
      new Feed(query, withServicePath(this.service, options), this.injector, audience);
    [this.feed, this.last] = [feed, { feed, asked, occasion: this.occasion }];
    feed.read(wanted);
    return () => {
      feed.close();
      this.feed = undefined;
    };
  }

  private show(fed: Fed, reason: Reason | undefined, mayResume: (fed: Fed) => boolean): void {
    const { outcome, originals, isLoading, progress, error } = fed;
    this.progress.set(progress);
    if (!isLoading) {
      this.end(
        error ? undefined : { ...outcome, value: this.memory ? originals : outcome.value },
        error,
      );
      this.isBehind = false;
      if (this.last) this.last.isResumable = mayResume(fed);
    }
    this.shown.set(this.merged(this.shown(), fed, reason));
  }

  private merged(
    shown: Shown<Rows>,
    { outcome, isLoading, error }: Fed,
    reason?: Reason,
  ): Shown<Rows> {
    const [old, fresh] = [shown.outcome?.value ?? [], outcome.value];
    const isUnasked = reason === 'poll' || reason === 'stale' || shown.from === 'cache';
    if (error && isRefusal(error) && (this.keepsPrevious || isUnasked)) return { isLoading, error };
    const isFirst = !shown.outcome || shown.from === 'first run' || shown.from === 'previous query';
    const showing = (value: Rows): Shown<Rows> => ({
      isLoading,
      error,
      outcome: { ...outcome, value },
      from: isLoading && isFirst ? 'first run' : undefined,
    });
    if (this.handover === 'grow')
      return showing(old.length === fresh.length ? old : old.concat(fresh.slice(old.length)));
    if (this.handover === 'swap') {
      if (isLoading) return shown;
      // Trying again may have come further before it failed.
      const keepsOld = error && !isFirst && !(reason === 'retry' && fresh.length > old.length);
      if (keepsOld) return { isLoading, error, outcome: { ...shown.outcome, hasMore: false } };
      this.handover = 'grow';
      return showing(this.keepingShown({ ...outcome, value: [...fresh] }, shown.outcome).value);
    }
    if (fresh.length === 0 && (isLoading || error))
      return { ...showing(old), error: error ?? shown.error };
    this.handover = 'grow';
    return showing([...fresh]);
  }
}
