import {
  ɵcompareAlike,
  ɵequalityKey,
  ɵisList,
  ɵlooseEquals,
  ɵsortedPositions,
  ɵtoList,
  ɵtoLongInteger,
  ɵtoNumber,
  ɵtoText,
} from 'wizard-query/core';
import { Real, real, refuseDate, toNumeric, toScalar } from './numbers';
import type { AggregateName, Comparator } from './syntax';

// SQLite's rules for values, on top of core's comparison and ordering. A test gives 1, 0 or null.

export type Truth = 0 | 1 | null;

const OUTCOMES: Record<Comparator, (order: number) => boolean> = {
  '=': (order) => order === 0,
  '!=': (order) => order !== 0,
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
};

/** SQLite reads text in a sum or a test by its leading number. */
function toAmount(value: unknown): number {
  return parseFloat(ɵtoText(toScalar(value)) ?? '') || 0;
}

export function truthOf(value: unknown): Truth {
  return value === null ? null : truth(toAmount(value) !== 0 || ɵlooseEquals(value, true));
}

export function truth(holds: boolean): Truth {
  return holds ? 1 : 0;
}

/** Numbers come before text. */
function order(left: unknown, right: unknown): number {
  const [a, b] = [toScalar(left), toScalar(right)];
  const alike = ɵcompareAlike(a, b);
  if (!Number.isNaN(alike)) return alike;
  if (ɵlooseEquals(left, right)) return 0;
  return typeof a === 'object' || typeof b === 'object' ? NaN : Number.isNaN(ɵtoNumber(a)) ? 1 : -1;
}

export function compare(operator: Comparator, left: unknown, right: unknown): Truth {
  if (left === null || right === null) return null;
  // As in a path, a list matches when any of its items does.
  if (operator === '!=' && (ɵisList(left) || ɵisList(right)))
    return truth(!compare('=', left, right));
  if (ɵisList(left)) return truth(left.some((item) => compare(operator, item, right)));
  if (ɵisList(right)) return truth(right.some((item) => compare(operator, left, item)));
  return truth(OUTCOMES[operator](order(left, right)));
}

/** What to hash a value under, so that all that `=` may equate with it meets it. */
export function hashableValues(value: unknown): unknown[] {
  return ɵtoList(value).flatMap((item) =>
    typeof item === 'boolean' ? [item, Number(item)] : item,
  );
}

/** A key that rows share when their values are all equal. */
export function rowKey(values: readonly unknown[]): unknown {
  const keys = values.map((value) => ɵequalityKey(toScalar(value)));
  return keys.length === 1
    ? keys[0]
    : JSON.stringify(keys.map((key) => (typeof key === 'bigint' ? [String(key)] : key)));
}

/** Sorts as core does, except that NULL is the least value. */
export function sortRows<Row>(
  rows: readonly Row[],
  terms: readonly { read: (row: Row) => unknown; descending?: boolean }[],
): readonly Row[] {
  const columns = terms.flatMap(({ read, descending = false }) => {
    const keys = rows.map((row) => toScalar(read(row)));
    const byNull = keys.includes(null)
      ? [{ keys: keys.map((key) => Number(key !== null)), descending }]
      : [];
    return [...byNull, { keys, descending, blankIsText: true }];
  });
  return columns.length > 0 ? ɵsortedPositions(columns).map((position) => rows[position]) : rows;
}

function isInteger(value: unknown): boolean {
  return !Number.isNaN(ɵtoNumber(toScalar(value))) && typeof toNumeric(value) === 'bigint';
}

/** Aggregates values that are not NULL. */
export function aggregate(
  name: Exclude<AggregateName, 'GROUP_CONCAT'>,
  values: readonly unknown[],
): unknown {
  if (name === 'COUNT') return values.length;
  if (values.length === 0) return null;
  if (name === 'SUM' || name === 'AVG') {
    values.forEach(refuseDate);
    const sum = values.reduce<number>((total, value) => total + toAmount(value), 0);
    if (name === 'AVG') return real(sum / values.length);
    return values.every(isInteger) ? sum : real(sum);
  }
  const extreme = values.reduce((a, b) => (compare(name === 'MIN' ? '<' : '>', b, a) ? b : a));
  if (extreme instanceof Real) return extreme;
  const best = toScalar(extreme);
  return Number.isNaN(ɵtoNumber(best)) || ɵtoLongInteger(best) !== undefined
    ? best
    : ɵtoNumber(best);
}
