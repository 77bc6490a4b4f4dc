import { TEXT_KEY } from '../document';
import { isList, isObject, ownValue } from '../objects';

const NUMERIC_TEXT = /^[+-]?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?$/;
const INTEGER_TEXT = /^[+-]?\d+$/;

/** An element with `#text` stands for that text, a `Date` for its ISO text, and any other value for itself. */
export function unwrapText(value: unknown): unknown {
  if (typeof value !== 'object') return value;
  return value instanceof Date ? value.toJSON() : (ownValue(value, TEXT_KEY) ?? value);
}

/** As `unwrapText`, for a value that is handed back. */
export function unwrapElement(value: unknown): unknown {
  return value instanceof Date ? value : unwrapText(value);
}

/** A number or numeric text as a number; `NaN` for anything else. */
export function toNumber(value: unknown): number {
  if (typeof value === 'number') return value;
  const text = unwrapText(value);
  if (typeof text === 'number') return text;
  return typeof text === 'string' && NUMERIC_TEXT.test(text) ? Number(text) : NaN;
}

/** The exact value of an integer that is too long for a number to hold. */
export function toLongInteger(value: unknown): bigint | undefined {
  if (!(Math.abs(toNumber(value)) > Number.MAX_SAFE_INTEGER)) return undefined;
  if (typeof value === 'string') return INTEGER_TEXT.test(value) ? BigInt(value) : undefined;
  return Number.isInteger(value) ? BigInt(value as number) : undefined;
}

/** Text, a number or a boolean as text; `undefined` for anything else. */
export function toText(value: unknown): string | undefined {
  const plain = unwrapText(value);
  if (typeof plain === 'string') return plain;
  return typeof plain === 'number' || typeof plain === 'boolean' ? String(plain) : undefined;
}

/** Every text and number inside a value, as text. */
export function textsInside(value: unknown, texts: string[] = []): string[] {
  const plain = unwrapText(value);
  if (typeof plain === 'string' || typeof plain === 'number') texts.push(String(plain));
  else if (isList(plain) || isObject(plain)) {
    for (const child of Object.values(plain)) textsInside(child, texts);
  }
  return texts;
}

export function isNumeric(value: unknown): boolean {
  return !Number.isNaN(toNumber(value));
}
