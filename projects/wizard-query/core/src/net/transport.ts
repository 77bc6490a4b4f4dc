import { readBytes } from '../bytes';

/**
 * One GET request that a {@link Transport} is asked to send.
 *
 * @example
 * const transport: Transport = ({ url }: TransportRequest) => readFromCache(url);
 */
export interface TransportRequest {
  /** The absolute URL, after `proxy`. */
  readonly url: string;
  /** For the query's own `in`: the URL as it was written. */
  readonly written?: string;
  readonly headers: Readonly<Record<string, string>>;
  /** Whether credentials may go along. */
  readonly trusted: boolean;
  /** With `'manual'`, answer with the redirect itself, so that its target can be checked. */
  readonly redirect: 'follow' | 'manual';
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
  /** By lower-case name. `content-type`, `link`, `location` and `retry-after` are read. */
  readonly headers?: Readonly<Record<string, string | undefined>>;
  readonly body: Uint8Array | string;
}

/**
 * Sends one request. It rejects only when no answer came.
 *
 * @example
 * const fromDisk: Transport = async ({ url }) => ({
 *   status: 200,
 *   body: await readFile(`./site${new URL(url).pathname}`),
 * });
 */
export type Transport = (request: TransportRequest) => Promise<TransportResponse>;

export const fetchTransport: Transport = async ({
  url,
  headers,
  trusted,
  redirect,
  maxBytes,
  signal,
}) => {
  const response = await fetch(url, {
    headers,
    redirect,
    signal,
    credentials: trusted ? 'same-origin' : 'omit',
  });
  const answered: Record<string, string> = {};
  response.headers.forEach((value, name) => (answered[name] = value));
  if (!response.ok) await response.body?.cancel();
  const body = response.ok && response.body ? await readBytes(response.body, maxBytes) : '';
  return { status: response.status, url: response.url, headers: answered, body };
};
