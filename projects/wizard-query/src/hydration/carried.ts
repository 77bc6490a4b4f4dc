import { HTTP_TRANSFER_CACHE_ORIGIN_MAP } from '@angular/common/http';
import { ApplicationRef, Injectable, TransferState, inject, makeStateKey } from '@angular/core';
import { injectAppHost } from '../app-host';
import type { OriginMap } from './origin-map';

declare const ngServerMode: boolean | undefined;

const STATE_KEY = makeStateKey<Record<string, unknown>>('wizard-query');

/** What a server render passes to the browser beside Angular's transfer cache, until the app is stable. */
@Injectable({ providedIn: 'root' })
export class Carried {
  private readonly state = inject(TransferState);
  readonly origins: OriginMap =
    typeof ngServerMode !== 'undefined' && ngServerMode
      ? (inject(HTTP_TRANSFER_CACHE_ORIGIN_MAP, { optional: true }) ?? {})
      : {};
  isHydrating = injectAppHost()().inBrowser && !this.state.isEmpty;

  /** What the page holds was another user's, or is no longer wanted. */
  isDropped = false;

  constructor() {
    if (!this.isHydrating) return;
    void inject(ApplicationRef)
      .whenStable()
      .then(() => {
        this.isHydrating = false;
        this.state.remove(STATE_KEY);
      });
  }

  drop(): void {
    [this.isHydrating, this.isDropped] = [false, true];
    this.state.remove(STATE_KEY);
  }

  get(key: string): unknown {
    return this.state.get(STATE_KEY, {})[key];
  }

  set(key: string, value: unknown): void {
    this.state.set(STATE_KEY, Object.assign(this.state.get(STATE_KEY, {}), { [key]: value }));
  }
}
