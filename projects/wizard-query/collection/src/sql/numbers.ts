import { ɵinvalidQuery, ɵtoLongInteger, ɵtoText, ɵunwrapElement } from 'wizard-query/core';
import type { Operator } from './syntax';

const LEADING_NUMBER = /^\s*([+-]?(?:\d+(\.\d*)?|(\.\d+))(e[+-]?\d+)?)/i;

/** A whole number that is no integer to SQL, as `2.0` is. To core it is an element with that text. */
export class Real {
  readonly '#text': number;

  constructor(value: number) {
    this['#text'] = value;
  }
}

export function real(value: number): unknown {
  if (Number.isNaN(value)) return null;
  return Number.isInteger(value) ? new Real(value + 0) : value;
}

/** A value for the result. */
export function unboxed(value: unknown): unknown {
  return value instanceof Real ? value['#text'] : value;
}

/** A value as SQL compares it: an element is its text, and a boolean 1 or 0. */
export function toScalar(value: unknown): unknown {
  const plain = ɵunwrapElement(value);
  return typeof plain === 'boolean' ? Number(plain) : plain;
}

/** Its leading number would be its year. */
export function refuseDate(value: unknown): void {
  if (value instanceof Date)
    throw ɵinvalidQuery(
      'A Date is no number in SQL. Give the rows its getTime() to calculate with.',
    );
}

/** SQLite reads text by its leading number. An integer is a `bigint`, and a real a `number`. */
export function toNumeric(value: unknown): bigint | number {
  const plain = toScalar(value);
  if (typeof plain === 'number')
    return Number.isSafeInteger(plain) && !(value instanceof Real) ? BigInt(plain) : plain;
  refuseDate(plain);
  const [, digits = '0', ...realParts] = LEADING_NUMBER.exec(ɵtoText(plain) ?? '') ?? [];
  return realParts.some(Boolean) ? Number(digits) : BigInt(digits);
}

/** An integer beyond 2^53 is text, as it is in a file. */
export function fromNumeric(number: bigint | number): unknown {
  if (typeof number === 'number') return real(number);
  return ɵtoLongInteger(String(number)) === undefined ? Number(number) : String(number);
}

export function toInteger(value: unknown): bigint {
  const number = toNumeric(value);
  return typeof number === 'bigint'
    ? number
    : BigInt(Math.trunc(Math.max(-(2 ** 63), Math.min(number, 2 ** 63))));
}

export function textOf(value: unknown): string {
  const plain = toScalar(value);
  const isReal = typeof plain === 'number' && (value instanceof Real || !Number.isInteger(plain));
  return isReal ? realText(plain) : (ɵtoText(plain) ?? '');
}

/** In SQLite's notation, with the fewest digits that give the same number. */
function realText(number: number): string {
  if (!Number.isFinite(number)) return String(number).replace('Infinity', 'Inf');
  const power = Number(number.toExponential().split('e')[1]);
  const text = power >= -4 && power < 17 ? String(number) : number.toExponential();
  return text.replace(/^-?\d+(?=e|$)/, '$&.0').replace(/(?<=e[+-])\d$/, '0$&');
}

const ARITHMETIC = {
  '+': (a: number, b: number) => a + b,
  '-': (a: number, b: number) => a - b,
  '*': (a: number, b: number) => a * b,
  '/': (a: number, b: number) => a / b,
};

export function calculate(operator: Operator, left: unknown, right: unknown): unknown {
  if (operator === '||') return textOf(left) + textOf(right);
  const [a, b] = [toNumeric(left), toNumeric(right)];
  const areIntegers = typeof a === 'bigint' && typeof b === 'bigint';
  if (operator === '%') {
    const rest = toInteger(right) === 0n ? undefined : toInteger(left) % toInteger(right);
    return rest === undefined ? null : fromNumeric(areIntegers ? rest : Number(rest));
  }
  if (operator === '/' && Number(b) === 0) return null;
  // The same operators serve two integers, whose quotient is cut as in SQLite.
  const [x, y] = (areIntegers ? [a, b] : [Number(a), Number(b)]) as number[];
  return fromNumeric(ARITHMETIC[operator](x, y));
}
