import { FORMATS } from '../document';
import { WizardQueryError } from '../error';
import { isList, isObject, ownValue } from '../objects';
import { suggest } from '../suggest';

type Rule = readonly [expected: string, test: (value: unknown) => boolean];
type Rules = Readonly<Record<string, Rule>>;

const isText = (value: unknown): boolean => typeof value === 'string';
const isFunction = (value: unknown): boolean => typeof value === 'function';
const isTexts = (value: unknown): boolean => isList(value) && value.every(isText);
const isRecordOf = (test: (value: unknown) => boolean) => (value: unknown) =>
  isObject(value) && Object.values(value).every(test);
const oneOf = (values: readonly unknown[]): Rule => [
  `one of: ${values.join(', ')}`,
  (value) => values.includes(value),
];
const from = (least: number): Rule => [
  `a number from ${least} up`,
  (value) => typeof value === 'number' && value >= least,
];

const TEXT: Rule = ['text', isText];
const TEXTS: Rule = ['a list of texts', isTexts];
const FLAG = oneOf([true, false]);
const FUNCTION: Rule = ['a function', isFunction];
const OBJECT: Rule = ['an object', isObject];

export const QUERY_RULES: Rules = {
  in: TEXT,
  path: [
    'a path, or a list or object of one or more paths',
    (value) =>
      isText(value) ||
      ((isTexts(value) || isRecordOf(isText)(value)) && Object.keys(value as object).length > 0),
  ],
  join: OBJECT,
  next: ["a path or { rel: 'next' }", (value) => isText(value) || isText(ownValue(value, 'rel'))],
  handler: FUNCTION,
  onError: oneOf(['fail', 'skip']),
  deepXml: FLAG,
  format: oneOf(FORMATS),
  encoding: TEXT,
  strict: FLAG,
  arrays: TEXTS,
  vars: OBJECT,
  schema: ['a Standard Schema', (value) => '~standard' in Object(value)],
};

export const JOIN_RULES: Rules = { ...QUERY_RULES, link: TEXT, into: TEXT };

export const OPTION_RULES: Rules = {
  baseUrl: TEXT,
  servicePath: TEXT,
  transport: FUNCTION,
  signal: OBJECT,
  onProgress: FUNCTION,
  trace: FLAG,
  concurrency: from(1),
  timeout: from(1),
  retries: from(0),
  headers: [
    'an object of header names and one-line Latin-1 values',
    (value) =>
      isObject(value) &&
      Object.entries(value).every(
        ([name, text]) =>
          /^[\w!#$%&'*+.^`|~-]+$/.test(name) &&
          isText(text) &&
          /^[\t -\xff]*$/.test(text as string),
      ),
  ],
  allowOrigins: ["'*' or a list of origins", (value) => value === '*' || isTexts(value)],
  trustedOrigins: TEXTS,
  proxy: [
    'a function or a template with {}',
    (value) => isFunction(value) || (isText(value) && (value as string).includes('{}')),
  ],
  functions: ['an object of functions', isRecordOf(isFunction)],
  limits: OBJECT,
};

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
