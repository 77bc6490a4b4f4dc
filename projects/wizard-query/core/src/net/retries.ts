import type { TransportResponse } from './transport';

export const RETRIED_STATUSES = [429, 502, 503, 504];
export const LONGEST_WAIT_MS = 10_000;
const FIRST_BACK_OFF_MS = 200;

/** The milliseconds that a refusal's `Retry-After` asks for, if it asks. */
export function askedWait({ status, headers }: TransportResponse): number | undefined {
  if (!RETRIED_STATUSES.includes(status)) return undefined;
  const text = headers?.['retry-after'] ?? '';
  const wait = /^\s*[\d.]+\s*$/.test(text) ? Number(text) * 1000 : Date.parse(text) - Date.now();
  return wait >= 0 ? wait : undefined;
}

export function backOff(attempt: number): number {
  // The random part keeps requests that failed together from coming back together.
  return Math.min(FIRST_BACK_OFF_MS * 2 ** attempt * (0.5 + Math.random() / 2), LONGEST_WAIT_MS);
}
