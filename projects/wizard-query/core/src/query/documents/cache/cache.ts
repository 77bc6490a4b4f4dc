import { checkFields, from, invalidQuery, isFunction, type Rules } from '../../../check-fields';
import type { CacheOptions, DocumentCache } from '../../spec/cache';
import type { Settings } from '../../spec/settings';
import { CacheRun } from './cache-run';
import { mayChangeTrees, type Planned } from './changes-trees';
import { isFresh, type CacheState } from './cache-state';
import { bytesOf, copyOf } from './copy';
import { picking, type CacheUse, type Edition, type Picks } from './edition';
import { Scrolls } from './scrolls';
import { Shelf, type KeptResult } from './shelf';
import { Store } from './store';

/** A result that was kept, as a copy. */
export interface Recalled<T> {
  readonly result: T;
  readonly editions: Set<Edition>;
  readonly isFresh: boolean;
}

/** The cache as the library's own parts know it. */
export class Cache implements DocumentCache {
  /** Each hears of an invalidation, with a test of what it picked. */
  readonly listeners = new Set<(picks: Picks) => void>();
  private readonly state: CacheState;

  constructor(options: CacheOptions) {
    const rules: Rules = {
      staleTime: from(0),
      maxBytes: from(0),
      store: [
        'an object with the methods get and set',
        (store) =>
          ['get', 'set'].every((name) => isFunction(Reflect.get(Object(store) as object, name))),
      ],
    };
    const {
      staleTime = 60_000,
      maxBytes = 67_108_864,
      store,
    } = checkFields(options, rules, 'options of the cache');
    this.state = {
      staleTime,
      shelf: new Shelf(maxBytes),
      store: store && new Store(store),
      scrolls: new Scrolls(),
      apiRoots: new Map(),
      flights: new Map(),
      turn: 0,
    };
  }

  /** A mark that tells the requests which leave after it from those before. */
  get turn(): number {
    return this.state.turn;
  }

  invalidate(which?: string | ((url: string) => boolean)): void {
    if (!['undefined', 'string', 'function'].includes(typeof which))
      throw invalidQuery('invalidate() takes a URL prefix, a function of the URL, or nothing.');
    const [picks, { state }] = [picking(which), this];
    state.hasDisowned = true;
    for (const { edition } of state.shelf.answers()) if (picks(edition)) edition.isStale = true;
    for (const flight of [...state.flights.values()].flat()) flight.since.push(picks);
    state.store?.invalidate(picks);
    for (const listener of [...this.listeners]) listener(picks);
  }

  clear(): void {
    const { state } = this;
    state.hasDisowned = true;
    state.shelf.clear();
    for (const flight of [...state.flights.values()].flat()) flight.isCleared = true;
    state.clearedAt = ++state.turn;
    state.store?.clear();
  }

  beginRun(settings: Settings, use: CacheUse, planned: Planned): CacheRun {
    return new CacheRun(this.state, settings, use, mayChangeTrees(planned));
  }

  /** Keeps a copy of what a run gave, if the next would give it too. */
  remember(key: string, result: unknown, use: CacheUse): void {
    const { shelf, clearedAt = 0 } = this.state;
    const editions = new Set(use.editions);
    if (use.isUnrepeatable || [...editions].some(({ turn }) => turn > 0 && turn < clearedAt)) {
      this.forget(key);
      return;
    }
    const bytes = bytesOf(result) + key.length + 8 * editions.size;
    shelf.set(`=${key}`, { result: shelf.fits(bytes) && copyOf(result), editions }, bytes);
  }

  copy<T>(value: T): T {
    return copyOf(value);
  }

  recall<T>(key: string): Recalled<T> | undefined {
    const kept = this.state.shelf.get(`=${key}`) as KeptResult | undefined;
    if (!kept || [...kept.editions].some(({ isWithdrawn }) => isWithdrawn)) return undefined;
    const [result, editions] = [kept.result, new Set(kept.editions)];
    return {
      result: copyOf(result as T),
      editions,
      isFresh: this.isFresh({ editions }),
    };
  }

  /** Whether a run would now read just what it read before. */
  isFresh({ editions, isUnrepeatable }: CacheUse): boolean {
    return (
      !isUnrepeatable && [...(editions ?? [])].every((edition) => isFresh(edition, this.state))
    );
  }

  forget(key: string): void {
    this.state.shelf.delete(`=${key}`);
  }

  /** Only the explorer keeps any. */
  forgetFailures(): void {
    const { shelf } = this.state;
    for (const { edition, failure, answer } of [...shelf.answers()])
      if (failure ?? answer.status >= 300) shelf.delete(edition.key);
  }
}

/**
 * Makes a cache for the option `cache`. It keeps documents, so queries that differ share them.
 *
 * @example
 * const cache = createCache({ staleTime: 30_000 });
 * await run({ in: 'https://example.com/berries', rows: 'results' }, { cache });
 */
export function createCache(options: CacheOptions = {}): DocumentCache {
  return new Cache(options);
}
