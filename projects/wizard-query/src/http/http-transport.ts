import {
  HttpClient,
  HttpHandler,
  HttpXhrBackend,
  type HttpEvent,
  type HttpHandlerFn,
  type HttpInterceptorFn,
  type HttpRequest,
} from '@angular/common/http';
import { EnvironmentInjector, Injectable, inject } from '@angular/core';
import { Observable, firstValueFrom, takeUntil } from 'rxjs';
import {
  ɵawaitedLater,
  ɵfetchTransport,
  type Transport,
  type ɵIncoming,
  type ɵOutgoing,
} from 'wizard-query/core';
import { injectAppHost } from '../app-host';
import { Carried } from '../hydration/carried';
import { carriedRedirect } from '../hydration/carried-redirects';
import { PageWriter } from '../hydration/page-writer';
import { readVariant } from '../hydration/variants';
import { WIZARD_QUERY_REQUEST, mergeContexts, type WizardQueryOptions } from '../options';
import { Addresses, rootRelative } from './addresses';
import { LAST_STEP, STAND_IN, enableLastStep, findBackend, withoutInterceptors } from './backend';
import { exchange, type Exchange } from './exchange';
import type { Occasion } from './occasion';
import { readExchange, wasNoJson, type Asked } from './read-exchange';
import { readOnServer } from './server-exchange';
import { SharedRequests } from './shared-requests';

/** Set by Angular's build, which drops what only a server runs from the browser's code. */
declare const ngServerMode: boolean | undefined;

const CARRIED_HEADERS = ['content-type', 'link'];
let transports = 0;

/** What the requests of one run have in common. */
interface Run {
  readonly options: WizardQueryOptions;
  readonly occasion: Occasion;
  readonly addresses: Addresses;
  readonly appUrl: string | undefined;
  readonly inBrowser: boolean;
  /** On a server. */
  page?: PageWriter;
}

/** Interceptors expect JSON as data. Text that would not be written again the same stays text. */
function bodyOf({ body = '', headers }: ɵOutgoing): unknown {
  try {
    const data: unknown = headers['content-type'] === 'application/json' && JSON.parse(body);
    return data && typeof data === 'object' && JSON.stringify(data) === body ? data : body;
  } catch {
    return body;
  }
}

/** On a server: notes whether an answer is in the page. */
function judged({ occasion }: Run, isInPage = false): Pick<ɵIncoming, 'isPrivate'> {
  occasion.isInPage = isInPage && occasion.isInPage !== false;
  return { isPrivate: !isInPage };
}

/** Sends the engine's requests through the app's `HttpClient`. */
@Injectable({ providedIn: 'root' })
export class HttpTransport {
  readonly client = inject(HttpClient);
  private readonly injector = inject(EnvironmentInjector);
  private readonly handler = inject(HttpHandler);
  private readonly backend = findBackend(this.injector);
  private readonly standIn = inject(STAND_IN, { optional: true });
  private readonly carried = inject(Carried);
  private readonly host = injectAppHost();
  private readonly inFlight = new SharedRequests<HttpEvent<unknown>>();
  /** Each route's transport has interceptors of its own. */
  private readonly id = transports++;
  private bareClient: HttpClient | undefined;

  forRun(
    options: WizardQueryOptions,
    occasion: Occasion,
    appCache?: { readonly hasChangedScope: boolean; keyOf(value: unknown): string },
  ): Transport {
    const { appUrl, inBrowser } = this.host();
    const run: Run = { options, occasion, appUrl, inBrowser, addresses: new Addresses(appUrl) };
    if (typeof ngServerMode !== 'undefined' && ngServerMode)
      run.page = new PageWriter(this.injector, this.backend, appUrl);
    const onKept = (request: ɵOutgoing, answer: ɵIncoming): Partial<ɵIncoming> => {
      run.addresses.learn(answer);
      return typeof ngServerMode !== 'undefined' && ngServerMode
        ? judged(run, run.page?.noteKept(request, answer))
        : {};
    };
    // Also for a run that stays out of the app's cache.
    const pastHttpCache = (request: ɵOutgoing): ɵOutgoing =>
      appCache?.hasChangedScope && !request.method
        ? { ...request, cache: request.cache ?? 'no-cache' }
        : request;
    return Object.assign((request: ɵOutgoing) => this.send(pastHttpCache(request), run), {
      canPost: true,
      identity: appCache?.keyOf([this.client, options.responseType === 'json', options.context]),
      onKept,
    });
  }

  private async send(request: ɵOutgoing, run: Run): Promise<ɵIncoming> {
    const redirect =
      !request.method && carriedRedirect(this.carried, rootRelative(request.url, run.appUrl));
    if (redirect) return redirect;
    const client = request.trusted ? this.client : this.clientForStrangers(request, run);
    if (!client) return ɵfetchTransport(request);

    const address = run.addresses.toAsk(request);
    let asked: Asked = 'bytes';
    if (request.trusted && run.options.responseType === 'json')
      asked = request.isOtherThanJson ? 'json-or-bytes' : 'json';
    let seen = await this.shared(client, address, asked, request, run);
    if (asked === 'json' && !request.method && wasNoJson(seen))
      seen = await this.shared(client, address, (asked = 'json-or-bytes'), request, run);
    const read =
      typeof ngServerMode !== 'undefined' && ngServerMode
        ? readOnServer(seen, request.url, this.carried.origins)
        : seen;
    const answer = run.addresses.settle(
      () => readExchange(read, asked, this.carried.isHydrating),
      address,
      read.sent?.urlWithParams ?? read.response?.url ?? address,
    );
    if (typeof ngServerMode === 'undefined' || !ngServerMode) return answer;
    return { ...answer, ...judged(run, run.page?.note(request, address, seen, answer)) };
  }

