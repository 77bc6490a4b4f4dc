import { PendingTasks, type Injector } from '@angular/core';
import type { Subscription } from 'rxjs';
import type { Progress, RowsQuery, WizardQueryError, ɵRowCursor } from 'wizard-query/core';
import { QueryRunner, type RunnerOptions } from './query-runner';
import { WizardQueryService, notesOf, withServicePath } from './wizard-query.service';

// A timer, since a hidden tab and a server have no frames.
const FRAME_MS = 17;

export interface State {
  readonly rows: readonly unknown[];
  readonly isLoading: boolean;
  readonly hasMore: boolean;
  readonly warnings: readonly string[];
  readonly progress: Progress;
  readonly error?: WizardQueryError;
  /** The rows are the server's, and stand in until the browser has its own. */
  readonly isCarried?: boolean;
}

export const IDLE: State = {
  rows: [],
  isLoading: false,
  hasMore: false,
  warnings: [],
  progress: { loaded: 0, pending: 0, failed: 0 },
};

/** One run of the query: reads a batch at a time, and shows what it has at most once a frame. */
export class Feed {
  private readonly rows: unknown[] = [];
  private readonly cursor: ɵRowCursor;
  private wanted = 0;
  private progress = IDLE.progress;
  private error: WizardQueryError | undefined;
  private reading: Subscription | undefined;
  private finishTask: (() => void) | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private shownAt = -Infinity;

  constructor(
    query: RowsQuery,
    options: RunnerOptions,
    private readonly injector: Injector,
    private readonly show: (state: State) => void,
  ) {
    const onProgress = (progress: Progress): void => {
      this.progress = progress;
      this.showSoon();
      queueMicrotask(() => options.onProgress?.(progress));
    };
    const given = withServicePath(injector.get(WizardQueryService), { ...options, onProgress });
    this.cursor = injector.get(QueryRunner).openRows(query, given);
  }

  read(count: number): void {
    this.wanted += count;
    if (this.reading) return;
    // Until the last rows show, so that a server renders them.
    this.finishTask ??= this.injector.get(PendingTasks).add();
    const end = (error?: WizardQueryError): void => {
      [this.error, this.reading] = [error, undefined];
      this.showSoon();
    };
    this.reading = this.injector
      .get(QueryRunner)
      .readRows(this.cursor, () => this.wanted)
      .subscribe({
        next: ({ values }) => {
          for (const row of values) this.rows.push(row);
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
  }

  private showSoon(): void {
    this.timer ??= setTimeout(
      () => this.showNow(),
      Math.max(0, this.shownAt + FRAME_MS - performance.now()),
    );
  }

  private showNow(): void {
    const { cursor, error, progress } = this;
    const isLoading = this.reading !== undefined;
    [this.timer, this.shownAt] = [undefined, performance.now()];
    const warnings = notesOf(cursor.report(!isLoading));
    this.show({ rows: this.rows, isLoading, hasMore: cursor.hasMore, warnings, progress, error });
    if (isLoading) return;
    this.finishTask?.();
    this.finishTask = undefined;
  }
}
