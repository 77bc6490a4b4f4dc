import type { Fetched } from '../../../net/fetcher';
import type { Wanted } from '../../../net/wanted';
import type { CacheStore, StoredAnswer } from '../../spec/cache';
import type { Edition, Picks } from './edition';
import type { KeptAnswer } from './shelf';

const STORED_HEADERS = ['content-type', 'etag', 'last-modified', 'link', 'location', 'vary'];
const MOST_INVALIDATIONS = 100;

/** A cache's `store`, as far as that cache's invalidations and its `clear` leave it valid. */
export class Store {
  /** Its keys cannot tell transports apart, so it serves the first that asks. */
  private transport: string | undefined;
  private readonly invalidations: { time: number; picks: Picks }[] = [];
  private clearedAt = -Infinity;

  constructor(private readonly store: CacheStore) {}

  serves(transport: string): boolean {
    return (this.transport ??= transport) === transport;
  }

  invalidate(picks: Picks): void {
    const { invalidations } = this;
    invalidations.push({ time: Date.now(), picks });
    if (invalidations.length > MOST_INVALIDATIONS)
      invalidations.splice(0, 2, { time: invalidations[1].time, picks: () => true });
  }

  clear(): void {
    this.clearedAt = Date.now();
    void quietly(() => this.store.clear?.());
  }

  /** Gives the stored answer, and dates `edition` as it. */
  async get({ url, post }: Wanted, edition: Edition): Promise<Fetched | undefined> {
    const stored = await this.read(edition);
    if (!stored || stored.time <= this.clearedAt) return undefined;
    const { time, ...answer } = stored;
    edition.urls.add(answer.url ?? url);
    edition.time = time;
    edition.isStale = this.invalidations.some((each) => time <= each.time && each.picks(edition));
    return { ...answer, url: answer.url ?? url, isPosted: post !== undefined && !answer.url };
  }

  async set(wanted: Wanted, { answer, edition, headersRead }: KeptAnswer): Promise<void> {
    const { status, body, url } = answer;
    const headers = Object.entries(answer.headers ?? {}).filter(
      ([name]) => STORED_HEADERS.includes(name) || headersRead.has(name),
    );
    const stored: StoredAnswer = {
      status,
      headers: Object.fromEntries(headers),
      body,
      ...(url !== wanted.url && { url }),
      time: edition.isStale ? 0 : edition.time,
    };
    await this.write(edition, stored);
  }

  async outdate(edition: Edition): Promise<void> {
    const stored = await this.read(edition);
    if (stored) await this.write(edition, { ...stored, time: 0 });
  }

  private async read(edition: Edition): Promise<StoredAnswer | undefined> {
    const stored = await quietly(() => this.store.get(this.keyOf(edition)));
    return isWhole(stored) ? stored : undefined;
  }

  private write(edition: Edition, stored: StoredAnswer): Promise<unknown> {
    return quietly(() => this.store.set(this.keyOf(edition), stored));
  }

  /** Without the transport's part, which means nothing to the next process. */
  private keyOf({ key }: Edition): string {
    return key.slice(this.transport?.length);
  }
}

function isWhole(stored: Partial<StoredAnswer> | undefined): stored is StoredAnswer {
  const hasBody = typeof stored?.body === 'string' || ArrayBuffer.isView(stored?.body);
  return hasBody && typeof stored.status === 'number' && typeof stored.time === 'number';
}

/** A run does not need its store, so it does not fail with it. */
async function quietly<T>(work: () => T | Promise<T>): Promise<T | undefined> {
  try {
    return await work();
  } catch {
    return undefined;
  }
}
