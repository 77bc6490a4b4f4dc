import { firstValueFrom, finalize, fromEvent, share, takeUntil, type Observable } from 'rxjs';

/** Lets concurrent callers share a request, which is cancelled when the last of them leaves. */
export class SharedRequests<T> {
  private readonly inFlight = new Map<string, Observable<T>>();

  join(key: string, signal: AbortSignal, send: () => Observable<T>): Promise<T> {
    const request =
      this.inFlight.get(key) ??
      send().pipe(
        finalize(() => this.inFlight.delete(key)),
        share(),
      );
    this.inFlight.set(key, request);
    return firstValueFrom(request.pipe(takeUntil(fromEvent(signal, 'abort'))));
  }
}
