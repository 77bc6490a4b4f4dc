import { tryUrl } from '../../../try-url';
import type { Settings } from '../../spec/settings';
import { topLevelTarget } from '../target';

/** One content of a document, without its bytes. A result stays fresh while all that it was made of do. */
export interface Edition {
  readonly key: string;
  /** Those that it was asked for by, and the one that answered. */
  readonly urls: Set<string>;
  /** What a relative prefix is resolved against. */
  readonly bases: Pick<Settings, 'baseUrl' | 'servicePath'>;
  /** When the server was last asked: by the clock, and in the cache's own count. */
  time: number;
  turn: number;
  /** If it took the place of other content: the turns at which that request left and came back. */
  change?: { readonly asked: number; readonly arrived: number };
  /** It was invalidated, replaced or dropped. */
  isStale?: boolean;
  /** The server has since refused access, or said that it is gone. No result of it is shown again. */
  isWithdrawn?: boolean;
  /** For the first page of what may be a scroll: the one run that knows how far the server has come. */
  reader?: CacheUse;
}

/** How one run is to use the cache, and what it has read. */
export interface CacheUse {
  /** For a reload: what was asked for up to this turn will not do, however fresh. */
  readonly outdatedUpTo?: number;
  /** For the explorer, which changes nothing: it gets the cache's own trees, and failures are kept. */
  readonly inspects?: boolean;
  /** Where its result is to be remembered. */
  readonly key?: string;
  /** Filled as the run goes. */
  readonly editions?: Set<Edition>;
  /** The cells behind links that an earlier run worked out, by their place in the table and their item. */
  readonly cells?: {
    get(place: string, item: unknown): unknown;
    set(place: string, item: unknown, value: unknown): void;
  };
  /** An answer took part that the next run would not get again. */
  isUnrepeatable?: boolean;
}

/**
 * An interceptor may send the app's paths to another host, whose links then name that host. The app
 * still knows those documents by their paths.
 */
export function addAppUrl(
  { urls, bases }: Edition,
  asked: string,
  answered: string,
  apiRoots: Map<string, string>,
): void {
  const [home, origin] = [tryUrl('/', bases.baseUrl)?.href, tryUrl('/', answered)?.href];
  if (!home || !origin || origin === home) return;
  const [from, to] = [asked, answered].map((url) => url.split('?')[0]);
  const path = from.slice(home.length - 1);
  if (from.startsWith(home) && to.endsWith(path))
    apiRoots.set(origin, to.slice(0, to.length - path.length + 1));
  const root = apiRoots.get(origin);
  if (root && answered.startsWith(root)) urls.add(home + answered.slice(root.length));
}

export type Picks = (edition: Edition) => boolean;

export function picking(which?: string | ((url: string) => boolean)): Picks {
  if (which === undefined) return () => true;
  if (typeof which === 'function') return ({ urls }) => [...urls].some((url) => which(url));
  return ({ urls, bases }) => {
    // As it is, and as a query's `in` is read.
    const prefixes = [tryUrl(which, bases.baseUrl)?.href];
    try {
      prefixes.push(topLevelTarget(which, bases).url);
    } catch {
      // Without a base, a path is one on the document's own origin.
      for (const url of urls) prefixes.push(tryUrl(which, tryUrl('/', url)?.href)?.href);
    }
    return [...urls].some((url) =>
      prefixes.some((prefix) => prefix && bytesIn(url).startsWith(bytesIn(prefix))),
    );
  };
}

/** Without its escapes, since a template writes `%40` where an app writes `@`. */
function bytesIn(url: string): string {
  return url.replace(/%([\da-f]{2})/gi, (_, code: string) =>
    String.fromCharCode(parseInt(code, 16)),
  );
}
