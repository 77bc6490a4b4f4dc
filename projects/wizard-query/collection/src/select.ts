import { ɵinvalidQuery, ɵisObject, ɵsetOwn, type ɵJsonObject } from 'wizard-query/core';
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
  const dotted = [...keys].filter((key) => DOTTED_KEYS.test(key));
  if (dotted.length === 0) return (row) => row;
  return (row) => {
    const made = new Set<unknown>([row]);
    for (const key of dotted.filter((each) => Object.hasOwn(row, each))) {
      const names = key.split('.');
      names.reduce<unknown>((holder, name, i) => {
        // What the user's data holds is never written to.
        if (!made.has(holder) || !ɵisObject(holder)) return undefined;
        if (Object.hasOwn(holder, name)) return holder[name];
        const value = i === names.length - 1 ? row[key] : {};
        if (value !== row[key]) made.add(value);
        const enumerable = holder !== row;
        Object.defineProperty(holder, name, {
          value,
          enumerable,
          writable: true,
          configurable: true,
        });
        return value;
      }, row);
    }
    return row;
  };
}
