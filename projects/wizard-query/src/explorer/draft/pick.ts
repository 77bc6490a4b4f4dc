import { toPath, type Join, type Location, type ɵStop } from 'wizard-query/core';
import { withField } from './add-field';
import { entriesOf, entryAt, selects, withEntries, type Entry } from './levels';

/** All nodes like the picked one, just that one, or all like it as one more field. */
export type PickMode = 'all' | 'one' | 'add';

/** The path to all nodes like the one at a location: keys apply to every item, so indexes can go. */
function pathToAll(location: Readonly<Location>): string {
  const keys = location.filter((key) => typeof key === 'string');
  const trailingIndexes =
    location.length - (location.map((key) => typeof key).lastIndexOf('string') + 1);
  return toPath(keys) + '[*]'.repeat(trailingIndexes);
}

function isNextLink({ next }: Join, { location, document }: ɵStop): boolean {
  return typeof next === 'string' && selects(next, location, document.rootName);
}

/** The level that selects the node at the end of `stops`, with a join for each link on the way. */
export function applyPick<T extends Join>(
  given: T,
  [stop, ...further]: readonly ɵStop[],
  mode: PickMode,
): T {
  const level = { ...given };
  const goesOn = further.length > 0;
  // A further page belongs to the same level; but one node stands on one page.
  if (mode === 'one') delete level.next;
  else if (goesOn && isNextLink(level, stop)) return applyPick(level, further, mode);

  const entries = entriesOf(level);
  const same = entryAt(entries, stop.location, stop.document.rootName);
  const entry = goesOn ? continued(same, stop, further, mode) : { text: pathFor(stop, mode) };
  if (mode !== 'add') return withEntries(level, [{ ...entry, name: undefined }]);
  if (same)
    return goesOn
      ? withEntries(
          level,
          entries.map((other) => (other === same ? entry : other)),
        )
      : level;

  const others = entries.filter(({ text, join }) => text !== '' || join);
  for (const [position, other] of others.entries()) {
    const text =
      goesOn || other.join
        ? undefined
        : withField(other.text, stop.location, stop.document.rootName);
    if (text)
      return withEntries(
        level,
        others.map((each, i) => (i === position ? { ...other, text } : each)),
      );
  }
  return withEntries(level, [...others, entry]);
}

function pathFor({ location }: ɵStop, mode: PickMode): string {
  return mode === 'one' ? toPath(location) : pathToAll(location);
}

/** The entry for a link on the way. What the user wrote there stays: a filter, a `link`, the join's options. */
function continued(
  same: Entry | undefined,
  stop: ɵStop,
  further: readonly ɵStop[],
  mode: PickMode,
): Entry {
  const isWritten =
    same && (same.join?.link !== undefined || /\[(?![\d*]+\]|')|\.\./.test(same.text));
  const kept = mode === 'add' || (mode === 'all' && isWritten) ? same : undefined;
  const join: Join = { ...same?.join, in: further[0].in };
  if (!kept) {
    delete join.link;
    delete join.into;
  }
  return { text: pathFor(stop, mode), ...kept, join: applyPick(join, further, mode) };
}

/** The level that reads the document which the last of `stops` links to, if the query has one. */
export function joinAt(top: Join | undefined, stops: readonly ɵStop[]): Join | undefined {
  return stops.reduce((level, stop) => {
    if (!level) return undefined;
    return isNextLink(level, stop)
      ? { ...level, in: '' }
      : entryAt(entriesOf(level), stop.location, stop.document.rootName)?.join;
  }, top);
}
