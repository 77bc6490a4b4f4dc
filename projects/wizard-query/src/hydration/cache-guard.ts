import { HttpResponse, type HttpEvent, type HttpHeaders } from '@angular/common/http';
import { Injectable, TransferState, inject } from '@angular/core';
import { Observable } from 'rxjs';
import { ɵownValue } from 'wizard-query/core';

/**
 * Keeps Angular's transfer cache from writing an answer into the page. The cache has no way to
 * withdraw a request once its answer is known, so the write itself is dropped.
 */
@Injectable({ providedIn: 'root' })
export class CacheGuard {
  private isHandingOver = false;
  private readonly barred = new Set<unknown>();

  constructor() {
    const page = inject(TransferState);
    const set = page.set.bind(page);
    page.set = (key, value) => {
      // An entry of the cache has a response type and a URL. What the app stores is its own affair.
      const [type, url] = ['rt', 'u'].map((name) => ɵownValue(value, name));
      if (!type || !(this.isHandingOver || this.barred.has(url))) set(key, value);
    };
  }

  /**
   * Passes a backend's events on. The cache next to it writes in the call that hands it the response.
   * One that is further off may write at any time, so its URLs for the request are to be given.
   */
  pass(
    events: Observable<HttpEvent<unknown>>,
    isRefused: (answered: HttpHeaders) => boolean,
    urls: readonly string[],
  ): Observable<HttpEvent<unknown>> {
    return new Observable((subscriber) =>
      events.subscribe({
        next: (event) => {
          const before = this.isHandingOver;
          if (event instanceof HttpResponse && isRefused(event.headers)) {
            this.isHandingOver = true;
            for (const url of urls) this.barred.add(url);
          }
          subscriber.next(event);
          this.isHandingOver = before;
        },
        error: (error: unknown) => subscriber.error(error),
        complete: () => subscriber.complete(),
      }),
    );
  }
}
