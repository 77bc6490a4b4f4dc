import {
  ɵcheckOptions,
  ɵcompileTargets,
  ɵguarded,
  ɵinvalidQuery,
  ɵownValue,
  ɵsplitAtKeys,
  ɵtoSource,
  type Location,
  type ParsedDocument,
  type PathOptions,
  type Untyped,
} from 'wizard-query/core';
import {
  APPEND,
  destinationsOf,
  stepsOf,
  writeTo,
  type Destination,
  type Step,
} from './destinations';
import { splitAtMarkers } from './markers';
import { Writer } from './writer';

/**
 * What an edit of a `T` gives: the same type, or untyped data for a document or `{}`.
 *
 * @example
 * const changed: Edited<Book> = set(book, 'year', 1851);
 */
export type Edited<T> = T extends ParsedDocument ? Untyped : keyof T extends never ? Untyped : T;

/**
 * A copy with a value at every match. Missing keys and indexes at the path's end are created, and
 * `[+]` appends.
 *
 * @example
 * set({}, 'shelf.books[+].title', 'Emma'); // { shelf: { books: [{ title: 'Emma' }] } }
 */
export function set<T>(
  data: T,
  path: string,
  value: unknown,
  options: PathOptions = {},
): Edited<T> {
  return edit(data, path, (writer) => {
    for (const destination of destinationsFor(writer, data, path, options))
      writeTo(writer, destination, value);
  });
}

/**
 * A copy in which every match is replaced by what a function makes of it. With `create`, a missing
 * key is filled as by {@link set}, with what the function makes of `undefined`.
 *
 * @example
 * update(order, 'lines[@.quantity > 9].price', (price) => price * 0.9);
 */
export function update<T>(
  data: T,
  path: string,
  change: (value: Untyped, location: Location) => unknown,
  options: PathOptions & { create?: boolean } = {},
): Edited<T> {
  if (typeof change !== 'function')
    throw ɵinvalidQuery('update() takes a function. For a fixed value, use set().');
  const writer = new Writer(ɵtoSource(data).value);
  ɵcheckOptions(options, 'update()');
  const destinations = options.create
    ? ɵguarded(path, () => destinationsFor(writer, data, path, options))
    : matches(data, path, options).map((location) => ({ location, promotions: [] }));
  for (const destination of destinations) {
    const value = writer.read(destination.location);
    const changed = change(value, [...destination.location]);
    if (changed !== value) writeTo(writer, destination, changed);
  }
  return writer.finish() as Edited<T>;
}

/**
 * A copy without the matches. A list closes up.
 *
 * @example
 * remove(user, '..password');
 */
export function remove<T>(data: T, path: string, options: PathOptions = {}): Edited<T> {
  return edit(data, path, (writer) => {
    for (const location of matches(data, path, options)) {
      if (location.length === 0)
        throw ɵinvalidQuery(`The path "${path}" selects the root, which cannot be removed.`);
      writer.remove(location);
    }
  });
}

/** The nodes that a path names, whether they are there yet or not. */
function destinationsFor(
  writer: Writer,
  data: unknown,
  path: string,
  options: PathOptions,
): Destination[] {
  const [first, ...appended] =
    typeof path === 'string' && !path.startsWith('/')
      ? splitAtMarkers(path, /^\+$/)
      : [{ before: path }];
  const { head, tail, isWizard } = ɵsplitAtKeys(first.before, options);
  const steps: Step[] = [
    ...tail,
    ...appended.flatMap(({ before }) => [APPEND, ...stepsOf(before, options)]),
  ];
  const { value: root, rootName } = ɵtoSource(data);
  if (
    isWizard &&
    head === '' &&
    rootName !== undefined &&
    steps.at(0)?.key === rootName &&
    ɵownValue(root, rootName) === undefined
  )
    steps.shift();
  // No XML element has digits for a name.
  const resolved =
    rootName !== undefined && isWizard ? steps.map((step) => ({ ...step, either: false })) : steps;

  const starts = head === '' ? [[]] : ɵcompileTargets(head, options)(data);
  const destinations = starts.flatMap((location) =>
    destinationsOf(writer, { location, promotions: [] }, resolved, isWizard),
  );
  return deepestFirst(destinations, ({ location }) => location, options);
}

function edit<T>(data: T, path: string, work: (writer: Writer) => void): Edited<T> {
  const writer = new Writer(ɵtoSource(data).value);
  ɵguarded(path, () => work(writer));
  return writer.finish() as Edited<T>;
}

function matches(data: unknown, path: string, options: PathOptions): Location[] {
  return deepestFirst(ɵcompileTargets(path, options)(data), (location) => location, options);
}

/** The first `limit` distinct targets, ordered so that one inside another is changed before it. */
function deepestFirst<T>(
  targets: T[],
  locationOf: (target: T) => Location,
  { limit = Infinity }: PathOptions,
): T[] {
  const distinct = new Map(targets.map((target) => [JSON.stringify(locationOf(target)), target]));
  return [...distinct.values()]
    .slice(0, limit)
    .sort((a, b) => locationOf(b).length - locationOf(a).length);
}
