import { WizardQueryError, messageOf, withDetails } from '../error';
import { ownValue } from '../objects';
import type { OriginPolicy } from './origin-policy';
import type { Scheduler } from './scheduler';
import type { NetSettings } from './settings';
import type { TransportResponse } from './transport';
import { fillTemplate, resolveUrl, tryUrl, withoutFragment } from './urls';

const RETRIED_STATUSES = [429, 502, 503, 504];
export const REDIRECT_STATUSES = [301, 302, 303, 307, 308];
const MAX_REDIRECTS = 20;
const FIRST_BACK_OFF_MS = 200;
const LONGEST_WAIT_MS = 10_000;

/** What to ask for. */
export interface Wanted {
  /** Absolute, without a fragment. */
  readonly url: string;
  /** For a query's own `in`: the URL as it was written. */
  readonly written?: string;
}

/** A successful answer, under its final URL. */
export type Fetched = TransportResponse & { readonly url: string };

/** Gets one URL's bytes through redirects, time-outs and retries, within the origin policy. */
export class Fetcher {
  /** Each single request, so that several redirects to one URL share it. */
  private readonly answers = new Map<string, Promise<Fetched>>();

  constructor(
    private readonly settings: NetSettings,
    private readonly policy: OriginPolicy,
    private readonly scheduler: Scheduler,
  ) {}

  async fetch(first: Wanted, onSend: () => void): Promise<Fetched> {
    let target = first;
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const answer = this.answers.get(target.url) ?? this.sendWithRetries(target, onSend);
      this.answers.set(target.url, answer);
      const response = await answer;
      const { status, url } = response;
      const location = REDIRECT_STATUSES.includes(status)
        ? response.headers?.['location']?.replace(/[\x80-\xff]/g, percentEncodeByte)
        : undefined;
      if (location && tryUrl(location, url)) target = { url: withoutFragment(location, url) };
      else if (status >= 200 && status < 300) return response;
      else
        throw new WizardQueryError('http', `${url} answered HTTP ${status}. ${adviceFor(status)}`, {
          url,
          status,
        });
    }
    const message = `${first.url} redirects more than ${MAX_REDIRECTS} times. The server probably redirects in a loop.`;
    throw new WizardQueryError('network', message, { url: first.url });
  }

  private async sendWithRetries(target: Wanted, onSend: () => void): Promise<Fetched> {
    const trusted = this.policy.admit(target.url);
    for (let attempt = 0; ; attempt++) {
      const isLast = attempt >= this.settings.retries;
      let retryAfter: string | undefined;
      try {
        const response = await this.scheduler.inSlot(() => {
          onSend();
          return this.send(target, trusted);
        });
        if (isLast || !RETRIED_STATUSES.includes(response.status)) return response;
        retryAfter = response.headers?.['retry-after'];
      } catch (error) {
        if (isLast || !(error instanceof WizardQueryError) || error.code !== 'network') throw error;
      }
      await this.scheduler.sleep(waitBeforeRetry(attempt, retryAfter));
    }
  }

  private async send({ url, written }: Wanted, trusted: boolean): Promise<Fetched> {
    const { transport, timeout, headers, limits, host } = this.settings;
    const requested = this.throughProxy(url);
    const request = {
      url: requested,
      written: requested === url ? written : undefined,
      headers: trusted ? headers : {},
      trusted,
      redirect: host.inBrowser ? ('follow' as const) : ('manual' as const),
      maxBytes: limits.bytes,
    };
    const error = (): Error =>
      new WizardQueryError(
        'timeout',
        `${url} gave no complete answer in ${timeout} ms. Raise the timeout option if it is just slow.`,
        { url },
      );
    let response: TransportResponse;
    try {
      response = await this.scheduler.guard((signal) => transport({ ...request, signal }), {
        ms: timeout,
        error,
      });
    } catch (cause) {
      this.scheduler.throwIfStopped();
      throw this.describeFailure(cause, url, requested);
    }
    if (
      typeof ownValue(response, 'status') !== 'number' ||
      ownValue(response, 'body') === undefined
    ) {
      throw new WizardQueryError(
        'invalid-query',
        `The transport must give { status, body }, but did not for ${url}.`,
        { url },
      );
    }
    return {
      ...response,
      url: requested === url && response.url ? withoutFragment(response.url, url) : url,
    };
  }

  private throughProxy(url: string): string {
    const { proxy, baseUrl } = this.settings;
    if (!proxy) return url;
    try {
      return resolveUrl(typeof proxy === 'string' ? fillTemplate(proxy, url) : proxy(url), baseUrl)
        .href;
    } catch (cause) {
      throw new WizardQueryError(
        'invalid-query',
        `The proxy option failed for ${url}: ${messageOf(cause)}`,
        { url, cause },
      );
    }
  }

  private describeFailure(cause: unknown, url: string, requested: string): WizardQueryError {
    if (cause instanceof WizardQueryError)
      return cause.url ? cause : withDetails(cause, { url }, `${url}: ${cause.message}`);
    const advice =
      this.settings.host.inBrowser && isCrossOrigin(requested, this.settings)
        ? 'Either the server is unreachable, or it does not allow this page to read it (CORS). It must send Access-Control-Allow-Origin; if you cannot change that, use the proxy option.'
        : 'Check the address and the connection.';
    // Node wraps the socket's error, which is the one that says what happened.
    const detail = messageOf((cause as { cause?: unknown } | undefined)?.cause ?? cause);
    return new WizardQueryError('network', `Could not load ${url} (${detail}). ${advice}`, {
      url,
      cause,
    });
  }
}

export function isCrossOrigin(url: string, { host }: NetSettings): boolean {
  return new URL(url).origin !== tryUrl(host.appUrl ?? '')?.origin;
}

/** A header comes as one character for each byte, also where the server wrote UTF-8. */
function percentEncodeByte(byte: string): string {
  return `%${byte.charCodeAt(0).toString(16).toUpperCase()}`;
}

function adviceFor(status: number): string {
  if (status === 401 || status === 403)
    return 'Access was refused. Credentials go only to trusted origins: see trustedOrigins.';
  if (status === 404 || status === 410) return 'There is no such document: check the URL.';
  if (status === 429) return 'Too many requests: lower the concurrency option.';
  return status >= 500 ? 'The server failed: try again later.' : 'Check the URL.';
}

function waitBeforeRetry(attempt: number, retryAfter = ''): number {
  const asked = /^\s*\d+\s*$/.test(retryAfter)
    ? Number(retryAfter) * 1000
    : Date.parse(retryAfter) - Date.now();
  // The random part keeps requests that failed together from coming back together.
  const backOff = FIRST_BACK_OFF_MS * 2 ** attempt * (0.5 + Math.random() / 2);
  return Math.min(asked >= 0 ? asked : backOff, LONGEST_WAIT_MS);
}
