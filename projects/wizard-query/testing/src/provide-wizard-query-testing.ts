import { PlatformLocation, isPlatformServer } from '@angular/common';
import {
  HttpErrorResponse,
  HttpResponse,
  type HttpEvent,
  type HttpRequest,
} from '@angular/common/http';
import {
  DOCUMENT,
  Injectable,
  PLATFORM_ID,
  inject,
  makeEnvironmentProviders,
  type EnvironmentProviders,
} from '@angular/core';
import { Observable } from 'rxjs';
import { ɵSTAND_IN } from 'wizard-query';
import { ɵtryUrl } from 'wizard-query/core';

/**
 * The files that answer the library's requests in a test, and the requests that were made.
 *
 * @example
 * expect(TestBed.inject(WizardQueryTesting).urls).toEqual(['/books.xml']);
 */
@Injectable()
export class WizardQueryTesting {
  /** By URL. A test may change them between requests. */
  files: Record<string, unknown> = {};
  /** Each request, as the app's interceptors passed it on. */
  readonly requests: HttpRequest<unknown>[] = [];

  get urls(): string[] {
    return this.requests.map(({ urlWithParams }) => urlWithParams);
  }
}

/**
 * Answers the library's requests from files, by URL: text, bytes, JSON data, a status as a number,
 * or an `HttpResponse`. Any other URL is a 404. The app's interceptors run, and its own requests
 * are left alone.
 *
 * @example
 * TestBed.configureTestingModule({
 *   providers: [provideWizardQueryTesting({ '/books.xml': '<books/>', '/gone.json': 404 })],
 * });
 */
export function provideWizardQueryTesting(
  files: Readonly<Record<string, unknown>> = {},
): EnvironmentProviders {
  return makeEnvironmentProviders([
    {
      provide: WizardQueryTesting,
      useFactory: () => Object.assign(new WizardQueryTesting(), { files: { ...files } }),
    },
    {
      provide: ɵSTAND_IN,
      useFactory: () => {
        const [testing, document] = [inject(WizardQueryTesting), inject(DOCUMENT)];
        const server = isPlatformServer(inject(PLATFORM_ID)) && inject(PlatformLocation);
        // A server's document has no `baseURI`, and a render may have no URL.
        const base = (): string =>
          server
            ? (ɵtryUrl(server.getBaseHrefFromDOM() || '.', server.href)?.href ?? 'http://localhost')
            : document.baseURI;
        return (request: HttpRequest<unknown>) => answerFrom(testing, request, base(), !!server);
      },
    },
  ]);
}

function answerFrom(
  testing: WizardQueryTesting,
  request: HttpRequest<unknown>,
  base: string,
  onServer: boolean,
): Observable<HttpEvent<unknown>> {
  return new Observable((subscriber) => {
    testing.requests.push(request);
    const url = new URL(request.urlWithParams, base).href;
    const found = Object.entries(testing.files).find(([name]) => new URL(name, base).href === url);
    const answer = toResponse(
      found
        ? found[1]
        : new HttpResponse({
            status: 404,
            body: `The test has no such file. It has: ${Object.keys(testing.files).join(', ')}`,
          }),
      request,
      url,
      onServer,
    );
    // No answer comes in the call that asks for it.
    queueMicrotask(() => {
      if (answer instanceof HttpErrorResponse) subscriber.error(answer);
      else subscriber.next(answer);
      subscriber.complete();
    });
  });
}

function toResponse(
  file: unknown,
  { responseType }: HttpRequest<unknown>,
  url: string,
  onServer: boolean,
): HttpResponse<unknown> | HttpErrorResponse {
  const given = typeof file === 'number' ? { status: file, body: '' } : { body: file };
  const {
    status,
    ok,
    headers,
    body: content,
  } = file instanceof HttpResponse
    ? (file as HttpResponse<unknown>)
    : new HttpResponse<unknown>(given);
  const body =
    ArrayBuffer.isView(content) || typeof content === 'string'
      ? (content as Uint8Array | string)
      : JSON.stringify(content);
  const facts = { status, headers, url };
  try {
    const read = responseType === 'json' ? asJson(body, ok) : asBytes(body, onServer);
    return ok
      ? new HttpResponse({ ...facts, body: read })
      : new HttpErrorResponse({ ...facts, error: read });
  } catch (error) {
    return new HttpErrorResponse({ ...facts, error });
  }
}

/** As a backend reads it: a success that is no JSON throws. */
function asJson(body: Uint8Array | string, ok: boolean): unknown {
  const text = typeof body === 'string' ? body : new TextDecoder().decode(body);
  try {
    return text === '' ? null : JSON.parse(text);
  } catch (error) {
    if (ok) throw error;
    return text;
  }
}

function asBytes(body: Uint8Array | string, onServer: boolean): ArrayBuffer | string {
  if (typeof body !== 'string') return Uint8Array.from(body).buffer;
  const declaresEncoding = /(?:encoding|charset)\s*=/.test(body);
  // The transfer cache can hold only bytes. A byte order mark overrules what they declare.
  if (onServer && declaresEncoding) return asBytes(new TextEncoder().encode(`\ufeff${body}`), true);
  // Text stays text where it declares an encoding of its own, and in jsdom, which cannot decode.
  const staysText =
    typeof TextDecoder === 'undefined' || typeof TextEncoder === 'undefined' || declaresEncoding;
  return staysText ? body : asBytes(new TextEncoder().encode(body), onServer);
}
