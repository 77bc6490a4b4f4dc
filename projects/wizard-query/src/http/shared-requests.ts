import { defer, finalize, share, type Observable } from 'rxjs';

let started = 0;

/** A mark that tells the requests which begin after it from those before. */
export function now(): number {
  return started;
}

/** Lets concurrent callers share a request, which is cancelled when the last of them leaves. */
export class SharedRequests<T> {
  private readonly inFlight = new Map<string, { start: number; events: Observable<T> }>();

  join(key: string, send: () => Observable<T>, notBefore = 0): Observable<T> {
    return defer(() => {
      const known = this.inFlight.get(key);
      const request =
        known && known.start >= notBefore
          ? known
          : { start: started++, events: send().pipe(share()) };
      this.inFlight.set(key, request);
      // Whoever leaves early may be about to ask again, and must then get a new answer.
      return request.events.pipe(
        finalize(() => this.inFlight.get(key) === request && this.inFlight.delete(key)),
      );
    });
  }
}
