import {
  ɵCOMPARISONS,
  ɵEqualityIndex,
  ɵinOneOrder,
  ɵinvalidQuery,
  ɵisMissing,
  ɵisObject,
  ɵtoList,
  type Untyped,
} from 'wizard-query/core';
import { firstKeyOf, keyReader } from './key-reader';
import { nesting } from './select';

export interface Joining {
  readonly leftKey: string;
  readonly rightKey: string;
  readonly merge?: (left: Untyped, right: Untyped) => unknown;
  /** An item without a partner gives a row too. */
  readonly isLeft?: boolean;
}

function keysIn(rows: readonly unknown[]): Set<string> {
  const keys = new Set<string>();
  for (const row of rows) if (ɵisObject(row)) for (const key in row) keys.add(key);
  return keys;
}

function spreading(keys: Iterable<string>): NonNullable<Joining['merge']> {
  const nest = nesting(keys);
  return (left: object, right?: object) => nest({ ...left, ...right });
}

/** A row for each pair with equal keys, and a test of whether a path on such a row reads its right side. */
export function joinRows(
  lefts: readonly unknown[],
  rights: readonly unknown[],
  { leftKey, rightKey, merge, isLeft }: Joining,
): { rows: unknown[]; isOfRight: (path: string) => boolean } {
  if (merge && typeof merge !== 'function')
    throw ɵinvalidQuery(
      'The last argument of a join is a function that makes a row of both sides. For items without a partner, use leftJoin().',
    );
  const [readLeft, readRight] = [leftKey, rightKey].map(keyReader);
  const candidatesFor = indexRows(rights, readRight);
  const rightKeys = keysIn(rights);
  const toRow =
    typeof merge === 'function' ? merge : spreading(new Set([...keysIn(lefts), ...rightKeys]));
  const rows = lefts.flatMap((left) => {
    const key = readLeft(left);
    const partners = candidatesFor(key).filter((right) =>
      ɵCOMPARISONS['=='](key, readRight(right)),
    );
    return (partners.length === 0 && isLeft ? [undefined] : partners).map((right) =>
      toRow(left, right),
    );
  });
  return { rows, isOfRight: (path) => rightKeys.has(path) || rightKeys.has(firstKeyOf(path)) };
}

/**
 * Indexes rows by a key, and gives a lookup of those whose key may equal a value, in their order.
 * A list counts as each of its items, and a missing key matches nothing.
 */
export function indexRows<Row>(
  rows: readonly Row[],
  keyOf: (row: Row) => unknown,
): (value: unknown) => Row[] {
  const keysOf = (value: unknown): unknown[] => ɵtoList(value).filter((key) => !ɵisMissing(key));
  const index = new ɵEqualityIndex(rows, (row) => keysOf(keyOf(row as Row)));
  // SQL has an equality of its own, so the caller decides.
  const mayBeEqual = (): boolean => true;
  return (value) =>
    ɵinOneOrder(keysOf(value).map((key) => index.find(key, mayBeEqual))).map(
      (position) => rows[position],
    );
}
