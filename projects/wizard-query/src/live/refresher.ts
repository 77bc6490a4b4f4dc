import { DOCUMENT, DestroyRef, NgZone, type Injector } from '@angular/core';
import { ɵLONGEST_DELAY, ɵinvalidQuery, ɵownValue, ɵtoList } from 'wizard-query/core';
import type { Refreshed } from './shown';

/** Runs a resource again in a browser: after its interval, and when the user or the network is back. */
export class Refresher {
  private timer: ReturnType<typeof setTimeout> | undefined;
  /** The network came back amid a run, which may still fail for the want of it. */
  private hasReconnected = false;
  private readonly zone: NgZone;
  private readonly page: Document;

  constructor(
    injector: Injector,
    private readonly resource: Refreshed,
    private readonly inBrowser: boolean,
    private readonly interval = Infinity,
  ) {
    if (!(interval > 0))
      throw ɵinvalidQuery('"refreshInterval" must be a number of milliseconds above 0.');
    const page = (this.page = injector.get(DOCUMENT));
    this.zone = injector.get(NgZone);
    if (!inBrowser) return;
    const listen = (target: EventTarget | null, type: string, listener: () => void): void => {
      this.zone.runOutsideAngular(() => target?.addEventListener(type, listener));
      injector.get(DestroyRef).onDestroy(() => target?.removeEventListener(type, listener));
    };
    listen(page.defaultView, 'online', interval < Infinity ? this.poll : this.recover);
    if (interval < Infinity) listen(page, 'visibilitychange', this.poll);
  }

  /**
   * Waits for the interval, less the `age` of what the cache gave, or for as long as the server has
   * asked. Outside the zone, where a timer would keep the app from being stable.
   */
  start(age = 0, askedWait = 0): void {
    this.stop();
    if (this.hasReconnected) queueMicrotask(this.recover);
    const wait = Math.max(this.interval - age, askedWait);
    if (this.inBrowser && this.interval < Infinity)
      this.timer = this.zone.runOutsideAngular(() =>
        setTimeout(this.poll, Math.min(wait, ɵLONGEST_DELAY)),
      );
  }

  stop(): void {
    clearTimeout(this.timer);
  }

  private readonly poll = (): void => {
    const { visibilityState, defaultView } = this.page;
    const isSeen = visibilityState !== 'hidden' && defaultView?.navigator.onLine !== false;
    if (isSeen && this.resource.idleQuery()) this.resource.again('poll');
  };

  private readonly recover = (): void => {
    const [query, { error, outcome, isLoading }] = [
      this.resource.idleQuery(),
      this.resource.shown(),
    ];
    this.hasReconnected = !query && isLoading;
    const failures = [error, ...(outcome?.errors ?? [])];
    const wasOffline = failures.some(
      (each) => each?.code === 'network' || each?.code === 'timeout',
    );
    // A POST is not sent again unasked.
    const isPost = ɵtoList(query).some((each) => ɵownValue(each, 'method') === 'POST');
    if (query && wasOffline && !isPost) this.resource.again('retry');
  };
}
