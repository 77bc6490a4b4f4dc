import { isList, ownValue } from '../objects';

/**
 * The keys and indexes that lead from the root to a node.
 *
 * @example
 * const location: Location = ['book', 0, 'title'];
 */
export type Location = (string | number)[];

/**
 * A value and where it came from, as a chain of parents that siblings share. A place with a parent
 * but no key is computed from that parent.
 */
export interface Place {
  readonly value: unknown;
  readonly parent?: Place;
  readonly key?: string | number;
  /** For a list or object put together from values of other places: those places. */
  readonly parts?: Place[] | Record<string, Place>;
  /** On a root: the document's URL. */
  readonly url?: string;
}

export function childOf(parent: Place, key: string | number, value: unknown): Place {
  const { parts } = parent;
  const part = parts && (isList(parts) ? parts[key as number] : ownValue(parts, String(key)));
  return (part as Place | undefined) ?? { value, parent, key };
}

export function computedFrom(parent: Place, value: unknown): Place {
  return { value, parent };
}

/** The places from the root down to this one. */
export function lineageOf(place: Place): Place[] {
  const lineage: Place[] = [];
  for (let at: Place | undefined = place; at; at = at.parent) lineage.push(at);
  return lineage.reverse();
}

/** The place's location or, if it is not exact, that of the node it was computed from. */
export function locate(place: Place): { location: Location; exact: boolean; url?: string } {
  const [{ url }, ...below] = lineageOf(place);
  const location: Location = [];
  for (const { key } of below) {
    if (key === undefined) break;
    location.push(key);
  }
  return { location, exact: location.length === below.length, url };
}

/** The place, at or above this one, that stands under a key: the value itself, or its list. */
export function keyedPlace(place: Place | undefined): Place | undefined {
  let at = place;
  while (at && typeof at.key !== 'string') at = at.parent;
  return at;
}
