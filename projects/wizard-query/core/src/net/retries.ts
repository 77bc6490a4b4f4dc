import type { TransportResponse } from './transport';

const PASSING_STATUSES = [429, 502, 503, 504];
export const LONGEST_WAIT_MS = 10_000;
const FIRST_BACK_OFF_MS = 200;

function retryAfter({ headers }: TransportResponse): number {
  const text = headers?.['retry-after'] ?? '';
  if (/^\s*[\d.]+\s*$/.test(text)) return Number(text) * 1000;
  // The server's own clock, since ours may be minutes off.
  return Date.parse(text) - (Date.parse(headers?.['date'] ?? '') || Date.now());
}

/** Some servers refuse a client that is too fast with 403, and say for how long. */
export function isTooFast(response: TransportResponse): boolean {
  const { status } = response;
  return status === 429 || (status === 403 && !Number.isNaN(retryAfter(response)));
}

export function mayPass(response: TransportResponse): boolean {
  return PASSING_STATUSES.includes(response.status) || isTooFast(response);
}

/** The milliseconds that a refusal's `Retry-After` asks for, if it asks. */
export function askedWait(response: TransportResponse): number | undefined {
  const wait = mayPass(response) ? retryAfter(response) : NaN;
  return wait >= 0 ? wait : undefined;
}

export function backOff(attempt: number): number {
  // The random part keeps requests that failed together from coming back together.
  return Math.min(FIRST_BACK_OFF_MS * 2 ** attempt * (0.5 + Math.random() / 2), LONGEST_WAIT_MS);
}
