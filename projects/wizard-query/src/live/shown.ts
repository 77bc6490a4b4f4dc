import type { ResourceStatus } from '@angular/core';
import type { Progress, WizardQueryError } from 'wizard-query/core';

export const NO_PROGRESS: Progress = { loaded: 0, pending: 0, failed: 0 };

/** What a run gave, or for rows has given so far. */
export interface Outcome<T> {
  readonly value: T;
  readonly errors: readonly WizardQueryError[];
  readonly warnings: readonly string[];
  readonly itemCount?: number;
  readonly hasMore?: boolean;
}

/** What a resource shows. */
export interface Shown<T> {
  readonly isLoading: boolean;
  readonly outcome?: Outcome<T>;
  /** Where the outcome is from, if it is not of a run of the current query that has ended. */
  readonly from?: 'server' | 'cache' | 'previous query' | 'first run';
  readonly error?: WizardQueryError;
}

export function statusOf({ isLoading, outcome, from, error }: Shown<unknown>): ResourceStatus {
  if (!isLoading) return error ? 'error' : outcome ? 'resolved' : 'idle';
  return outcome && from !== 'previous query' && from !== 'first run' ? 'reloading' : 'loading';
}

/** Any other failure may lie in a document that came well, as `{ error }` with the status 200 does. */
export function isOfOneRequest({ code }: WizardQueryError): boolean {
  return ['http', 'network', 'timeout', 'parse'].includes(code);
}

export function isRefusal({ status }: WizardQueryError): boolean {
  return status === 401 || status === 403;
}

/** Why the same query runs again. `reload` and `poll` ask for all anew; the others for what is missing or stale. */
export type Reason = 'reload' | 'poll' | 'retry' | 'stale' | 'more';

/** A resource, as the parts that refresh it see it. */
export interface Refreshed {
  /** Its query, while that could run again and is not running. */
  idleQuery(): unknown;
  shown(): Shown<unknown>;
  again(reason: Reason): void;
}
