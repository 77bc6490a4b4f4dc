import { PendingTasks, type Injector } from '@angular/core';
import type { Subscription } from 'rxjs';
import type { Progress, RowsQuery, WizardQueryError, ɵRowCursor } from 'wizard-query/core';
import { QueryRunner, type RunnerOptions } from '../query-runner';
import { NO_PROGRESS, type Outcome } from './shown';

// A timer, since a hidden tab and a server have no frames.
const FRAME_MS = 17;

export interface Fed {
  /** Its list is the feed's own, and goes on growing. */
  readonly outcome: Outcome<readonly unknown[]>;
  /** The same rows, in objects that the app has never seen. */
  readonly originals: readonly unknown[];
  readonly isLoading: boolean;
  readonly progress: Progress;
  readonly error?: WizardQueryError;
}

export interface Audience {
  show(fed: Fed): void;
  /** It shows no rows before their end, which so need not wait for a frame. */
  waits(): boolean;
  /** Set if originals are to be kept. */
  readonly copy?: (rows: unknown[]) => unknown[];
}

/** One run of the query: reads a batch at a time, and shows what it has at most once a frame. */
export class Feed {
  wanted = 0;
  private rows: unknown[] = [];
  private originals: unknown[] = [];
  private cursor: ɵRowCursor;
  private progress = NO_PROGRESS;
  private error: WizardQueryError | undefined;
  private reading: Subscription | undefined;
  private finishTask: (() => void) | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private shownAt = -Infinity;

  constructor(
    query: RowsQuery,
    options: RunnerOptions,
    private readonly injector: Injector,
    private audience: Audience,
  ) {
    const onProgress = (progress: Progress): void => {
      this.progress = progress;
      this.showSoon();
      queueMicrotask(() => options.onProgress?.(progress));
    };
    this.cursor = injector.get(QueryRunner).openRows(query, { ...options, onProgress });
  }

  /** Starts over, once it is closed. What it has got is not asked for anew. */
  rewind(audience: Audience): void {
    this.cursor = this.cursor.again();
    [this.rows, this.originals, this.wanted, this.error, this.audience] = [
      [],
      [],
      0,
      undefined,
      audience,
    ];
  }

  read(count: number): void {
    this.wanted += count;
    if (this.reading) return;
    // Until the last rows show, so that a server renders them.
    this.finishTask ??= this.injector.get(PendingTasks).add();
    const end = (error?: WizardQueryError): void => {
      [this.error, this.reading] = [error, undefined];
      if (this.audience.waits()) this.showNow();
      else this.showSoon();
    };
    this.reading = this.injector
      .get(QueryRunner)
      .readRows(this.cursor, () => this.wanted)
      .subscribe({
        next: ({ values }) => {
          for (const row of values) this.rows.push(row);
          for (const row of this.audience.copy?.(values) ?? []) this.originals.push(row);
          this.showSoon();
        },
        error: end,
        complete: end,
      });
  }

  close(): void {
    this.reading?.unsubscribe();
    this.cursor.close();
    clearTimeout(this.timer);
    this.finishTask?.();
    this.reading = this.timer = this.finishTask = undefined;
  }

  private showSoon(): void {
    this.timer ??= setTimeout(
      () => this.showNow(),
      Math.max(0, this.shownAt + FRAME_MS - performance.now()),
    );
  }

  private showNow(): void {
    const { cursor, error, progress, rows: value, originals } = this;
    const isLoading = this.reading !== undefined;
    clearTimeout(this.timer);
    [this.timer, this.shownAt] = [undefined, performance.now()];
    const { errors, warnings } = cursor.report(!isLoading);
    const { hasMore, itemCount } = cursor;
    const outcome = { value, errors: [...errors], warnings: [...warnings], hasMore, itemCount };
    this.audience.show({ outcome, originals, isLoading, progress, error });
    if (isLoading) return;
    this.finishTask?.();
    this.finishTask = undefined;
  }
}
