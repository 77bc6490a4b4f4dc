import type { Edition, Picks } from './edition';
import type { Scrolls } from './scrolls';
import type { KeptAnswer, Shelf } from './shelf';
import type { Store } from './store';

/** A request on its way, which other runs may wait for. */
export interface Flight {
  readonly edition: Edition;
  readonly timeout: number;
  readonly retries: number;
  /** The invalidations since it left. They are judged on arrival, when its last URL is known. */
  readonly since: Picks[];
  isCleared?: boolean;
  /** Gives nothing if no answer came. */
  arrival?: Promise<KeptAnswer | undefined>;
}

/** What all the runs on one cache share. */
export interface CacheState {
  readonly staleTime: number;
  readonly shelf: Shelf;
  readonly store?: Store;
  readonly scrolls: Scrolls;
  /** By the origin of a host that answers for the app's own: the URL there that stands for the app's `/`. */
  readonly apiRoots: Map<string, string>;
  /** By key, the latest last. */
  readonly flights: Map<string, Flight[]>;
  /** Counts the requests, since a clock cannot tell two in one millisecond apart. */
  turn: number;
  clearedAt?: number;
  /** Something was invalidated or cleared, which an HTTP cache on the way has not heard of. */
  hasDisowned?: boolean;
}

export function isFresh({ isStale, time }: Edition, { staleTime }: CacheState): boolean {
  return !isStale && Date.now() - time < staleTime;
}
