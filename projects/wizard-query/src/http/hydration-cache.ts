import { ApplicationRef, Injectable, TransferState, inject, makeStateKey } from '@angular/core';
import { ɵREDIRECT_STATUSES, ɵtryUrl, type TransportResponse } from 'wizard-query/core';
import { injectAppHost } from '../app-host';

export const CARRIED_HEADERS = ['content-type', 'link'];

/** An answer as it stands in the page, with its body in Base64. */
type Carried = Pick<TransportResponse, 'status' | 'headers'> & { body: string };

/** A request: its absolute URL, and the form that is the same on the server and in the browser. */
export interface Sent {
  readonly url: string;
  readonly key: string;
  readonly trusted: boolean;
}

const STATE_KEY = makeStateKey<Record<string, Carried | undefined>>('wizard-query');

/**
 * Carries from a server render to the browser what Angular's transfer cache does not: redirects,
 * and answers that went around the interceptors. Whether a trusted answer may be written into the
 * page is left to that cache, since only it sees the credentials that interceptors add.
 */
@Injectable({ providedIn: 'root' })
export class HydrationCache {
  private readonly state = inject(TransferState);
  private readonly inBrowser = injectAppHost()().inBrowser;
  /** Redirects by their target, held back until that target is in the page. */
  private readonly redirects = new Map<string, Sent[]>();

  constructor() {
    if (this.inBrowser && this.state.hasKey(STATE_KEY)) {
      void inject(ApplicationRef)
        .whenStable()
        .then(() => this.state.remove(STATE_KEY));
    }
  }

  read({ key }: Sent): TransportResponse | undefined {
    const carried = this.inBrowser ? this.state.get(STATE_KEY, {})[key] : undefined;
    return (
      carried && {
        ...carried,
        body: Uint8Array.from(atob(carried.body), (byte) => byte.charCodeAt(0)),
      }
    );
  }

  write(sent: Sent, { status, headers = {}, body }: TransportResponse): void {
    if (this.inBrowser) return;
    const target =
      ɵREDIRECT_STATUSES.includes(status) &&
      ɵtryUrl(headers['location'] ?? '', sent.url)?.href.split('#')[0];
    if (target) this.redirects.set(target, [...(this.redirects.get(target) ?? []), sent]);
    if (status >= 300) return;
    const isPrivate =
      'set-cookie' in headers || /no-store|no-cache|private/i.test(headers['cache-control'] ?? '');
    if (!sent.trusted && !isPrivate && typeof body !== 'string') {
      const binary = Array.from(body, (byte) => String.fromCharCode(byte)).join('');
      this.put(sent.key, {
        status,
        headers: Object.fromEntries(CARRIED_HEADERS.map((name) => [name, headers[name]])),
        body: btoa(binary),
      });
    }
    if (this.redirects.has(sent.url) && this.isInPage(sent)) this.releaseRedirectsTo(sent);
  }

  private isInPage({ url, key }: Sent): boolean {
    const page = this.state.toJson().replaceAll('\\u002F', '/');
    return [url, key].some((text) => page.includes(JSON.stringify(text)));
  }

  private releaseRedirectsTo(target: Sent, last = target): void {
    const sources = this.redirects.get(target.url) ?? [];
    this.redirects.delete(target.url);
    for (const source of sources) {
      // Straight to the last URL: one in between may hold a token.
      const location =
        new URL(source.url).origin === new URL(last.url).origin ? last.key : last.url;
      if (!this.redirects.has(source.url))
        this.put(source.key, { status: 302, headers: { location }, body: '' });
      this.releaseRedirectsTo(source, last);
    }
  }

  private put(key: string, carried: Carried): void {
    this.state.set(STATE_KEY, Object.assign(this.state.get(STATE_KEY, {}), { [key]: carried }));
  }
}
