import { isList, isMissing, isObject, ownValue } from '../objects';
import { toLongInteger, toNumber, unwrapElement, unwrapText } from './scalars';
import { isIsoDate, isYear, timeOf } from './times';

export type Comparison = (left: unknown, right: unknown) => boolean;
export type ComparisonOperator = '==' | '!=' | '===' | '!==' | '<' | '<=' | '>' | '>=';

/** The same JSON value, with no coercion and in any order of keys. */
export function deepEquals(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (isList(a)) {
    return isList(b) && a.length === b.length && a.every((item, i) => deepEquals(item, b[i]));
  }
  if (!isObject(a) || !isObject(b)) return false;
  if (a instanceof Date || b instanceof Date)
    return a instanceof Date && b instanceof Date && Object.is(a.getTime(), b.getTime());
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length &&
    keys.every((key) => Object.hasOwn(b, key) && deepEquals(a[key], ownValue(b, key)))
  );
}

function sign<T extends number | bigint | string>(a: T, b: T): number {
  if (a === b) return 0;
  return a < b ? -1 : 1;
}

/** Orders two numbers, two other texts, or two times; `NaN` for a pair that has no order. */
export function compareAlike(left: unknown, right: unknown): number {
  if (left instanceof Date || right instanceof Date)
    return timeOf(unwrapElement(left)) - timeOf(unwrapElement(right));
  const a = unwrapText(left);
  const b = unwrapText(right);
  const x = toNumber(a);
  const y = toNumber(b);
  if (x === y) {
    const [longA, longB] = [toLongInteger(a), toLongInteger(b)];
    return longA === undefined || longB === undefined ? 0 : sign(longA, longB);
  }
  const bothText =
    Number.isNaN(x) && Number.isNaN(y) && typeof a === 'string' && typeof b === 'string';
  if (bothText) return sign(a, b);
  const isDateAndYear =
    Number.isNaN(x - y) && ((isIsoDate(a) && isYear(b)) || (isYear(a) && isIsoDate(b)));
  return isDateAndYear ? sign(String(a), String(b)) : x - y;
}

/** `==` between two single values. */
export function looseEquals(left: unknown, right: unknown): boolean {
  const a = unwrapText(left);
  const b = unwrapText(right);
  if (isMissing(a) || isMissing(b)) return isMissing(a) && isMissing(b);
  if (left instanceof Date || right instanceof Date) return compareAlike(left, right) === 0;
  if (typeof a === typeof b) return deepEquals(a, b);
  if (typeof a === 'boolean') return b === String(a);
  if (typeof b === 'boolean') return a === String(b);
  return compareAlike(a, b) === 0;
}

/** Extends a comparison to lists, which match when any of their items does. */
function anyItem(matches: Comparison): Comparison {
  const compare: Comparison = (left, right) => {
    if (isList(left)) return left.some((item) => compare(item, right));
    if (isList(right)) return right.some((item) => compare(left, item));
    return matches(left, right);
  };
  return compare;
}

const anyLoose = anyItem(looseEquals);
const anyStrict = anyItem((a, b) => deepEquals(unwrapElement(a), unwrapElement(b)));

const equals: Comparison = (a, b) => anyLoose(a, b) || (isList(a) && deepEquals(a, b));
const same: Comparison = (a, b) => (isList(a) && isList(b) ? deepEquals(a, b) : anyStrict(a, b));

export const COMPARISONS: Record<ComparisonOperator, Comparison> = {
  '==': equals,
  '!=': (a, b) => !equals(a, b),
  '===': same,
  '!==': (a, b) => !same(a, b),
  '<': anyItem((a, b) => compareAlike(a, b) < 0),
  '<=': anyItem((a, b) => compareAlike(a, b) <= 0),
  '>': anyItem((a, b) => compareAlike(a, b) > 0),
  '>=': anyItem((a, b) => compareAlike(a, b) >= 0),
};
