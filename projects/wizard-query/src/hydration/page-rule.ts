import {
  HttpClient,
  HttpResponse,
  type HttpBackend,
  type HttpHeaders,
  type HttpRequest,
} from '@angular/common/http';
import { TransferState, type EnvironmentInjector } from '@angular/core';
import { of } from 'rxjs';
import { withoutInterceptors } from '../http/backend';
import { cacheMayLeak, isPersonal } from './personal-answers';

/**
 * Whether such an answer to this request may be written into the page. The options of Angular's
 * transfer cache are not public, so it is asked: it gets a page of its own, and the answer without a body.
 */
export function mayEnterPage(
  request: HttpRequest<unknown>,
  headers: HttpHeaders,
  injector: EnvironmentInjector,
  backend: HttpBackend,
): boolean {
  if (cacheMayLeak() && isPersonal(request, headers)) return false;
  const page = new TransferState();
  // Of the backend's class, since Angular warns of any other.
  const echo = Object.assign(Object.create(backend) as HttpBackend, {
    handle: () => of(new HttpResponse({ headers, body: '' })),
  });
  // Angular 21.2.0 knows a login only by this header, and `includeRequestsWithAuthHeaders` is to decide.
  const setHeaders = request.headers.has('cookie') ? { authorization: 'cookie' } : undefined;
  const trial = withoutInterceptors(injector, echo, { provide: TransferState, useValue: page });
  trial
    .get(HttpClient)
    .request(request.clone({ responseType: 'text', setHeaders }))
    .subscribe({ error: () => undefined });
  trial.destroy();
  return !page.isEmpty;
}
