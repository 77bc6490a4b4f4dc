import { readBytes } from '../bytes';

/**
 * One request that a {@link Transport} is asked to send.
 *
 * @example
 * const transport: Transport = ({ url }: TransportRequest) => readFromCache(url);
 */
export interface TransportRequest {
  /** The absolute URL, after `proxy`. */
  readonly url: string;
  /** For the query's own `in`: the URL as it was written. */
  readonly written?: string;
  /** Absent for a GET. Only a transport that has `canPost` is asked to POST. */
  readonly method?: 'POST';
  readonly body?: string;
  readonly headers: Readonly<Record<string, string>>;
  /** Whether credentials may go along. */
  readonly trusted: boolean;
  /** Set when cookies are to go to another origin too. */
  readonly credentials?: 'include';
  /** With `'manual'`, answer with the redirect itself, so that its target can be checked. */
  readonly redirect: 'follow' | 'manual';
  /** As for `fetch`: an HTTP cache has to ask the server, or may not answer at all. */
  readonly cache?: 'no-cache' | 'no-store';
  /** The most bytes to read. */
  readonly maxBytes: number;
  readonly signal: AbortSignal;
}

/**
 * The answer to a {@link TransportRequest}, of any status.
 *
 * @example
 * const response: TransportResponse = { status: 200, body: '{"ok":true}' };
 */
export interface TransportResponse {
  readonly status: number;
  /** The final URL, if the transport followed redirects. */
  readonly url?: string;
  /** By lower-case name. The library reads `content-type`, `link`, `location`, `retry-after`, `date`, `etag` and `last-modified`. */
  readonly headers?: Readonly<Record<string, string | undefined>>;
  readonly body: Uint8Array | string;
}

/**
 * Sends one request. It rejects only when no answer came. One that honours `method` and `body` says
 * so with the property `canPost`.
 *
 * @example
 * const fromDisk: Transport = async ({ url }) => ({
 *   status: 200,
 *   body: await readFile(`./site${new URL(url).pathname}`),
 * });
 */
export interface Transport {
  (request: TransportRequest): Promise<TransportResponse>;
  readonly canPost?: boolean;
}

/** What the engine tells Angular's transport besides. */
export interface Outgoing extends TransportRequest {
  /** It was reached through an answer that is private. */
  readonly isPrivate?: boolean;
  /** The query or the URL names a format other than JSON. */
  readonly isOtherThanJson?: boolean;
  /** The headers that `itemCount` and a cursor are read from. */
  readonly readsHeaders?: readonly string[];
}

/** What Angular's transport tells the engine besides. */
export interface Incoming extends TransportResponse {
  /** A server render keeps it, and all that it leads to, out of the page. */
  readonly isPrivate?: boolean;
  /** The `name=value` parameters that interceptors added to the URL. */
  readonly secrets?: readonly string[];
  /** `false` when its URL differs only because an interceptor changed it. */
  readonly isRedirected?: boolean;
  /** What an interceptor made of an error status. */
  readonly cause?: unknown;
  readonly warning?: string;
  /** What interceptors put before its URL. */
  readonly prefix?: string;
}

/** What Angular's transport, which is made anew for each run, tells a cache. */
export interface RunTransport extends Transport {
  /** The same for all that would get the same answers. */
  readonly identity?: string;
  /** Takes a kept answer as if it had just come. */
  readonly onKept?: (request: Omit<Outgoing, 'signal'>, answer: Incoming) => Partial<Incoming>;
}

export const ERROR_BODY_BYTES = 4096;
const ERROR_BODY_MS = 250;

export const fetchTransport: Transport = /* @__PURE__ */ Object.assign(sendByFetch, {
  canPost: true,
});

async function sendByFetch(request: TransportRequest): Promise<TransportResponse> {
  const { url, method, headers, trusted, credentials, redirect, maxBytes, signal } = request;
  const response = await fetch(url, {
    method,
    body: request.body,
    headers,
    redirect,
    cache: request.cache,
    signal,
    credentials: trusted ? (credentials ?? 'same-origin') : 'omit',
  });
  const answered: Record<string, string> = {};
  response.headers.forEach((value, name) => (answered[name] = value));
  const { ok, body: stream } = response;
  const body = stream ? await (ok ? readBytes(stream, maxBytes) : readStart(stream)) : '';
  return { status: response.status, url: response.url, headers: answered, body };
}

/** What comes soon of an error's body. The status is the answer, whether or not the body ends. */
async function readStart(stream: ReadableStream<Uint8Array>): Promise<Uint8Array> {
  const reader = stream.getReader();
  const stop = (): void => void reader.cancel().catch(() => undefined);
  const timer = setTimeout(stop, ERROR_BODY_MS);
  const bytes: number[] = [];
  while (bytes.length < ERROR_BODY_BYTES) {
    const chunk = (await reader.read().catch(() => undefined))?.value;
    if (!chunk) break;
    bytes.push(...chunk.subarray(0, ERROR_BODY_BYTES - bytes.length));
  }
  clearTimeout(timer);
  stop();
  return Uint8Array.from(bytes);
}
