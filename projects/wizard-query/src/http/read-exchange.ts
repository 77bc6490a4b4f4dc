import { HttpErrorResponse, HttpResponse } from '@angular/common/http';
import { WizardQueryError, ɵmessageOf, ɵownValue, type ɵIncoming } from 'wizard-query/core';
import { isRedirect, type Answer, type Exchange } from './exchange';

const ADVICE =
  "It was given bytes. If it reads bodies, set the option responseType: 'json', or let it pass requests that have WIZARD_QUERY_REQUEST in their context.";
const ROUNDED_WARNING =
  "Integers beyond 2^53 may have lost digits, since responseType 'json' lets the browser parse them.";

/** How a request asked for its body. `json-or-bytes` is bytes in an app whose interceptors expect JSON. */
export type Asked = 'bytes' | 'json' | 'json-or-bytes';

/** The answer that an exchange amounts to. It throws when there is none. */
export function readExchange(exchange: Exchange, asked: Asked, isHydrating: boolean): ɵIncoming {
  const { sent, raw, response, thrown } = exchange;
  if (thrown instanceof WizardQueryError) throw thrown;
  if (raw && isRedirect(raw)) return describe(raw, '');
  if (response) return readSuccess(response, raw, asked, isHydrating);

  // A body that is cut short comes as an error with the status 200.
  const refusal = [thrown, raw].find(
    (each): each is HttpErrorResponse => each instanceof HttpErrorResponse && each.status >= 300,
  );
  if (refusal) {
    const body: unknown = (raw instanceof HttpErrorResponse ? raw : refusal).error;
    // An interceptor's own copy of the error often leaves the headers out.
    const answer = raw?.status === refusal.status ? raw : refusal;
    return { ...describe(answer, toBody(body)), cause: thrown === raw ? undefined : thrown };
  }
  const failure = [raw, thrown].find((each) => each instanceof HttpErrorResponse);
  if (failure || (sent && !raw)) {
    const cause: unknown = failure && thrown === failure ? failure.error : thrown;
    throw new Error('no complete answer came', {
      cause: cause instanceof Error ? cause : undefined,
    });
  }
  const what =
    thrown === undefined ? 'ended the request without an answer.' : `threw: ${ɵmessageOf(thrown)}`;
  const advice = raw && asked === 'bytes' ? ` ${ADVICE}` : '';
  throw new WizardQueryError('handler', `An interceptor ${what}${advice}`, { cause: thrown });
}

function readSuccess(
  response: HttpResponse<unknown>,
  raw: Answer | undefined,
  asked: Asked,
  isHydrating: boolean,
): ɵIncoming {
  const { body } = response;
  if (asked === 'json') return readJson(response);
  const bytes = raw instanceof HttpResponse && isBytes(raw.body) ? raw.body : undefined;
  // In hydration the bytes come from Angular's cache, unseen.
  const isMangled = bytes
    ? body !== bytes && bytes.byteLength > 0 && holdsNothingOf(bytes, body)
    : isHydrating &&
      !raw &&
      response.url !== null &&
      (body === undefined || JSON.stringify(body) === '{}') &&
      !isBytes(body);
  if (!isMangled) return describe(response, toBody(body));
  // Those interceptors are for JSON, and this document is none.
  if (
    asked === 'json-or-bytes' &&
    bytes &&
    !/json\s*(?:;|$)/.test(response.headers.get('content-type') ?? '')
  )
    return describe(response, toBody(bytes));
  if (asked === 'json-or-bytes')
    throw new WizardQueryError(
      'parse',
      "The JSON is broken, and responseType 'json' allows no repair.",
    );
  throw new WizardQueryError('handler', `An interceptor lost the body. ${ADVICE}`);
}

function readJson(response: HttpResponse<unknown>): ɵIncoming {
  let warning: string | undefined;
  const text = JSON.stringify(response.body ?? null, (_, value: unknown) => {
    if (Number.isInteger(value) && !Number.isSafeInteger(value)) warning = ROUNDED_WARNING;
    return value;
  });
  const answer = describe(response, text);
  return { ...answer, headers: { ...answer.headers, 'content-type': 'application/json' }, warning };
}

/** Code for JSON makes of bytes nothing, empty containers, or a wrapper around them. */
function holdsNothingOf(bytes: ArrayBuffer, body: unknown): boolean {
  if (isBytes(body) || ArrayBuffer.isView(body)) return false;
  const leaves = leavesOf(body);
  if (leaves.includes(bytes)) return true;
  if (leaves.length > 0) return false;
  // An interceptor that decodes the bytes may rightly find an empty list in them.
  const text = new TextDecoder().decode(bytes).replace(/\s+/g, '');
  const json = JSON.stringify(body ?? undefined) as string | undefined;
  return text !== json && !(json?.includes('[]') && text.includes('[]'));
}

function leavesOf(value: unknown): unknown[] {
  if (value === undefined || value === null) return [];
  return typeof value === 'object' && !isBytes(value)
    ? Object.values(value).flatMap(leavesOf)
    : [value];
}

function isBytes(body: unknown): body is ArrayBuffer {
  return Object.prototype.toString.call(body) === '[object ArrayBuffer]';
}

/** Bytes were asked for, but an interceptor that mocks a server may answer with text or data. */
function toBody(body: unknown): Uint8Array | string {
  if (isBytes(body)) return new Uint8Array(body);
  if (typeof body === 'string' || ArrayBuffer.isView(body)) return body as string | Uint8Array;
  return body === null || body === undefined ? '' : JSON.stringify(body);
}

function describe({ status, url, headers }: Answer, body: ɵIncoming['body']): ɵIncoming {
  return {
    status,
    url: url ?? undefined,
    headers: Object.fromEntries(
      headers.keys().map((name) => [name.toLowerCase(), headers.getAll(name)?.join(', ')]),
    ),
    body,
  };
}

/** Whether JSON was asked for and something else came. */
export function wasNoJson({ raw }: Exchange): boolean {
  if (!(raw instanceof HttpErrorResponse) || raw.status >= 300) return false;
  // XHR wraps the error, and fetch does not.
  const error = (ɵownValue(raw.error, 'error') ?? raw.error) as Partial<Error> | null;
  return error?.name === 'SyntaxError';
}
