import {
  HttpBackend,
  HttpClient,
  HttpErrorResponse,
  HttpEventType,
  HttpResponse,
  HttpXhrBackend,
} from '@angular/common/http';
import { Injectable, inject } from '@angular/core';
import { catchError, filter, map, of, take, tap, type Observable } from 'rxjs';
import {
  ɵfetchTransport,
  ɵlimitError,
  ɵtryUrl,
  type Transport,
  type TransportRequest,
  type TransportResponse,
} from 'wizard-query/core';
import { injectAppHost } from '../app-host';
import { CARRIED_HEADERS, HydrationCache } from './hydration-cache';
import { SharedRequests } from './shared-requests';

/** Sends the engine's requests through the app's `HttpClient`. */
@Injectable({ providedIn: 'root' })
export class HttpTransport {
  private readonly backend = inject(HttpBackend);
  private readonly withInterceptors = inject(HttpClient);
  // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- a backend is a handler
  private readonly withoutInterceptors = new HttpClient(this.backend);
  private readonly hydration = inject(HydrationCache);
  private readonly host = injectAppHost();
  private readonly requests = new SharedRequests<TransportResponse>();

  readonly send: Transport = (request) => {
    const { url, written, headers, trusted, maxBytes, signal } = request;
    const { appUrl, inBrowser } = this.host();
    const short = rootRelative(url, appUrl);
    const sent = { url, key: short, trusted };
    const carried = this.hydration.read(sent);
    if (carried) return Promise.resolve(carried);
    // A proxy on the app's own origin: XHR cannot leave the cookies out.
    const needsFetch =
      !trusted && inBrowser && short !== url && this.backend instanceof HttpXhrBackend;
    if (needsFetch) return ɵfetchTransport(request);

    const asWritten = written !== undefined && ɵtryUrl(written, appUrl)?.href === url;
    const address = asWritten ? written : short;
    return this.requests.join(JSON.stringify([url, headers, trusted, maxBytes]), signal, () =>
      this.get(trusted ? address : url, request, short !== url).pipe(
        map((response) => toTransportResponse(response, appUrl)),
        tap((response) => this.hydration.write(sent, response)),
      ),
    );
  };

  private get(
    address: string,
    request: TransportRequest,
    isOwnOrigin: boolean,
  ): Observable<HttpResponse<unknown> | HttpErrorResponse> {
    const { headers, trusted, redirect, maxBytes } = request;
    const events = (trusted ? this.withInterceptors : this.withoutInterceptors).get(address, {
      headers,
      observe: 'events',
      responseType: 'arraybuffer',
      reportProgress: true,
      transferCache: { includeHeaders: CARRIED_HEADERS },
      // Only set when needed, since the XHR backend warns about both.
      redirect: redirect === 'manual' ? redirect : undefined,
      credentials: !trusted && isOwnOrigin ? 'omit' : undefined,
    });
    return events.pipe(
      tap((event) => {
        if (event.type === HttpEventType.DownloadProgress && event.loaded > maxBytes)
          throw ɵlimitError('bytes', maxBytes);
      }),
      filter((event) => event instanceof HttpResponse),
      take(1),
      catchError((error: unknown) => {
        // A body that is cut short comes as an error with the status 200.
        if (error instanceof HttpErrorResponse && error.status >= 300) return of(error);
        throw error instanceof HttpErrorResponse
          ? new Error('no complete answer came', {
              cause: error.error instanceof Error ? error.error : undefined,
            })
          : error;
      }),
    );
  }
}

/** A URL of the app's own origin as interceptors and tests expect it: from the root. */
function rootRelative(url: string, appUrl = ''): string {
  const { origin, pathname, search } = new URL(url);
  return origin === ɵtryUrl(appUrl)?.origin && !pathname.startsWith('//') ? pathname + search : url;
}

function toTransportResponse(
  response: HttpResponse<unknown> | HttpErrorResponse,
  appUrl: string | undefined,
): TransportResponse {
  const { status, url, headers } = response;
  return {
    status,
    url: url ? ɵtryUrl(url, appUrl)?.href : undefined,
    headers: Object.fromEntries(
      headers.keys().map((name) => [name.toLowerCase(), headers.getAll(name)?.join(', ')]),
    ),
    body: response instanceof HttpResponse ? toBody(response.body) : '',
  };
}

/** Bytes were asked for, but an interceptor that mocks a server may answer with text or data. */
function toBody(body: unknown): Uint8Array | string {
  if (Object.prototype.toString.call(body) === '[object ArrayBuffer]')
    return new Uint8Array(body as ArrayBuffer);
  if (typeof body === 'string' || ArrayBuffer.isView(body)) return body as string | Uint8Array;
  return body === null || body === undefined ? '' : JSON.stringify(body);
}
