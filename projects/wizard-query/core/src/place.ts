import { isList, ownValue, type JsonObject } from './objects';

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
  /** For such a part: where it stands in the record, table or document that it was reached through. */
  readonly via?: Place;
  /** On a root: the document's URL. */
  readonly url?: string;
  /** On a root: it is a file inside an archive. */
  readonly isMember?: boolean;
  /** On a root: what the document knows beside its tree. */
  readonly markup?: Markup;
  /** The element that stands here, where `Markup` found it. */
  readonly element?: object;
}

/**
 * What an element's text is wanted for, where all of it would mislead.
 * - `own`: an XML element without text of its own stays what it is.
 * - `compared`: so does one that has no text, but holds data in attributes or children.
 * - `date`: hidden descendants stay out, and `<sup>` and `<sub>` part digits.
 * - `number`: as for a date, and the digits of several XML children stay apart.
 * - `operand`: as for a number, where that decides whether the text is numeric.
 */
export type TextUse = 'own' | 'compared' | 'date' | 'number' | 'operand';

/**
 * What XML and HTML know beside their tree: order, siblings and whole text. It comes with their
 * readers, and does its work when a path first asks.
 */
export interface Markup {
  /** The whole text of an element, or of each in a list. Any other value stays as it is. */
  textOf(value: unknown, place?: Place, use?: TextUse): unknown;
  /** Whether text alone may differ from what its element shows, so that `textOf` needs places. */
  readonly needsPlaces: boolean;
  /** The element at a place, which is none for a list or an attribute. */
  elementAt(place: Place): object | undefined;
  /** The markup inside an element. */
  innerOf(value: unknown, place?: Place): string | undefined;
  /** Adds the values under matching keys in document order. */
  collect(place: Place, matches: (key: string) => boolean, anyDepth: boolean, found: Place[]): void;
  /** The elements that a selector matches; `undefined` when a place holds no markup. */
  select(places: readonly Place[], selector: string, firstIsEnough?: boolean): Place[] | undefined;
  /** For `[before]` and `[closest]`: the nearest element that matches. */
  nearest(place: Place, selector: string, side: 'before' | 'closest'): Place | undefined;
  /** The records of a table; `undefined` for any other value. */
  recordsAt(place: Place, warnings: Set<string>): Place[] | undefined;
  /** What a link at a place resolves against, in a document at `url`. */
  baseAt(place: Place, url: string | undefined): string | undefined;
}

export function topOf(place: Place): Place {
  let top = place;
  while (top.parent) top = top.parent;
  return top;
}

export function childOf(parent: Place, key: string | number, value: unknown): Place {
  const { parts } = parent;
  const part = parts && (isList(parts) ? parts[key as number] : ownValue(parts, String(key)));
  const child = { value, parent, key };
  if (!part) return child;
  // A selection is no list that its items stand in.
  const isOwn =
    (part as Place).key === key || (typeof key === 'number' && parent.key === undefined);
  return isOwn ? (part as Place) : { ...(part as Place), via: child };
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

/** The part of an answer at a location in its value. */
export function partAt(answer: Place, location: Readonly<Location>): Place | undefined {
  let place = answer;
  for (const key of location) {
    const { value } = place;
    if (typeof value !== 'object' || value === null || !Object.hasOwn(value, key)) return undefined;
    place = childOf(place, isList(value) ? Number(key) : String(key), (value as JsonObject)[key]);
  }
  return place;
}
