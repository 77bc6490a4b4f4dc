import { toPath, type Join, type Location, type ɵStop } from 'wizard-query/core';
import { entriesOf, entryAt, withEntries, type Entry } from './levels';

/** All nodes like the picked one, just that one, or all like it as one more field. */
export type PickMode = 'all' | 'one' | 'add';

/** The path to all nodes like the one at a location: keys apply to every item, so indexes can go. */
export function pathToAll(location: Readonly<Location>): string {
  const keys = location.filter((key) => typeof key === 'string');
  const trailingIndexes =
    location.length - (location.map((key) => typeof key).lastIndexOf('string') + 1);
  return toPath(keys) + '[*]'.repeat(trailingIndexes);
}

/** The level that selects the node at the end of `stops`, with a join for each link on the way. */
export function applyPick<T extends Join>(
  level: T,
  [stop, ...further]: readonly ɵStop[],
  mode: PickMode,
): T {
  const entries = entriesOf(level);
  const same = entryAt(entries, stop.location, stop.document.rootName);
  const goesOn = further.length > 0;
  // On the way to the node, what the user wrote stays: a filter, a `link`, the join's options.
  const isWritten =
    same && (same.join?.link !== undefined || /\[(?![\d*]+\]|')|\.\./.test(same.text));
  const keepsText = goesOn && same && (mode === 'add' || (mode === 'all' && isWritten));
  const fresh = mode === 'one' ? toPath(stop.location) : pathToAll(stop.location);
  const picked: Entry = {
    name: mode === 'add' ? same?.name : undefined,
    text: keepsText ? same.text : fresh,
  };

  const join: Join = { in: '', ...same?.join };
  if (!keepsText) {
    delete join.link;
    delete join.into;
  }
  const entry = goesOn
    ? { ...picked, join: applyPick({ ...join, in: further[0].in }, further, mode) }
    : picked;
  if (mode !== 'add') return withEntries(level, [entry]);
  const others = entries.filter(({ text, join: continued }) => text !== '' || continued);
  return withEntries(
    level,
    same && others.includes(same)
      ? others.map((other) => (other === same ? entry : other))
      : [...others, entry],
  );
}

/** The join that a query has for the link at the last of `stops`, if it has one. */
export function joinAt(level: Join | undefined, stops: readonly ɵStop[]): Join | undefined {
  return stops.reduce(
    (current, { location, document }) =>
      current && entryAt(entriesOf(current), location, document.rootName)?.join,
    level,
  );
}
