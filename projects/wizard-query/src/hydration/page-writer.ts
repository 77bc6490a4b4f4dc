import {
  HttpBackend,
  type HttpEvent,
  type HttpHeaders,
  type HttpRequest,
} from '@angular/common/http';
import { InjectionToken, type EnvironmentInjector } from '@angular/core';
import type { Observable } from 'rxjs';
import { ɵtryUrl, type ɵIncoming, type ɵOutgoing } from 'wizard-query/core';
import { rootRelative } from '../http/addresses';
import type { Exchange } from '../http/exchange';
import { CacheGuard } from './cache-guard';
import { Carried } from './carried';
import { RedirectWriter } from './carried-redirects';
import { forBrowser } from './origin-map';
import { mayEnterPage } from './page-rule';
import { cacheMayLeak, isPersonal } from './personal-answers';
import { VARIANTS, numberVariant, withdrawVariants, writeVariant } from './variants';

/** The requests whose last answer in this render was let into the page. */
const ADMITTED = /* @__PURE__ */ new InjectionToken('admitted', {
  factory: () => new Set<string>(),
});

/** On a server, sees to what one run leaves in the page. `asked` is a URL as `HttpClient` got it. */
export class PageWriter {
  private readonly carried: Carried;
  private readonly redirects: RedirectWriter;
  private readonly requests: ɵOutgoing[] = [];

  constructor(
    private readonly injector: EnvironmentInjector,
    private readonly backend: HttpBackend | undefined,
    private readonly appUrl: string | undefined,
  ) {
    this.carried = injector.get(Carried);
    this.redirects = new RedirectWriter(this.carried, appUrl);
  }

  variantOf(request: ɵOutgoing): number {
    return numberVariant(this.injector.get(VARIANTS), this.inPage(request.url), request);
  }

  /** The backend's events, with a personal answer kept from a transfer cache that would take it. */
  guard(
    events: Observable<HttpEvent<unknown>>,
    sent: HttpRequest<unknown>,
    asked: string,
  ): Observable<HttpEvent<unknown>> {
    if (!cacheMayLeak()) return events;
    // Under `withRequestsMadeViaParent()` the cache also runs before the parent's interceptors.
    const isViaParent = this.injector.get(HttpBackend) !== this.backend;
    const urls = isViaParent
      ? [
          asked,
          ɵtryUrl(asked, this.appUrl)?.href ?? asked,
          sent.url,
          rootRelative(sent.url, this.appUrl),
        ]
      : [];
    return this.injector.get(CacheGuard).pass(
      events,
      (headers) =>
        isPersonal(sent, headers) ||
        (sent.headers.has('cookie') && !this.admits(sent, headers, asked)),
      urls.map((url) => forBrowser(url, this.carried.origins)),
    );
  }

  /** Whether an answer is in the page. If so, writes what the browser needs to find it there. */
  note(request: ɵOutgoing, asked: string, { sent, raw }: Exchange, answer: ɵIncoming): boolean {
    if (request.cache === 'no-store') {
      // The server has used up its scroll, so the browser has to start one of its own.
      for (const earlier of this.requests.splice(0))
        withdrawVariants(this.carried, this.inPage(earlier.url), earlier);
      return false;
    }
    this.requests.push(request);
    const variant = this.variantOf(request);
    const [admitted, key] = [this.injector.get(ADMITTED), `${variant} ${asked}`];
    // What never reached the backend came from the page itself, or from an interceptor.
    if (sent && raw) admitted[this.admits(sent, raw.headers, asked) ? 'add' : 'delete'](key);
    // Also for what the app's own request put there, or the browser would not look for it.
    if (admitted.has(key) || !(sent ?? request.isPrivate))
      writeVariant(this.carried, this.inPage(request.url), request, variant);
    if (!admitted.has(key)) return false;
    if (!request.method) this.redirects.note(request.url, answer);
    return true;
  }

  /** Whether an answer from the app's cache is in the page, and may be reached from there. */
  noteKept(request: Omit<ɵOutgoing, 'signal'>, answer: ɵIncoming): boolean {
    if (request.isPrivate || answer.isPrivate) return false;
    if (!request.method) this.redirects.note(request.url, answer);
    return true;
  }

  private admits(sent: HttpRequest<unknown>, headers: HttpHeaders, asked: string): boolean {
    const { injector, backend, appUrl } = this;
    // The cache and its `filter` see the URL before a server makes it absolute.
    const url = ɵtryUrl(asked, appUrl)?.href === sent.url ? asked : rootRelative(sent.url, appUrl);
    return backend !== undefined && mayEnterPage(sent.clone({ url }), headers, injector, backend);
  }

  private inPage(url: string): string {
    const { origins } = this.carried;
    return rootRelative(forBrowser(url, origins), forBrowser(this.appUrl ?? '', origins));
  }
}
