import { WizardQueryError } from './error';
import { isList, isObject, ownValue } from './objects';
import { suggest } from './suggest';

export type Rule = readonly [expected: string, test: (value: unknown) => boolean];
export type Rules = Readonly<Record<string, Rule>>;

export const isText = (value: unknown): boolean => typeof value === 'string';
export const isFunction = (value: unknown): boolean => typeof value === 'function';
export const isTexts = (value: unknown): boolean => isList(value) && value.every(isText);
export const isRecordOf = (test: (value: unknown) => boolean) => (value: unknown) =>
  isObject(value) && Object.values(value).every(test);
export const oneOf = (values: readonly unknown[]): Rule => [
  `one of: ${values.join(', ')}`,
  (value) => values.includes(value),
];
export const from = (least: number): Rule => [
  `a number from ${least} up`,
  (value) => typeof value === 'number' && value >= least,
];

export const wholeFrom = (least: number): Rule => [
  `a whole number from ${least} up`,
  (value) => (Number.isInteger(value) || value === Infinity) && (value as number) >= least,
];

export const TEXT: Rule = ['text', isText];
export const TEXTS: Rule = ['a list of texts', isTexts];
export const FLAG = oneOf([true, false]);
export const FUNCTION: Rule = ['a function', isFunction];
export const OBJECT: Rule = ['an object', isObject];

export function invalidQuery(message: string): WizardQueryError {
  return new WizardQueryError('invalid-query', message);
}

/** Refuses unknown fields and fields of the wrong type. `undefined` and `null` count as absent. */
export function checkFields<T extends object>(given: T, rules: Rules, where: string): T {
  if (!isObject(given)) throw invalidQuery(`The ${where} must be an object.`);
  const fields = Object.entries(given).filter(([, value]) => value !== undefined && value !== null);
  for (const [name, value] of fields) {
    const rule = ownValue(rules, name) as Rule | undefined;
    const known = Object.keys(rules);
    if (!rule)
      throw invalidQuery(
        `Unknown field "${name}" in the ${where}.${suggest(name, known)} The fields are: ${known.join(', ')}.`,
      );
    if (!rule[1](value)) throw invalidQuery(`"${name}" in the ${where} must be ${rule[0]}.`);
  }
  return Object.fromEntries(fields) as T;
}

/** A default covers `undefined`, but not `null`. */
export function checkOptions(options: unknown, of: string): void {
  if (!isObject(options))
    throw invalidQuery(`The options of ${of} must be an object. For none, leave them out.`);
}
