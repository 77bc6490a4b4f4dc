import { deepEquals, type Comparison } from '../../values/compare';
import type { Comparator } from './syntax';

/** RFC 9535 coerces nothing, and orders text by code point where JavaScript goes by UTF-16 unit. */
function less(a: unknown, b: unknown): boolean {
  if (typeof a === 'number') return typeof b === 'number' && a < b;
  if (typeof a !== 'string' || typeof b !== 'string')
    return a instanceof Date && b instanceof Date && a < b;
  let i = 0;
  while (i < a.length && a[i] === b[i]) i++;
  return (a.codePointAt(i) ?? -1) < (b.codePointAt(i) ?? -1);
}

export const RFC_COMPARISONS: Record<Comparator, Comparison> = {
  '==': deepEquals,
  '!=': (a, b) => !deepEquals(a, b),
  '<': less,
  '<=': (a, b) => less(a, b) || deepEquals(a, b),
  '>': (a, b) => less(b, a),
  '>=': (a, b) => less(b, a) || deepEquals(a, b),
};
