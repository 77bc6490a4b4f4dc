import { ɵisIsoDate, type Hop } from 'wizard-query/core';

const PLAIN_NUMBER = /^-?\d+(?:\.\d+)?$/;
const DRESSED_NUMBER = /^[\p{Sc}\s+−-]*\d{1,3}(?:,\d{3})*(?:\.\d+)?\s*[\p{Sc}%]?$/u;

function textsAmong(cells: readonly unknown[]): string[] {
  return cells.filter((cell): cell is string => typeof cell === 'string' && cell !== '');
}

/** Prices and grouped numbers would sort as words. */
export function typeForSorting(cells: readonly unknown[]): Hop['as'] {
  const texts = textsAmong(cells);
  const dressed = texts.filter((text) => !PLAIN_NUMBER.test(text) && DRESSED_NUMBER.test(text));
  const plain = texts.filter((text) => PLAIN_NUMBER.test(text));
  return dressed.length > 0 && dressed.length + plain.length > texts.length / 2
    ? 'number'
    : undefined;
}

/** The type that a column needs to be more or less than a value. With it, a cell that cannot be read is a warning. */
export function typeForComparing(cells: readonly unknown[], value: unknown): Hop['as'] {
  const others = textsAmong(cells).filter((text) => !ɵisIsoDate(text));
  if (typeof value === 'number')
    return others.some((text) => !PLAIN_NUMBER.test(text)) ? 'number' : undefined;
  return ɵisIsoDate(value) && others.length > 0 ? 'date' : undefined;
}
