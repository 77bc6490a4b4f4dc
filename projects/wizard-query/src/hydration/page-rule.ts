import { HttpClient, HttpResponse, type HttpBackend } from '@angular/common/http';
import { InjectionToken, TransferState, type EnvironmentInjector } from '@angular/core';
import { of } from 'rxjs';
import { ɵtryUrl } from 'wizard-query/core';
import { rootRelative } from '../http/addresses';
import { withoutInterceptors } from '../http/backend';
import type { Exchange } from '../http/exchange';

/** The URLs whose last answer in this render was let into the page. */
const ADMITTED = /* @__PURE__ */ new InjectionToken('admitted', {
  factory: () => new Set<string>(),
});

/**
 * Whether Angular's transfer cache would write such an answer to this request into the page. Its
 * options are not public, so it is asked: it gets a page of its own, and the answer without a body.
 */
export function mayEnterPage(
  { sent, raw }: Exchange,
  asked: string,
  appUrl: string | undefined,
  injector: EnvironmentInjector,
  backend: HttpBackend,
): boolean {
  const admitted = injector.get(ADMITTED);
  // What never reached the backend came from the page itself, or from an interceptor.
  if (!sent || !raw) return admitted.has(asked);
  const { headers } = raw;
  // The cache and its `filter` see the URL before a server makes it absolute.
  const url = ɵtryUrl(asked, appUrl)?.href === sent.url ? asked : rootRelative(sent.url, appUrl);
  const page = new TransferState();
  // Of the backend's class, since Angular warns of any other.
  const echo = Object.assign(Object.create(backend) as HttpBackend, {
    handle: () => of(new HttpResponse({ headers, body: '' })),
  });
  const trial = withoutInterceptors(injector, echo, { provide: TransferState, useValue: page });
  trial
    .get(HttpClient)
    .request(sent.clone({ url, responseType: 'text' }))
    .subscribe({ error: () => undefined });
  trial.destroy();
  admitted[page.isEmpty ? 'delete' : 'add'](asked);
  return !page.isEmpty;
}
