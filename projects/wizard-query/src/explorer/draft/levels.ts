import {
  ɵcompileProgram,
  ɵisList,
  ɵisObject,
  ɵownValue,
  type Join,
  type Location,
  type ɵStop,
} from 'wizard-query/core';
import type { Editable } from './editable';

// A level is a query or one of its joins. It may be half typed, so nothing here trusts its shape.

/** One path of a level, with the join that continues it. */
export interface Entry {
  readonly name?: string;
  readonly text: string;
  readonly join?: Join;
}

/** A path without its brackets, or as it is while it does not compile. */
function bare(text: string): string {
  try {
    return ɵcompileProgram(text).bareText;
  } catch {
    return text;
  }
}

function joinKeyOf(level: Join, { name, text }: Entry): string | undefined {
  return [name, text, bare(text)].find(
    (key) => key !== undefined && ɵisObject(ɵownValue(level.join, key)),
  );
}

export function entriesOf(level: Join): Entry[] {
  const path: unknown = level.path ?? '';
  const named = ɵisObject(path)
    ? Object.entries(path)
    : (ɵisList(path) ? path : [path]).map((text) => [undefined, text] as const);
  return named.map(([name, text]) => {
    const entry = { name, text: typeof text === 'string' ? text : JSON.stringify(text) };
    const key = joinKeyOf(level, entry);
    return { ...entry, join: key === undefined ? undefined : level.join?.[key] };
  });
}

/** A level with other paths, and its joins keyed to match them. */
function withEntries<T extends Join>(level: T, entries: readonly Entry[]): T {
  const isNamed = entries.some(({ name }) => name !== undefined);
  const keyOf = ({ name, text }: Entry): string => name ?? text;
  const texts = entries.map(({ text }) => text);
  const listed = texts.length === 1 ? texts[0] : texts;
  const path = isNamed
    ? Object.fromEntries(entries.map((entry) => [keyOf(entry), entry.text]))
    : listed;
  const joins = entries
    .filter(({ join }) => join)
    .map((entry) => [keyOf(entry), entry.join] as const);
  const result: T = { ...level, path };
  // Set anew, so that it comes last, where it reads best.
  delete result.join;
  return joins.length > 0 ? { ...result, join: Object.fromEntries(joins) } : result;
}

/** Changes the entry that `route`, a position at each level, leads to. Without a change, it is removed. */
export function changeEntry<T extends Join>(
  level: T,
  [position, ...deeper]: readonly number[],
  change?: Partial<Entry>,
): T {
  const entries = entriesOf(level);
  const entry = entries[position];
  if (deeper.length > 0 && entry.join) {
    const removesJoin = !change && deeper.length === 1 && entriesOf(entry.join).length === 1;
    entries[position] = {
      ...entry,
      join: removesJoin ? undefined : changeEntry(entry.join, deeper, change),
    };
  } else {
    entries.splice(position, 1, ...(change ? [{ ...entry, ...change }] : []));
  }
  return withEntries(level, entries);
}

/** Whether a path, brackets aside, leads to nodes like the one at a location. */
function selects(
  path: string,
  location: Readonly<Location>,
  rootName?: string,
  link?: string,
): boolean {
  const keys = location.filter((key) => typeof key === 'string');
  const wanted = [keys.join('.'), [rootName, ...keys].join('.')];
  // A quoted key is in brackets too, but it counts.
  const unquoted = path.replace(/\['([^'\\[\]]*)'\](?![^[]*\])/g, (_, key: string, at: number) =>
    at > 0 ? `.${key}` : key,
  );
  const selected = [bare(unquoted), link].filter(Boolean).join('.');
  return selected.startsWith('..')
    ? `.${wanted[0]}`.endsWith(selected.slice(1))
    : wanted.includes(selected);
}

/** The entry that selects nodes like the one at a location, as values or through its join's `link`. */
function entryAt(
  entries: readonly Entry[],
  location: Readonly<Location>,
  rootName?: string,
): Entry | undefined {
  return entries.find(({ text, join }) => selects(text, location, rootName, join?.link));
}

function isNextLink({ next }: Join, { location, document }: ɵStop): boolean {
  return typeof next === 'string' && selects(next, location, document.rootName);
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

const OPENING = [
  'deepXml',
  'format',
  'encoding',
  'strict',
  'arrays',
  'markupIn',
  'csv',
  'yaml',
  'params',
  'method',
  'body',
  'deref',
  'data',
];

/** The fields of a level that say how its documents are asked for and read. */
export function openingOf(level: object = {}): Editable {
  return Object.fromEntries(Object.entries(level).filter(([name]) => OPENING.includes(name)));
}
