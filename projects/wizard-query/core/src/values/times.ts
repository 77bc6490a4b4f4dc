import { readDate } from './read-date';

const ISO_DATE = /^\d{4}-\d\d(?:-\d\d|$)/;

export function isIsoDate(value: unknown): value is string {
  return typeof value === 'string' && ISO_DATE.test(value);
}

export function isYear(value: unknown): value is string | number {
  return (typeof value === 'string' || typeof value === 'number') && /^\d{4}$/.test(String(value));
}

/** Whether some values are ISO dates and all others years, which then order as text. */
export function areDatesAndYears(values: readonly unknown[]): boolean {
  const fits = (value: unknown): boolean =>
    isIsoDate(value) || isYear(value) || (value ?? '') === '';
  return values.every(fits) && values.some(isIsoDate);
}

/** The milliseconds of a `Date`, of a date as text, or of a number that is no year. */
export function timeOf(value: unknown): number {
  if (value instanceof Date) return value.getTime();
  if (isYear(value)) return Date.UTC(Number(value), 0);
  if (typeof value === 'number') return value;
  return typeof value === 'string' ? Date.parse(readDate(value) ?? '') : NaN;
}
