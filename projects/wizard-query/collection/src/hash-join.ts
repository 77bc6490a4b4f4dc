import { ɵequalityKey, ɵisMissing, ɵtoList } from 'wizard-query/core';

/**
 * Indexes rows by a key, and gives a lookup of those whose key may equal a value, in their order.
 * A list counts as each of its items, and a missing key matches nothing.
 */
export function indexRows<Row>(
  rows: readonly Row[],
  keyOf: (row: Row) => unknown,
): (value: unknown) => Row[] {
  const hashesOf = (value: unknown): unknown[] =>
    ɵtoList(value)
      .filter((key) => !ɵisMissing(key))
      .map(ɵequalityKey);
  const buckets = new Map<unknown, number[]>();
  rows.forEach((row, position) => {
    for (const hash of hashesOf(keyOf(row))) {
      const bucket = buckets.get(hash);
      if (!bucket) buckets.set(hash, [position]);
      else if (bucket.at(-1) !== position) bucket.push(position);
    }
  });
  return (value) => {
    const found = hashesOf(value).map((hash) => buckets.get(hash) ?? []);
    const positions =
      found.length === 1 ? found[0] : [...new Set(found.flat())].sort((a, b) => a - b);
    return positions.map((position) => rows[position]);
  };
}
