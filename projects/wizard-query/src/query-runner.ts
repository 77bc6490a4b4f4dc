import { Injectable, NgZone, PendingTasks, inject } from '@angular/core';
import { Observable } from 'rxjs';
import {
  ɵRowCursor,
  ɵinvalidQuery,
  ɵrunOnHost,
  type AnyQuery,
  type QueryResult,
  type RunOptions,
  type ɵObserver,
  type ɵSelection,
} from 'wizard-query/core';
import { injectAppHost } from './app-host';
import { HttpTransport } from './http/http-transport';
import { OCCASION, type Occasion } from './http/occasion';
import { DEFAULT_OPTIONS, mergeOptions, type WizardQueryOptions } from './options';

/** What the explorer adds to a run. */
interface Insight {
  readonly writtenOrigins?: readonly string[];
  readonly observer?: ɵObserver;
}

export type RunnerOptions = WizardQueryOptions & { [OCCASION]?: Occasion };

/** The one bridge from the engine's promises to Angular: defaults, stability, zone and cancelling. */
@Injectable({ providedIn: 'root' })
export class QueryRunner {
  readonly defaults = inject(DEFAULT_OPTIONS);
  readonly host = injectAppHost();
  private readonly http = this.defaults.transport ? undefined : inject(HttpTransport);
  private readonly pendingTasks = inject(PendingTasks);
  private readonly zone = inject(NgZone);

  run<T>(
    query: AnyQuery<T>,
    given: RunnerOptions,
    { writtenOrigins, observer }: Insight = {},
  ): Observable<QueryResult<T>> {
    return new Observable((subscriber) => {
      const { signal, ...options } = this.engineOptions(given);
      const controller = new AbortController();
      const abort = (): void => controller.abort(signal?.reason);
      if (signal?.aborted) abort();
      signal?.addEventListener('abort', abort);
      // Held for the whole chain, so that a server render also waits between its levels.
      const finishTask = this.pendingTasks.add();
      ɵrunOnHost(
        query,
        { ...options, signal: controller.signal },
        { ...this.host(), writtenOrigins },
        observer,
      ).then(
        (result) =>
          this.zone.run(() => {
            subscriber.next(result);
            subscriber.complete();
          }),
        (error: unknown) => {
          if (!subscriber.closed) this.zone.run(() => subscriber.error(error));
        },
      );
      return () => {
        signal?.removeEventListener('abort', abort);
        controller.abort();
        finishTask();
      };
    });
  }

  /** A query's rows, on demand. It is to be closed. */
  openRows(
    query: unknown,
    given: RunnerOptions,
    { writtenOrigins, observer }: Insight = {},
  ): ɵRowCursor {
    return new ɵRowCursor(
      query,
      this.engineOptions(given),
      { ...this.host(), writtenOrigins },
      observer,
    );
  }

  /** The rows of a cursor until it has given `wanted()` in all, in batches as they come. */
  readRows(cursor: ɵRowCursor, wanted = (): number => Infinity): Observable<ɵSelection> {
    return new Observable((subscriber) => {
      const read = async (): Promise<void> => {
        while (!subscriber.closed) {
          const rows = await cursor.take(wanted());
          if (!rows) break;
          this.zone.run(() => subscriber.next(rows));
        }
        this.zone.run(() => subscriber.complete());
      };
      const finishTask = this.pendingTasks.add();
      read().catch((error: unknown) => {
        if (!subscriber.closed) this.zone.run(() => subscriber.error(error));
      });
      return finishTask;
    });
  }

  /** The options for one run, with the defaults, and a transport in place of those for `HttpClient`. */
  engineOptions(given: RunnerOptions): RunOptions {
    const { responseType, context, ...options } = mergeOptions(this.defaults, given);
    if (!['json', 'arraybuffer'].includes(responseType ?? 'json'))
      throw ɵinvalidQuery('"responseType" in the options must be one of: arraybuffer, json.');
    const transport =
      options.transport ?? this.http?.forRun({ responseType, context }, given[OCCASION] ?? {});
    return { ...options, transport };
  }
}
