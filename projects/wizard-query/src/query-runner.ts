import { Injectable, NgZone, PendingTasks, inject } from '@angular/core';
import { Observable } from 'rxjs';
import {
  ɵrunOnHost,
  type Query,
  type QueryResult,
  type RunOptions,
  type ɵObserver,
} from 'wizard-query/core';
import { injectAppHost } from './app-host';
import { HttpTransport } from './http/http-transport';
import { DEFAULT_OPTIONS } from './options';

/** The one bridge from the engine's promises to Angular: defaults, stability, zone and cancelling. */
@Injectable({ providedIn: 'root' })
export class QueryRunner {
  readonly defaults = inject(DEFAULT_OPTIONS);
  readonly transport = this.defaults.transport ?? inject(HttpTransport).send;
  readonly host = injectAppHost();
  private readonly pendingTasks = inject(PendingTasks);
  private readonly zone = inject(NgZone);

  run<T>(
    query: Query<T> | readonly Query[],
    given: RunOptions,
    { writtenOrigins, observer }: { writtenOrigins?: readonly string[]; observer?: ɵObserver } = {},
  ): Observable<QueryResult<T>> {
    return new Observable((subscriber) => {
      const { signal, ...options } = this.withDefaults(given);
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

  private withDefaults(given: RunOptions): RunOptions {
    const { defaults, transport } = this;
    const set = Object.fromEntries(
      Object.entries(given).filter(([, value]) => value !== undefined),
    );
    const merged = (['headers', 'limits', 'functions'] as const).map((name) => [
      name,
      { ...defaults[name], ...given[name] },
    ]);
    return { ...defaults, transport, ...set, ...(Object.fromEntries(merged) as RunOptions) };
  }
}
