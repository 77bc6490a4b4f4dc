import {
  toLocation,
  toPointer,
  ɵdeepEquals,
  ɵguarded,
  ɵinvalidQuery,
  ɵisList,
  ɵisObject,
  ɵownValue,
  ɵtoSource,
  type Location,
} from 'wizard-query/core';
import { exactPath } from './exact-path';

/**
 * One difference that {@link diff} found.
 *
 * @example
 * const change: Change = { type: 'modified', path: 'price', before: 8, after: 9 };
 */
export type Change =
  | { type: 'added'; path: string; after: unknown }
  | { type: 'modified'; path: string; before: unknown; after: unknown }
  | { type: 'deleted'; path: string; before: unknown };

/**
 * One operation of an RFC 6902 patch.
 *
 * @example
 * const operation: PatchOperation = { op: 'remove', path: '/tags/0' };
 */
export type PatchOperation =
  { op: 'add' | 'replace'; path: string; value: unknown } | { op: 'remove'; path: string };

/**
 * What differs between two values, in an order in which the changes can be applied. Lists are
 * compared position by position.
 *
 * @example
 * diff({ a: 1 }, { a: 2 }); // [{ type: 'modified', path: 'a', before: 1, after: 2 }]
 */
export function diff(before: unknown, after: unknown): Change[] {
  const changes: Change[] = [];
  const location: Location = [];

  function compareAt(key: string | number, a: unknown, b: unknown): void {
    location.push(key);
    compare(a, b);
    location.pop();
  }

  function compare(a: unknown, b: unknown): void {
    if (a === b || Object.is(a, b)) return;
    const hasDate = a instanceof Date || b instanceof Date;
    if (hasDate && ɵdeepEquals(a, b)) return;
    if (ɵisList(a) && ɵisList(b)) {
      for (let i = 0; i < b.length; i++) compareAt(i, a[i], b[i]);
      // From the end, so that no removal moves the next one.
      for (let i = a.length - 1; i >= b.length; i--) compareAt(i, a[i], undefined);
    } else if (ɵisObject(a) && ɵisObject(b) && !hasDate) {
      for (const key of Object.keys(a)) compareAt(key, a[key], ɵownValue(b, key));
      for (const key of Object.keys(b))
        if (!Object.hasOwn(a, key)) compareAt(key, undefined, b[key]);
    } else {
      const path = exactPath(location);
      if (a === undefined) changes.push({ type: 'added', path, after: b });
      else
        changes.push(
          b === undefined
            ? { type: 'deleted', path, before: a }
            : { type: 'modified', path, before: a, after: b },
        );
    }
  }

  ɵguarded('', () => compare(ɵtoSource(before).value, ɵtoSource(after).value));
  return changes;
}

/**
 * Changes as an RFC 6902 JSON Patch.
 *
 * @example
 * toPatch(diff({ a: 1 }, {})); // [{ op: 'remove', path: '/a' }]
 */
export function toPatch(changes: readonly Change[]): PatchOperation[] {
  const isChange = (change: unknown): boolean =>
    ['added', 'modified', 'deleted'].includes(ɵownValue(change, 'type') as string);
  if (!ɵisList(changes) || !changes.every(isChange))
    throw ɵinvalidQuery('toPatch() takes the list of changes that diff() gives.');
  return (changes as readonly Change[]).map((change) => {
    const path = toPointer(toLocation(change.path));
    return change.type === 'deleted'
      ? { op: 'remove', path }
      : { op: change.type === 'added' ? 'add' : 'replace', path, value: change.after };
  });
}
