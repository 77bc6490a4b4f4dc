import { WizardQueryError } from '../../error';
import { isList, isMissing, isObject } from '../../objects';
import { toNumber, toText, unwrapText } from '../../values/scalars';
import { CHARACTERS_PER_UNIT, type Scope } from '../scope';

const names = (list: string): Set<string> => new Set(list.split(' '));

const TEXT_METHODS = names(
  'at charAt charCodeAt codePointAt concat endsWith includes indexOf isWellFormed lastIndexOf localeCompare match ' +
    'matchAll normalize padEnd padStart repeat replace replaceAll search slice split startsWith substr substring ' +
    'toLocaleLowerCase toLocaleUpperCase toLowerCase toString toUpperCase toWellFormed trim trimEnd trimStart valueOf',
);
const NUMBER_METHODS = names('toExponential toFixed toLocaleString toPrecision toString valueOf');
/** List methods whose first argument is a function. */
export const CALLBACK_METHODS = names(
  'every filter find findIndex findLast findLastIndex flatMap forEach map reduce reduceRight some toSorted',
);
const LIST_METHODS = names(
  'at concat entries flat includes indexOf join keys lastIndexOf slice toReversed toSpliced toString values with',
);
/** On an object these would look like those of a `Map`, or give `[object Object]`. */
const REFUSE_LONE_OBJECT = names('entries join keys values');
const READ_ITEMS_AS_TEXT = names('includes indexOf join lastIndexOf toString');
const SEARCH_LISTS = names('includes indexOf lastIndexOf');
const GIVE_ITERATORS = names('entries keys matchAll values');
const GROW_LISTS = names('concat flatMap map toSpliced with');
const SCANNED_PER_UNIT = 16;

export const METHOD_NAMES = new Set([
  ...TEXT_METHODS,
  ...NUMBER_METHODS,
  ...LIST_METHODS,
  ...CALLBACK_METHODS,
  'test',
]);

/** Calls one of `METHOD_NAMES`. On the wrong type, or with bad arguments, it gives `undefined`. */
export function callMethod(name: string, target: unknown, args: unknown[], scope: Scope): unknown {
  if (name === 'test')
    return target instanceof RegExp ? test(target, scope.textOf(args[0])) : undefined;
  if (isList(target)) {
    if (LIST_METHODS.has(name) || CALLBACK_METHODS.has(name))
      return callOnList(name, target, args, scope);
    const answers = target.map((item) => callMethod(name, item, args, scope));
    // A test holds for a list when it holds for any item, as a comparison does.
    if (name.endsWith('sWith')) return answers.includes(true);
    return name === 'match' && !answers.some(Boolean) ? null : answers;
  }
  if (CALLBACK_METHODS.has(name) || (LIST_METHODS.has(name) && !TEXT_METHODS.has(name))) {
    const isRefused = REFUSE_LONE_OBJECT.has(name) && isObject(unwrapText(scope.textOf(target)));
    return isMissing(target) || isRefused ? undefined : callOnList(name, [target], args, scope);
  }
  const plain = unwrapText(scope.textOf(target));
  // Without a radix, `toString` leaves numeric text as it is written.
  if (
    typeof plain === 'string' &&
    TEXT_METHODS.has(name) &&
    !(name === 'toString' && args.length > 0)
  ) {
    return callOnText(
      name,
      plain,
      args.map((arg) => unwrapText(scope.textOf(arg))),
      scope,
    );
  }
  const number = toNumber(scope.textOf(target, 'operand'));
  return NUMBER_METHODS.has(name) && !Number.isNaN(number)
    ? callNative(name, number, args)
    : undefined;
}

function test(pattern: RegExp, value: unknown): boolean {
  if (isList(value)) return value.some((item) => test(pattern, item));
  const text = toText(value);
  pattern.lastIndex = 0;
  return text !== undefined && pattern.test(text);
}

function callOnText(name: string, text: string, args: unknown[], scope: Scope): unknown {
  scope.spend(text.length / SCANNED_PER_UNIT + growthOfText(name, text, args));
  if (args[0] instanceof RegExp) args[0].lastIndex = 0;
  const result = callNative(name, text, args);
  if (isList(result)) scope.spend(result.length);
  else if (typeof result === 'string')
    scope.spend(Math.max(0, result.length - text.length) / CHARACTERS_PER_UNIT);
  // A match is a list with extra properties, which JSON does not have.
  return name === 'match' && isList(result) ? [...result] : result;
}

/** Paid before the call, so that a huge text is refused instead of built. */
function growthOfText(name: string, text: string, [first, second]: unknown[]): number {
  let characters = 0;
  if (name === 'repeat') characters = text.length * toNumber(first);
  else if (name.startsWith('pad')) characters = toNumber(first);
  else if (name === 'split' && first === '') characters = text.length * CHARACTERS_PER_UNIT;
  else if (name.startsWith('replace') && typeof second === 'string') {
    // `$'` and its mirror each insert up to the whole text.
    const inserted = second.length + (/\$[`']/.test(second) ? text.length * second.length : 0);
    if (text.length * inserted > 1e7) characters = countMatches(name, text, first) * inserted;
  }
  return characters > 0 ? characters / CHARACTERS_PER_UNIT : 0;
}

function countMatches(name: string, text: string, pattern: unknown): number {
  if (pattern instanceof RegExp) return pattern.global ? (text.match(pattern)?.length ?? 0) : 1;
  return name === 'replace' ? 1 : text.split(toText(pattern) ?? '').length;
}

function callOnList(name: string, list: unknown[], args: unknown[], scope: Scope): unknown {
  const asText = READ_ITEMS_AS_TEXT.has(name);
  const separator = name === 'join' ? (toText(args[0]) ?? '') : '';
  const scans = name !== 'at' && !CALLBACK_METHODS.has(name);
  if (scans)
    scope.spend(list.length * (1 / SCANNED_PER_UNIT + separator.length / CHARACTERS_PER_UNIT));
  if (GROW_LISTS.has(name)) for (const arg of args) scope.spendOn(arg);
  // An element that is looked for is compared as an element.
  const items =
    asText && !isObject(args[0])
      ? (scope.textOf(list, SEARCH_LISTS.has(name) ? 'compared' : undefined) as unknown[])
      : list;
  return asText
    ? callNative(name, items.map(unwrapText), args.map(unwrapText))
    : callNative(name, list, args);
}

/** Whether a list method puts what its callback returns into its result. */
export function keepsCallbackResults(name: string): boolean {
  return GROW_LISTS.has(name);
}

function callNative(name: string, target: string | number | unknown[], args: unknown[]): unknown {
  // Taken from the prototype, never from the data.
  const methods = Object.getPrototypeOf(isList(target) ? [] : target) as Record<
    string,
    (...args: unknown[]) => unknown
  >;
  try {
    const result = methods[name].apply(target, args);
    return GIVE_ITERATORS.has(name)
      ? Array.from(result as Iterable<unknown>, withoutExtras)
      : result;
  } catch (error) {
    if (error instanceof WizardQueryError || /string length|call stack/i.test(String(error)))
      throw error;
    return undefined;
  }
}

function withoutExtras(item: unknown): unknown {
  return isList(item) ? [...item] : item;
}
