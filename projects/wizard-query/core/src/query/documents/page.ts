import { Bindings } from '../../path/bindings';
import type { Source } from '../../path/scope';
import type { Place } from '../../place';
import type { Loaded } from './read-answer';
import type { FetchPlan } from '../plan/plan-fetch';
import type { Turn } from './report';
import type { Target } from './target';

/** A loaded document, or the part of it that a fragment points at. */
export interface Page extends Source {
  readonly place: Place;
  readonly target: Target;
  /** The final URL. */
  readonly url: string;
  readonly parseOptions: FetchPlan['parseOptions'];
  /** The answer had no content, as with the status 204. */
  readonly isBlank: boolean;
  /** It answers a POST that no redirect made a GET. */
  readonly isPosted?: boolean;
  /** For a big file: what its pieces come from. The page itself is then empty. */
  readonly inPieces?: Loaded;
  /** On the first page of a query: what its `itemCount` found. */
  readonly itemCount?: number;
}

/** A turn, with what its work shares. */
export interface Visit extends Turn {
  readonly bindings: Bindings;
  /** The documents of one row, which its fields share whatever the cache keeps. */
  readonly held?: Map<string, Promise<Loaded>>;
}

/** The visit of the item, link or page at a position within this one. */
export function within({ order, counts, bindings, held }: Visit, position: number): Visit {
  return { order: [...order, position], counts, bindings, held };
}

export function firstVisit({ vars }: FetchPlan, order: Turn['order'] = []): Visit {
  return { bindings: new Bindings(vars), order };
}
