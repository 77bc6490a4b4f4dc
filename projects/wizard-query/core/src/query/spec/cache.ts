/**
 * Documents that runs share, as {@link createCache} gives them.
 *
 * @example
 * await save(berry);
 * cache.invalidate('/berry/');
 */
export interface DocumentCache {
  /** Makes documents stale: all, those under a URL prefix, or those that a function of the URL picks. */
  invalidate(which?: string | ((url: string) => boolean)): void;
  /** Forgets all documents. */
  clear(): void;
}

/**
 * Options of {@link createCache}.
 *
 * @example
 * createCache({ staleTime: 5 * 60_000, maxBytes: 16_000_000 });
 */
export interface CacheOptions {
  /** Milliseconds for which a document is used without a request. Default: 60,000. */
  staleTime?: number;
  /** The most that it holds in memory. The least recently used go first. Default: 64 MB. */
  maxBytes?: number;
  /** Keeps answers beyond the cache's own life. */
  store?: CacheStore;
}

/**
 * Where a cache keeps answers besides memory. A key holds the URL and the request's headers, so
 * hash it before it goes to a disk. A `get` that fails is a miss.
 *
 * @example
 * const store: CacheStore = new Map<string, StoredAnswer>();
 */
export interface CacheStore {
  get(key: string): StoredAnswer | undefined | Promise<StoredAnswer | undefined>;
  set(key: string, answer: StoredAnswer): unknown;
  clear?(): unknown;
}

/**
 * An answer in a {@link CacheStore}.
 *
 * @example
 * const age = Date.now() - (answer satisfies StoredAnswer).time;
 */
export interface StoredAnswer {
  readonly status: number;
  /** Only those that the library reads. */
  readonly headers: Readonly<Record<string, string | undefined>>;
  readonly body: Uint8Array | string;
  /** Set when the transport followed a redirect. */
  readonly url?: string;
  /** When it was asked for, as by `Date.now()`. */
  readonly time: number;
}
