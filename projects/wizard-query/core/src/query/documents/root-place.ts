import type { ParsedDocument } from '../../document';
import { topOf, type Place } from '../../place';
import type { Loaded } from './read-answer';
import type { Target } from './target';

/** The place of a document's root. */
export interface RootPlace extends Place, Pick<Loaded, 'headers' | 'edition'> {
  /** The final URL as it may be shown, and as links resolve against it. */
  readonly url: string;
  readonly base: string;
  /** It is the query's `data`, which belongs to the caller. */
  readonly isData?: boolean;
  readonly isPrivate?: boolean;
  readonly document: ParsedDocument;
  readonly target: Target;
  /** The targets of its `Link` header that have this relation. */
  readonly linksOf: (relation: string) => string[];
}

export function rootOf(place: Place): RootPlace {
  return topOf(place) as RootPlace;
}
