import type { ParsedDocument } from '../document';
import { lineageOf, locate, type Location, type Place } from '../place';
import { partAt } from './answers';
import { rootOf } from './links';

/** A document on the way from the first one to a value. */
export interface Stop {
  /** The final URL, with the fragment that was followed. */
  readonly url: string;
  readonly document: ParsedDocument;
  /** The document's data, or the part of it that the fragment points at. */
  readonly value: unknown;
  /** Within `value`: the link to the next stop, or at the last stop the value itself. */
  readonly location: Location;
  /** The `in` under which it was reached. */
  readonly in: string;
}

/** The documents that lead to a part of a traced answer, the first one first. */
export function trailTo(answer: Place, location: Readonly<Location>): Stop[] {
  const stops: Stop[] = [];
  let place: Place | undefined = partAt(answer, location);
  while (place) {
    const root = rootOf(place);
    // The parts of a list of queries are put together outside any document.
    if (!Object.hasOwn(root, 'target')) break;
    const { url, document, target } = root;
    const tokens = target.pointer?.split('/') ?? [''];
    const depth = tokens.length - 1;
    stops.unshift({
      url: depth > 0 ? `${url}#${tokens.map(encodeURIComponent).join('/')}` : url,
      document,
      value: lineageOf(place).at(depth)?.value,
      location: locate(place).location.slice(depth),
      in: target.via?.in ?? '',
    });
    place = target.via?.link;
  }
  return stops;
}
