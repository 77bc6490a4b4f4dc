import {
  ɵisList,
  ɵisObject,
  ɵlooseEquals,
  ɵtoLongInteger,
  ɵtoNumber,
  ɵtoText,
  ɵtypeOf,
  ɵunwrapText,
} from 'wizard-query/core';

/** A type that a value can be checked for. Each reading gives `undefined` when the value does not fit. */
export interface Kind {
  readonly name: string;
  readonly exact: (value: unknown) => unknown;
  /** For formats in which everything is text. */
  readonly coerced: (value: unknown) => unknown;
}

function kind(
  name: string,
  fits: (value: unknown) => boolean,
  coerce: (value: unknown) => unknown,
): Kind {
  const exact = (value: unknown): unknown => (fits(value) ? value : undefined);
  return { name, exact, coerced: (value) => exact(value) ?? exact(coerce(value)) };
}

/** A long integer stays text, since a number would lose its last digits. */
function toExactNumber(value: unknown): number {
  return ɵtoLongInteger(ɵunwrapText(value)) === undefined ? ɵtoNumber(value) : NaN;
}

export const TEXT = kind('text', (value) => typeof value === 'string', ɵunwrapText);
export const NUMBER = kind('a number', Number.isFinite, toExactNumber);
export const INTEGER = kind('a whole number', Number.isInteger, toExactNumber);
export const BOOLEAN = kind(
  'true or false',
  (value) => typeof value === 'boolean',
  (value) => [true, false].find((flag) => ɵlooseEquals(flag, value)),
);
// An element without attributes or children is only its text.
export const OBJECT = kind('an object', ɵisObject, (value) =>
  typeof value === 'string' ? (value === '' ? {} : { '#text': value }) : undefined,
);
export const LIST = kind('a list', ɵisList, (value) =>
  value === undefined || value === null ? [] : [value],
);

export function mismatch({ name }: Kind, value: unknown): string {
  if (value === undefined) return `expected ${name}, but it is missing`;
  if (ɵisList(value) || ɵisObject(value))
    return `expected ${name}, but found ${ɵisList(value) ? 'a list' : 'an object'}`;
  const found =
    typeof value === 'string'
      ? JSON.stringify(value.slice(0, 60))
      : (ɵtoText(value) ?? ɵtypeOf(value));
  return `expected ${name}, but found ${found}`;
}
