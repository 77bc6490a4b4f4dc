import type { ParsedDocument } from '../../document';
import { Bindings } from '../../path/bindings';
import { compileProgram, type PathOptions } from '../../path/compile';
import { select } from '../../path/program';
import type { Selection } from '../../path/selection';
import { lineageOf, locate, partAt, type Location, type Place } from '../../place';
import { rootOf } from './root-place';

/** A document on the way from the first one to a value. */
export interface Stop {
  /** The final URL, with the fragment that was followed. */
  readonly url: string;
  readonly document: ParsedDocument;
  /** The document's data, or the part of it that the fragment points at. */
  readonly value: unknown;
  /** The place of `value`. */
  readonly place: Place;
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
    const start = lineageOf(place).at(depth) ?? root;
    stops.unshift({
      url: depth > 0 ? `${url}#${tokens.map(encodeURIComponent).join('/')}` : url,
      document,
      value: start.value,
      place: start,
      location: locate(place).location.slice(depth),
      in: target.via?.in ?? '',
    });
    place = target.via?.link;
  }
  return stops;
}

/** What a path selects from a place in a traced document. */
export function selectAt(from: Place, path: string, options: PathOptions): Selection {
  const { document, markup } = rootOf(from);
  const { value } = from;
  const rootName = value === document.data ? document.rootName : undefined;
  const source = { value, place: from, root: document.data, rootName, markup };
  const bindings = new Bindings(options.vars ?? {});
  return select(compileProgram(path, options), source, bindings);
}
