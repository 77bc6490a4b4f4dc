import { ɵinvalidQuery, ɵtoLongInteger } from 'wizard-query/core';
import { fromNumeric, real, textOf, toInteger, toNumeric, toScalar } from './numbers';
import { compare } from './values';

export type Apply = (...values: unknown[]) => unknown;

const MOST_DECIMALS = 30;

/** NULL in gives NULL out. A list or an object has no number or text to work on. */
export function onScalars(apply: Apply): Apply {
  return (...values) => {
    if (values.includes(null)) return null;
    const other = values
      .map(toScalar)
      .find((value) => typeof value === 'object' && !(value instanceof Date));
    if (other === undefined) return apply(...values);
    throw ɵinvalidQuery(
      `It needs text or a number, but a row has ${JSON.stringify(other).slice(0, 60)}. Name a key inside that.`,
    );
  };
}

function round(value: unknown, decimals: unknown = 0): unknown {
  const digits = Math.max(0, Math.min(Number(toInteger(decimals)), MOST_DECIMALS));
  return real(Number(Number(toNumeric(value)).toFixed(digits)));
}

function trim(value: unknown, unwanted: unknown = ' '): string {
  const [letters, others] = [Array.from(textOf(value)), new Set(textOf(unwanted))];
  const kept = letters.map((letter) => !others.has(letter));
  return letters.slice(kept.indexOf(true), kept.lastIndexOf(true) + 1).join('');
}

/** From 1, or from the end when negative. A negative length takes what stands before. */
function substring(value: unknown, from: unknown, length?: unknown): string {
  const letters = Array.from(textOf(value));
  const position = Number(toInteger(from));
  const start = position < 0 ? letters.length + position : position - 1;
  const end = start + (length === undefined ? Infinity : Number(toInteger(length)));
  return letters.slice(Math.max(0, Math.min(start, end)), Math.max(0, start, end)).join('');
}

function absolute(value: unknown): unknown {
  const plain = toScalar(value);
  // Text gives a real, unless it is how a long integer is kept.
  const isText = typeof plain === 'string' && ɵtoLongInteger(plain) === undefined;
  const number = isText ? Number(toNumeric(value)) : toNumeric(value);
  return fromNumeric(number < 0 ? -number : number);
}

/** Each function with its least and most arguments. As in SQLite, only ASCII letters change their case. */
export const FUNCTIONS = new Map<string, [least: number, most: number, apply: Apply]>([
  ['ABS', [1, 1, onScalars(absolute)]],
  ['COALESCE', [2, Infinity, (...values) => values.find((value) => value !== null) ?? null]],
  ['LENGTH', [1, 1, onScalars((value) => Array.from(textOf(value)).length)]],
  [
    'LOWER',
    [1, 1, onScalars((value) => textOf(value).replace(/[A-Z]+/g, (run) => run.toLowerCase()))],
  ],
  ['NULLIF', [2, 2, (value, other) => (compare('=', value, other) ? null : value)]],
  ['ROUND', [1, 2, onScalars(round)]],
  ['SUBSTR', [2, 3, onScalars(substring)]],
  ['TRIM', [1, 2, onScalars(trim)]],
  [
    'UPPER',
    [1, 1, onScalars((value) => textOf(value).replace(/[a-z]+/g, (run) => run.toUpperCase()))],
  ],
]);

function asNumeric(value: unknown): unknown {
  if (typeof toScalar(value) !== 'string') return fromNumeric(toNumeric(value));
  const number = toNumeric(value);
  return fromNumeric(Number.isSafeInteger(number) ? BigInt(number) : number);
}

/** The types of `CAST`, by SQLite's reading of their names. */
export const CASTS: [name: RegExp, apply: Apply][] = [
  [
    /INT/,
    (value) =>
      fromNumeric(
        toInteger(
          typeof toScalar(value) === 'string' ? textOf(value).replace(/[.e][^]*/i, '') : value,
        ),
      ),
  ],
  [/CHAR|CLOB|TEXT/, textOf],
  [/REAL|FLOA|DOUB/, (value) => real(Number(toNumeric(value)))],
  [/^(?:NUMERIC|DECIMAL)$/, asNumeric],
];
