import { Injectable, NgZone, PendingTasks, inject } from '@angular/core';
import { Observable, type Subscriber } from 'rxjs';
import {
  ɵRowCursor,
  ɵinvalidQuery,
  ɵrunOnHost,
  type AnyQuery,
  type DocumentCache,
  type QueryResult,
  type RunOptions,
  type ɵHost,
  type ɵObserver,
  type ɵSelection,
} from 'wizard-query/core';
import { injectAppHost } from './app-host';
import { HttpTransport } from './http/http-transport';
import { OCCASION, type Occasion } from './http/occasion';
import { APP_CACHE } from './live/app-cache';
import { DEFAULT_OPTIONS, mergeOptions, type WizardQueryOptions } from './options';

/** What the explorer adds to a run. */
interface Insight {
  readonly writtenOrigins?: readonly string[];
  readonly observer?: ɵObserver;
  readonly cache?: DocumentCache;
}

export type RunnerOptions = WizardQueryOptions & { [OCCASION]?: Occasion };

/** The one bridge from the engine's promises to Angular: defaults, stability, zone and cancelling. */
@Injectable({ providedIn: 'root' })
export class QueryRunner {
  readonly defaults = inject(DEFAULT_OPTIONS);
  readonly host = injectAppHost();
  readonly http = this.defaults.transport ? undefined : inject(HttpTransport);
  private readonly cache = inject(APP_CACHE, { optional: true });
  private readonly pendingTasks = inject(PendingTasks);
  private readonly zone = inject(NgZone);

  run<T>(
    query: AnyQuery<T>,
    given: RunnerOptions,
    insight: Insight = {},
  ): Observable<QueryResult<T>> {
    return new Observable((subscriber) => {
      const [{ signal, ...options }, host, observer] = this.setUp(given, insight);
      const deliver = this.delivering(subscriber);
      const controller = new AbortController();
      const abort = (): void => controller.abort(signal?.reason);
      if (signal?.aborted) abort();
      signal?.addEventListener('abort', abort);
      // Held for the whole chain, so that a server render also waits between its levels.
      const finishTask = this.pendingTasks.add();
      ɵrunOnHost(query, { ...options, signal: controller.signal }, host, observer)
        .then((result) => {
          deliver(result);
          this.zone.run(() => subscriber.complete());
        })
        .catch((error: unknown) => {
          if (!subscriber.closed) this.zone.run(() => subscriber.error(error));
        });
      return () => {
        signal?.removeEventListener('abort', abort);
        controller.abort();
        finishTask();
      };
    });
  }

  /** A query's rows, on demand. It is to be closed. */
  openRows(query: unknown, given: RunnerOptions, insight: Insight = {}): ɵRowCursor {
    return new ɵRowCursor(query, ...this.setUp(given, insight));
  }

  /** The rows of a cursor until it has given `wanted()` in all, in batches as they come. */
  readRows(cursor: ɵRowCursor, wanted = (): number => Infinity): Observable<ɵSelection> {
    return new Observable((subscriber) => {
      const deliver = this.delivering(subscriber);
      const read = async (): Promise<void> => {
        while (!subscriber.closed) {
          const rows = await cursor.take(wanted());
          if (!rows) break;
          deliver(rows);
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
    const merged = mergeOptions(this.defaults, given);
    const { responseType, context, cache, ...options } = merged;
    delete options.keepPrevious;
    delete options.refreshInterval;
    if (!['json', 'arraybuffer'].includes(responseType ?? 'json'))
      throw ɵinvalidQuery('"responseType" in the options must be one of: arraybuffer, json.');
    if (cache)
      throw ɵinvalidQuery(
        'In Angular "cache" takes only false, since the visitors of a server would share one made by hand. Use withCache().',
      );
    const transport =
      options.transport ??
      this.http?.forRun({ responseType, context }, given[OCCASION] ?? {}, this.cache ?? undefined);
    return { ...options, transport, cache: cache ?? this.cache?.documents };
  }

  private setUp(given: RunnerOptions, insight: Insight): [RunOptions, ɵHost, ɵObserver] {
    const options = this.engineOptions(given);
    const { writtenOrigins, observer, cache = options.cache } = insight;
    return [
      { ...options, cache },
      { ...this.host(), writtenOrigins, scope: this.cache?.scopeNow },
      { cacheUse: given[OCCASION]?.cacheUse, ...observer },
    ];
  }

  /** Gives a function that emits a value, or throws if the scope has changed since now. */
  private delivering<T>(subscriber: Subscriber<T>): (value: T) => void {
    const scope = this.cache?.scopeNow();
    return (value) => {
      if (scope && scope !== this.cache?.scopeNow()) throw scope.reason;
      this.zone.run(() => subscriber.next(value));
    };
  }
}
