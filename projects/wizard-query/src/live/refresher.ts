import { DOCUMENT, DestroyRef, NgZone, type Injector } from '@angular/core';

// A timer set for longer than this fires at once.
const LONGEST_DELAY = 2 ** 31 - 1;

/** Tells a resource in a browser when to run again: after its interval, and when the user is back. */
export class Refresher {
  private timer: ReturnType<typeof setTimeout> | undefined;
  private readonly zone: NgZone;
  private readonly page: Document;

  constructor(
    injector: Injector,
    private readonly interval: number,
    private readonly refresh: () => void,
    reconnect: () => void,
  ) {
    const page = (this.page = injector.get(DOCUMENT));
    this.zone = injector.get(NgZone);
    const listen = (target: EventTarget | null, type: string, listener: () => void): void => {
      this.zone.runOutsideAngular(() => target?.addEventListener(type, listener));
      injector.get(DestroyRef).onDestroy(() => target?.removeEventListener(type, listener));
    };
    listen(page.defaultView, 'online', interval < Infinity ? this.refreshIfSeen : reconnect);
    if (interval < Infinity) listen(page, 'visibilitychange', this.refreshIfSeen);
  }

  /** Outside the zone, where a timer would keep the app from being stable. */
  start(): void {
    this.stop();
    if (this.interval < Infinity)
      this.timer = this.zone.runOutsideAngular(() =>
        setTimeout(this.refreshIfSeen, Math.min(this.interval, LONGEST_DELAY)),
      );
  }

  stop(): void {
    clearTimeout(this.timer);
  }

  private readonly refreshIfSeen = (): void => {
    const { visibilityState, defaultView } = this.page;
    if (visibilityState !== 'hidden' && defaultView?.navigator.onLine !== false) this.refresh();
  };
}