  private clientForStrangers({ url }: ɵOutgoing, run: Run): HttpClient | undefined {
    // A proxy on the app's own origin: XHR cannot leave the cookies out.
    const needsFetch =
      run.inBrowser &&
      rootRelative(url, run.appUrl) !== url &&
      this.backend instanceof HttpXhrBackend &&
      !this.standIn;
    if (needsFetch || !this.backend) return undefined;
    return (this.bareClient ??= withoutInterceptors(this.injector, this.backend).get(HttpClient));
  }

  /** Runs that started together see the same interceptors, so one of them asks for all. */
  private shared(
    client: HttpClient,
    address: string,
    asked: Asked,
    request: ɵOutgoing,
    run: Run,
  ): Promise<Exchange> {
    const { signal, ...facts } = request;
    const ask = (): Observable<Exchange> => this.ask(client, address, asked, request, run);
    const hasOwnContext = [...(run.options.context?.keys() ?? [])].length > 0;
    const pass = hasOwnContext || request.method || request.cache ? undefined : run.occasion.pass;
    const answer = pass?.join(JSON.stringify([this.id, address, asked, facts]), ask) ?? ask();
    // The signal is this request's alone, so its listener goes with it.
    const aborted = new Observable((watcher) =>
      signal.addEventListener('abort', () => watcher.next(0)),
    );
    return ɵawaitedLater(firstValueFrom(answer.pipe(takeUntil(aborted))));
  }

  private ask(
    client: HttpClient,
    address: string,
    asked: Asked,
    request: ɵOutgoing,
    run: Run,
  ): Observable<Exchange> {
    const { url, method, headers, trusted, credentials, redirect, cache, maxBytes } = request;
    const isXhr = this.backend instanceof HttpXhrBackend;
    const isOwnOrigin = rootRelative(url, run.appUrl) !== url;
    const variant =
      run.page?.variantOf(request) ??
      readVariant(this.carried, rootRelative(url, run.appUrl), request);
    const mayBeCarried =
      !request.isPrivate &&
      !cache &&
      !this.carried.isDropped &&
      asked !== 'json-or-bytes' &&
      (method ? !variant : variant >= 0);
    // Of what is in the cache's key, only a body can be added to a GET without changing its URL.
    const mark = mayBeCarried && variant ? `variant ${variant}` : undefined;
    const send = (step: HttpInterceptorFn): Observable<HttpEvent<unknown>> => {
      if (this.backend) enableLastStep(this.handler, this.backend);
      const options = {
        // XHR has only a header for it, which would cost a preflight elsewhere.
        headers:
          cache && isXhr && isOwnOrigin
            ? { 'cache-control': cache === 'no-store' ? 'no-cache' : 'max-age=0', ...headers }
            : headers,
        ...(mark && { body: mark }),
        context: mergeContexts(run.options.context)
          .set(WIZARD_QUERY_REQUEST, true)
          .set(LAST_STEP, step),
        observe: 'events' as const,
        responseType: (asked === 'json' ? asked : 'arraybuffer') as 'json',
        // XHR would watch the upload too, which costs a preflight. Angular 22 can leave that out.
        reportProgress: !(method && isXhr),
        reportDownloadProgress: true,
        // On a POST, any options would overrule the app's `includePostRequests`.
        transferCache:
          mayBeCarried &&
          (method
            ? undefined
            : { includeHeaders: CARRIED_HEADERS.concat(request.readsHeaders ?? []) }),
        withCredentials: credentials === 'include',
        // Only set when needed, since the XHR backend warns about them.
        cache: isXhr ? undefined : cache,
        redirect: redirect === 'manual' ? redirect : undefined,
        credentials: !trusted && isOwnOrigin ? ('omit' as const) : undefined,
      };
      return method ? client.post(address, bodyOf(request), options) : client.get(address, options);
    };
    const lastStep: HttpInterceptorFn = (sent, next) => {
      const notBefore = cache ? Infinity : run.occasion.notBefore;
      const events = this.toBackend(mark ? sent.clone({ body: null }) : sent, next, notBefore);
      return run.page?.guard(events, sent, address) ?? events;
    };
    return exchange(send, lastStep, maxBytes);
  }

  /** Any runs may share what is the same request after the interceptors, if its body is bytes. */
  private toBackend(
    sent: HttpRequest<unknown>,
    backend: HttpHandlerFn,
    notBefore: number | undefined,
  ): Observable<HttpEvent<unknown>> {
    const next = this.standIn ?? backend;
    const { method, urlWithParams, headers, withCredentials, credentials, responseType } = sent;
    if (method !== 'GET' || responseType !== 'arraybuffer') return next(sent);
    const values = headers.keys().map((name) => [name, headers.getAll(name)]);
    const key = JSON.stringify([urlWithParams, values, withCredentials, credentials]);
    return this.inFlight.join(key, () => next(sent), notBefore);
  }
}
