import { ɵQUOTED, ɵquoteKey, ɵtoList } from 'wizard-query/core';
import type { Editable } from './editable';

const NAME = /^[\p{L}_][\p{L}\p{N}_]*$/u;
// Quoted text is matched too, so that what looks like a column inside it is passed over.
const COLUMN_USE = /* @__PURE__ */ withQuoted(/@\??\.([\p{L}\p{N}_$]+)|@\[(QUOTED)\]|QUOTED/gu);
const SORT_TOKEN = /* @__PURE__ */ withQuoted(/QUOTED|[^]/g);
const SORT_START = /* @__PURE__ */ withQuoted(
  /^(?:\[(QUOTED)\]|([^@.[~(]*[^@.[~(\s])(?=\s*(?:[.[~]|$)))/,
);

/** A call, which a build can drop from an app without the explorer. */
function withQuoted({ source, flags }: RegExp): RegExp {
  return new RegExp(source.replaceAll('QUOTED', ɵQUOTED.source), flags);
}

export const COMPARISONS = {
  is: '==',
  'is not': '!=',
  'is more than': '>',
  'is at least': '>=',
  'is less than': '<',
  'is at most': '<=',
  contains: 'like',
} as const;
export type Comparison = keyof typeof COMPARISONS;
export type Direction = 'ascending' | 'descending';

function access(name: string): string {
  return NAME.test(name) ? `@.${name}` : `@[${ɵquoteKey(name)}]`;
}

function sortKey(name: string): string {
  return NAME.test(name) ? name : access(name);
}

function literal(value: unknown): string {
  return typeof value === 'string' ? ɵquoteKey(value) : String(value);
}

function unquote(quoted: string): string {
  return quoted.slice(1, -1).replace(/\\(.)/g, '$1');
}

function replaceUses(text: string, name: string, by: string): string {
  return text.replace(COLUMN_USE, (found, bare?: string, quoted?: string) =>
    (bare ?? (quoted && unquote(quoted))) === name ? by : found,
  );
}

function reads(text: string, name: string): boolean {
  return replaceUses(text, name, '') !== text;
}

export function comparing(name: string, comparison: Comparison, value: unknown): string {
  return comparison === 'contains'
    ? `[${access(name)}].flat().join(' ').toLowerCase().includes(${literal(String(value).toLowerCase())})`
    : `${access(name)} ${COMPARISONS[comparison]} ${literal(value)}`;
}

export function amongValues(name: string, values: readonly unknown[]): string {
  return `[${values.map(literal).join(', ')}].includes(${access(name)})`;
}

export function conditionsOf(query: Editable | undefined): string[] {
  return ɵtoList(query?.where).map(String);
}

export function withConditions(query: Editable, conditions: readonly string[]): Editable {
  const changed = { ...query, where: conditions.length === 1 ? conditions[0] : conditions };
  if (conditions.length === 0) delete (changed as Editable).where;
  return changed;
}

export function isFiltered(query: Editable | undefined, name: string): boolean {
  return conditionsOf(query).some((text) => reads(text, name));
}

export function withoutFilters(query: Editable, name: string): Editable {
  return withConditions(
    query,
    conditionsOf(query).filter((text) => !reads(text, name)),
  );
}

function sortKeysOf(query: Editable | undefined): string[] {
  const text: unknown = query?.orderBy;
  if (typeof text !== 'string') return [];
  const keys = [''];
  let depth = 0;
  for (const [token] of text.matchAll(SORT_TOKEN)) {
    if ('([{'.includes(token)) depth++;
    if (')]}'.includes(token)) depth--;
    if (token === ',' && depth === 0) keys.push('');
    else keys[keys.length - 1] += token;
  }
  return keys.map((key) => key.trim());
}

function withSortKeys(query: Editable, keys: readonly string[]): Editable {
  const changed: Editable = { ...query, orderBy: keys.join(', ') };
  if (keys.length === 0) delete changed.orderBy;
  return changed;
}

function startsWith(key: string, name: string): boolean {
  const [, quoted, bare] = (SORT_START.exec(key) ?? []) as (string | undefined)[];
  return (bare ?? (quoted && unquote(quoted))) === name;
}

export function directionOf(query: Editable | undefined, name: string): Direction | undefined {
  const key = sortKeysOf(query).find((each) => startsWith(each, name) || reads(each, name));
  if (key === undefined) return undefined;
  return /~\s*DESC?(?:\s*~\s*NATURAL)?$/i.test(key) ? 'descending' : 'ascending';
}

export function sortedBy(query: Editable, name: string, direction: Direction): Editable {
  return withSortKeys(query, [sortKey(name) + (direction === 'descending' ? ' ~DESC' : '')]);
}

export function unsorted(query: Editable, name: string): Editable {
  return withSortKeys(
    query,
    sortKeysOf(query).filter((key) => !startsWith(key, name) && !reads(key, name)),
  );
}

export function withoutColumnUses(query: Editable, name: string): Editable {
  return unsorted(withoutFilters(query, name), name);
}

export function withUsesRenamed(expression: string, name: string, newName: string): string {
  return replaceUses(expression, name, access(newName));
}

export function withColumnRenamed(query: Editable, name: string, newName: string): Editable {
  const rename = (text: string): string => withUsesRenamed(text, name, newName);
  const distinct = ɵtoList(query.distinct).map((other) =>
    other === name ? newName : String(other),
  );
  return withSortKeys(
    withConditions(
      distinct.length > 0 ? { ...query, distinct } : query,
      conditionsOf(query).map(rename),
    ),
    sortKeysOf(query).map((key) =>
      startsWith(key, name) ? key.replace(SORT_START, () => sortKey(newName)) : rename(key),
    ),
  );
}
