import { ɵinvalidQuery, ɵsetOwn, type ɵJsonObject } from 'wizard-query/core';
import { keyReader } from './key-reader';

const DOTTED_KEYS = /^[^.[/$*@]+(?:\.[^.[*]+)+$/;

function namedPaths(field: unknown): [name: string, path: string][] {
  if (typeof field === 'string') return [[field, field]];
  if (typeof field === 'object' && field !== null)
    return Object.entries(field as Record<string, string>);
  throw ɵinvalidQuery(`select() takes keys, or { alias: path }, not ${String(field)}.`);
}

/** The arguments of `select` as a function from an item to its row. */
export function compileSelect(fields: readonly unknown[]): (item: unknown) => ɵJsonObject {
  const readers = fields
    .flat()
    .flatMap(namedPaths)
    .map(([name, path]) => [name, keyReader(path)] as const);
  const nest = nesting(readers.map(([name]) => name));
  return (item) => {
    const row: ɵJsonObject = {};
    for (const [name, read] of readers) {
      const value = read(item);
      if (value !== undefined) ɵsetOwn(row, name, value);
    }
    return nest(row);
  };
}

/**
 * Lets any path read a row's key `'u.a'` as `u.a`, through a member `u` that is not enumerable, and
 * so shows in no result.
 */
export function nesting(keys: Iterable<string>): (row: ɵJsonObject) => ɵJsonObject {
  const dotted = [...keys]
    .filter((key) => DOTTED_KEYS.test(key))
    .map((key) => ({ key, names: key.split('.') }));
  if (dotted.length === 0) return (row) => row;
  return (row) => {
    const made = new Set<unknown>();
    for (const { key, names } of dotted)
      if (Object.hasOwn(row, key)) putBelow(row, names, row[key], made);
    return row;
  };
}

/** It goes down only through objects that it `made`, so the user's data is never written to. */
function putBelow(row: ɵJsonObject, names: string[], value: unknown, made: Set<unknown>): void {
  let holder = row;
  for (const [i, name] of names.entries()) {
    if (!Object.hasOwn(holder, name)) {
      const isLast = i === names.length - 1;
      Object.defineProperty(holder, name, {
        value: isLast ? value : {},
        enumerable: holder !== row,
        writable: true,
        configurable: true,
      });
      if (!isLast) made.add(holder[name]);
    }
    if (!made.has(holder[name])) return;
    holder = holder[name] as ɵJsonObject;
  }
}
