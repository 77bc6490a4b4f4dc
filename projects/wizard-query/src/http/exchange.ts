import {
  HttpErrorResponse,
  HttpEventType,
  HttpResponse,
  type HttpEvent,
  type HttpInterceptorFn,
  type HttpRequest,
} from '@angular/common/http';
import {
  catchError,
  defaultIfEmpty,
  defer,
  filter,
  map,
  of,
  take,
  tap,
  type Observable,
} from 'rxjs';
import { ɵlimitError } from 'wizard-query/core';

export type Answer = HttpResponse<unknown> | HttpErrorResponse;

/** One request as it was seen on both sides of the interceptors. */
export interface Exchange {
  /** What they passed to the backend, unless they answered by themselves. */
  sent?: HttpRequest<unknown>;
  /** What the backend answered. */
  raw?: Answer;
  /** What they gave back, or threw. With neither, they swallowed the answer. */
  response?: HttpResponse<unknown>;
  thrown?: unknown;
}

/** Sends a request with the last step that it is given, and gives all that became of it. */
export function exchange(
  send: (lastStep: HttpInterceptorFn) => Observable<HttpEvent<unknown>>,
  toBackend: HttpInterceptorFn,
  maxBytes: number,
): Observable<Exchange> {
  const seen: Exchange = {};
  const watch: HttpInterceptorFn = (request, next) =>
    // An interceptor that tries again subscribes again, and the last try counts.
    defer(() => {
      Object.assign(seen, { sent: request, raw: undefined });
      return toBackend(request, next).pipe(
        tap({
          next: (event) => event instanceof HttpResponse && (seen.raw = event),
          error: (error) => error instanceof HttpErrorResponse && (seen.raw = error),
        }),
      );
    });
  return defer(() => send(watch)).pipe(
    tap((event) => {
      if (event.type === HttpEventType.DownloadProgress && event.loaded > maxBytes)
        throw ɵlimitError('bytes', maxBytes);
    }),
    filter((event) => event instanceof HttpResponse),
    take(1),
    defaultIfEmpty(undefined),
    map((response) => ({ ...seen, response })),
    catchError((thrown: unknown) => of({ ...seen, thrown })),
  );
}
