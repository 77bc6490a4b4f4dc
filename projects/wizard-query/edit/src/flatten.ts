import {
  toLocation,
  ɵguarded,
  ɵinvalidQuery,
  ɵisList,
  ɵisObject,
  ɵtoSource,
  ɵtypeOf,
  type Location,
  type Untyped,
} from 'wizard-query/core';
import { exactPath } from './exact-path';
import { Writer } from './writer';

/**
 * A value without children: a scalar, or an empty list or object.
 *
 * @example
 * const leaf: Leaf = { path: 'tags[0]', value: 'sea', type: 'string' };
 */
export interface Leaf {
  path: string;
  value: unknown;
  type: 'string' | 'number' | 'boolean' | 'null' | 'array' | 'object';
}

/**
 * Every leaf with its path, in document order.
 *
 * @example
 * flatten({ a: [1] }); // [{ path: 'a[0]', value: 1, type: 'number' }]
 */
export function flatten(data: unknown): Leaf[] {
  const leaves: Leaf[] = [];
  function visit(value: unknown, location: Location): void {
    const children = ɵisList(value)
      ? [...value.entries()]
      : Object.entries(ɵisObject(value) ? value : {});
    const present = children.filter(([, child]) => child !== undefined);
    for (const [key, child] of present) visit(child, [...location, key]);
    if (present.length === 0 && value !== undefined)
      leaves.push({ path: exactPath(location), value, type: ɵtypeOf(value) as Leaf['type'] });
  }
  ɵguarded('', () => visit(ɵtoSource(data).value, []));
  return leaves;
}

/**
 * The value that has these leaves.
 *
 * @example
 * unflatten([{ path: 'a[0]', value: 1 }]); // { a: [1] }
 */
export function unflatten(pairs: readonly Pick<Leaf, 'path' | 'value'>[]): Untyped {
  if (!ɵisList(pairs) || !pairs.every(ɵisObject))
    throw ɵinvalidQuery('unflatten() takes a list of { path, value }.');
  const writer = new Writer(undefined);
  for (const { path, value } of pairs as readonly Leaf[]) writer.write(toLocation(path), value);
  return writer.finish();
}
