import {
  HttpErrorResponse,
  HttpEventType,
  HttpResponse,
  type HttpEvent,
  type HttpInterceptorFn,
  type HttpRequest,
} from '@angular/common/http';
import {
  EMPTY,
  Subject,
  catchError,
  defaultIfEmpty,
  defer,
  filter,
  map,
  of,
  take,
  takeUntil,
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

/** A 304 sends the library on too: to the answer that it has kept. */
export function isRedirect({ status, headers }: Answer): boolean {
  return status === 304 || ([301, 302, 303, 307, 308].includes(status) && headers.has('location'));
}

/** Sends a request with the last step that it is given, and gives all that became of it. */
export function exchange(
  send: (lastStep: HttpInterceptorFn) => Observable<HttpEvent<unknown>>,
  toBackend: HttpInterceptorFn,
  maxBytes: number,
): Observable<Exchange> {
  const seen: Exchange = {};
  const redirected = new Subject<void>();
  // `map` and `filter` stand in for `tap`, which would add to every app's first load.
  const watch: HttpInterceptorFn = (request, next) =>
    // An interceptor that tries again subscribes again, and the last try counts.
    defer(() => {
      Object.assign(seen, { sent: request, raw: undefined });
      return toBackend(request, next).pipe(
        map((event) => (event instanceof HttpResponse ? (seen.raw = event) : event)),
        catchError((error: unknown) => {
          if (!(error instanceof HttpErrorResponse && isRedirect((seen.raw = error)))) throw error;
          // A redirect is an error to `HttpClient`, which interceptors would report or try again,
          // and it has no body for those that read one. So for them the request just ends.
          redirected.next();
          return EMPTY;
        }),
      );
    });
  return defer(() => send(watch)).pipe(
    takeUntil(redirected),
    filter((event): event is HttpResponse<unknown> => {
      if (event.type === HttpEventType.DownloadProgress && event.loaded > maxBytes)
        throw ɵlimitError('bytes', maxBytes);
      return event instanceof HttpResponse;
    }),
    take(1),
    defaultIfEmpty(undefined),
    map((response) => ({ ...seen, response })),
    catchError((thrown: unknown) => of({ ...seen, thrown })),
  );
}
