import { readDate } from './read-date';
import { toNumber } from './scalars';

const ISO_DATE = /^\d{4}-\d\d(?:-\d\d|$)/;
// Spares most text the full reading, since every key of a join passes here.
const DATE_START = /^\s*(?:\d|[a-z]{3,9}[.,]?\s*(?:[a-z]{3,9}\.? )?\d\d?[\s,-])/i;

export function isIsoDate(value: unknown): value is string {
  return typeof value === 'string' && ISO_DATE.test(value);
}

export function isYear(value: unknown): value is string | number {
  return (typeof value === 'string' || typeof value === 'number') && /^\d{4}$/.test(String(value));
}

/** Whether some values are ISO dates and all numbers among the others are years, which then order as text. */
export function areDatesAndYears(values: readonly unknown[]): boolean {
  const fits = (value: unknown): boolean => isYear(value) || Number.isNaN(toNumber(value));
  return values.some(isIsoDate) && values.every(fits);
}

/** The milliseconds of a `Date`, of a date as text, or of a number that is no year. */
export function timeOf(value: unknown): number {
  if (value instanceof Date) return value.getTime();
  if (isYear(value)) return Date.UTC(Number(value), 0);
  if (typeof value === 'number') return value;
  const instant = typeof value === 'string' && DATE_START.test(value) && readDate(value);
  return instant ? Date.parse(instant) : NaN;
}
