import { messageOf } from '../../error';
import { toLongInteger } from '../../values/scalars';
import type { Scanner } from '../scanner';
import { literal, type Expression } from './syntax';

const NUMBER = /0x[\da-f]+|(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?/iy;
const REGEXP = /\/((?:[^\\/[\n]|\\.|\[(?:[^\\\]\n]|\\.)*\])+)\/([a-z]*)/y;
const CODE_ESCAPE = /x([\da-fA-F]{2})|u([\da-fA-F]{4})|u\{0*(10[\da-fA-F]{4}|[\da-fA-F]{1,5})\}/y;
export const LETTER_ESCAPES: Partial<Record<string, string>> = {
  b: '\b',
  f: '\f',
  n: '\n',
  r: '\r',
  t: '\t',
};

/** Reads text in single or double quotes, if it stands here. */
export function parseString(scanner: Scanner): string | undefined {
  const start = scanner.offset;
  const quote = scanner.match(/['"]/y)?.[0];
  if (!quote) return undefined;
  let text = '';
  while (!scanner.take(quote)) text += parseCharacter(scanner, start);
  return text;
}

/** Reads one character, or one escape, of the quoted text that opened at `start`. */
export function parseCharacter(scanner: Scanner, start: number): string {
  const escaped = scanner.take('\\');
  if (scanner.atEnd) scanner.fail('This quote is never closed.', start);
  const code = escaped && scanner.match(CODE_ESCAPE);
  if (code) return String.fromCodePoint(parseInt(code.slice(1).join(''), 16));
  const character = scanner.text[scanner.offset++];
  return (escaped ? LETTER_ESCAPES[character] : undefined) ?? character;
}

/** Reads a text, number or regular expression, if one stands here. */
export function parseLiteral(scanner: Scanner): Expression | undefined {
  const start = scanner.offset;
  const text = parseString(scanner);
  if (text !== undefined) return literal(text);
  const digits = scanner.match(NUMBER)?.[0];
  // A long integer stays text, as it does in a document, so that it compares exactly.
  if (digits) return literal(toLongInteger(digits) === undefined ? Number(digits) : digits);
  const pattern = scanner.match(REGEXP);
  try {
    return pattern && literal(new RegExp(pattern[1], pattern[2]));
  } catch (error) {
    return scanner.fail(`${messageOf(error)}.`, start);
  }
}
