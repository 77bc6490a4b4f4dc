import { ɵisPlainObject } from 'wizard-query/core';
import { keyOf } from './value-key';

/** The value `next`, in which each row that equals one of `shown` is that same object, wherever it stands now. */
export function keepingEqual(shown: unknown, next: unknown): unknown {
  if (Array.isArray(shown) && Array.isArray(next)) return keepingRows(shown, next);
  if (keyOf(shown) === keyOf(next)) return shown;
  if (!ɵisPlainObject(shown) || !ɵisPlainObject(next)) return next;
  // Its lists may stand under keys.
  const entries = Object.entries(next).map(([key, child]) => [
    key,
    keepingEqual(shown[key], child),
  ]);
  return Object.fromEntries(entries);
}

function keepingRows(shown: readonly unknown[], next: readonly unknown[]): readonly unknown[] {
  const spare = new Map<string, unknown[]>();
  // From the end, so that equal rows are taken in their order.
  for (const row of [...shown].reverse()) {
    const key = keyOf(row);
    if (!spare.get(key)?.push(row)) spare.set(key, [row]);
  }
  const rows = next.map((row) => spare.get(keyOf(row))?.pop() ?? row);
  return rows.length === shown.length && rows.every((row, i) => row === shown[i]) ? shown : rows;
}
