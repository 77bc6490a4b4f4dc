import {
  ɵCOMPARISONS,
  ɵEqualityIndex,
  ɵcheckOptions,
  ɵcompileComparison,
  ɵinvalidQuery,
  ɵisList,
  ɵisMissing,
  ɵmessageOf,
  ɵownValue,
  ɵsuggest,
  ɵtoList,
  ɵtoText,
  ɵunwrapElement,
} from 'wizard-query/core';
import { keyReader } from './key-reader';

export type Test = (value: unknown) => boolean;

/** What all collections that are made from one have in common. */
export interface Dialect {
  readonly macros: ReadonlyMap<string, (actual: unknown, expected: unknown) => boolean>;
  /** Whether a key reads XML or HTML, where one child and a list of children are the same thing. */
  readonly isMarkup: (key: string) => boolean;
}

const COMPARISONS = {
  '=': '==',
  '==': '==',
  eq: '==',
  '!=': '!=',
  '<>': '!=',
  neq: '!=',
  '===': '===',
  seq: '===',
  '!==': '!==',
  sneq: '!==',
  '>': '>',
  gt: '>',
  '<': '<',
  lt: '<',
  '>=': '>=',
  gte: '>=',
  '<=': '<=',
  lte: '<=',
} as const;

type MakeTest = (expected: unknown, isMarkup: boolean) => Test;

/** For each other operator: the test that it makes of the expected value. */
const TESTS = {
  in: isIn,
  notin: (expected) => not(isIn(expected)),
  null: () => ɵisMissing,
  notnull: () => not(ɵisMissing),
  startswith: (expected) => ofText(expected, (text, wanted) => text.startsWith(wanted)),
  endswith: (expected) => ofText(expected, (text, wanted) => text.endsWith(wanted)),
  contains(expected, isMarkup) {
    const inText = ofText(expected, (text, wanted) => text.includes(wanted));
    return (actual) =>
      ɵisList(actual) && !isMarkup ? ɵCOMPARISONS['=='](actual, expected) : inText(actual);
  },
  match: (expected) => matches(expected, false),
} satisfies Record<string, MakeTest>;

/**
 * An operator of `where`.
 *
 * @example
 * const operator: Operator = 'startswith';
 */
export type Operator =
  | '='
  | '=='
  | 'eq'
  | '!='
  | '<>'
  | 'neq'
  | '==='
  | 'seq'
  | '!=='
  | 'sneq'
  | '>'
  | 'gt'
  | '<'
  | 'lt'
  | '>='
  | 'gte'
  | '<='
  | 'lte'
  | 'in'
  | 'notin'
  | 'null'
  | 'notnull'
  | 'startswith'
  | 'endswith'
  | 'contains'
  | 'match';

/**
 * Options of `where`.
 *
 * @example
 * from(books).where('title', 'contains', 'SEA', { ignoreCase: true });
 */
export interface WhereOptions {
  ignoreCase?: boolean;
}

/** The arguments of `where` as a test. */
export function compileWhere(condition: readonly unknown[], dialect: Dialect): Test {
  const [key, second, value, options = {}] = condition;
  if (typeof key === 'function') return asTest(key as (item: unknown) => unknown);
  if (typeof key !== 'string')
    throw ɵinvalidQuery("A condition starts with a key, as in where('id', 1), or is a function.");
  if (condition.length < 2)
    throw ɵinvalidQuery(`The condition on "${key}" needs a value, or an operator and a value.`);
  const [operator, expected] = condition.length === 2 ? ['==', second] : [String(second), value];
  return compileCondition(key, operator, expected, options as WhereOptions, dialect);
}

function asTest(predicate: (item: unknown) => unknown): Test {
  return (item) => {
    const holds = predicate(item);
    if (holds instanceof Promise)
      throw ɵinvalidQuery('A condition cannot be async. Await what it needs before the query.');
    return Boolean(holds);
  };
}

/** No value of the data equals a function or a pattern. */
function checkExpected(key: string, operator: string, expected: unknown): void {
  const values = ɵtoList(expected);
  if (values.some((value) => typeof value === 'function'))
    throw ɵinvalidQuery(
      `The condition on "${key}" compares with a function. To test with one, pass it alone: where((item) => …).`,
    );
  if (operator !== 'match' && values.some((value) => value instanceof RegExp))
    throw ɵinvalidQuery(
      `The condition on "${key}" compares with a regular expression. To test with one, use the operator 'match'.`,
    );
}

function compileCondition(
  key: string,
  operator: string,
  expected: unknown,
  options: WhereOptions,
  { macros, isMarkup }: Dialect,
): Test {
  ɵcheckOptions(options, 'a condition');
  const { ignoreCase } = options;
  const comparison = ɵownValue(COMPARISONS, operator) as keyof typeof ɵCOMPARISONS | undefined;
  const macro = macros.get(operator);
  if (!macro) checkExpected(key, operator, expected);
  const read = keyReader(key);
  if (comparison && !ignoreCase && !macro && !/[.[/]/.test(key))
    return ɵcompileComparison(key, comparison, expected);

  if (operator === 'match' && !macro) {
    const test = matches(expected, ignoreCase);
    return (item) => test(read(item));
  }
  const fold = ignoreCase ? lowerCase : (value: unknown): unknown => value;
  const wanted = fold(expected);
  const compare = macro ?? (comparison && ɵCOMPARISONS[comparison]);
  const test: Test | undefined = compare
    ? (actual) => compare(actual, wanted)
    : (ɵownValue(TESTS, operator) as MakeTest | undefined)?.(wanted, isMarkup(key));
  if (test) return (item) => test(fold(read(item)));
  const known = [...Object.keys({ ...COMPARISONS, ...TESTS }), ...macros.keys()];
  throw ɵinvalidQuery(
    `Unknown operator "${operator}" in the condition on "${key}".${ɵsuggest(operator, known)} The operators are: ${known.join(' ')}.`,
  );
}

function lowerCase(value: unknown): unknown {
  const plain = ɵunwrapElement(value);
  if (ɵisList(plain)) return plain.map(lowerCase);
  return typeof plain === 'string' ? plain.toLowerCase() : plain;
}

function not(test: Test): Test {
  return (actual) => !test(actual);
}

function isIn(expected: unknown): Test {
  if (!ɵisList(expected))
    throw ɵinvalidQuery(
      `"in" and "notin" need a list, not ${expected instanceof Set ? 'a Set. Pass [...set]' : JSON.stringify(expected)}.`,
    );
  const index = new ɵEqualityIndex(expected);
  return (actual) => index.has(actual);
}

function anyText(test: (text: string) => boolean): Test {
  return (actual) =>
    ɵtoList(actual)
      .map(ɵtoText)
      .some((text) => text !== undefined && test(text));
}

function ofText(expected: unknown, test: (text: string, wanted: string) => boolean): Test {
  const wanted = ɵtoText(expected);
  return wanted === undefined ? () => false : anyText((text) => test(text, wanted));
}

function matches(expected: unknown, ignoreCase = false): Test {
  if (typeof expected !== 'string' && !(expected instanceof RegExp))
    throw ɵinvalidQuery('"match" needs a regular expression, or one as text.');
  try {
    const given = new RegExp(expected);
    // Without `g` and `y`, which would make one item's test depend on the last.
    const pattern = new RegExp(
      given,
      given.flags.replace(ignoreCase ? /[gyi]/g : /[gy]/g, '') + (ignoreCase ? 'i' : ''),
    );
    return anyText((text) => pattern.test(text));
  } catch (error) {
    throw ɵinvalidQuery(`"match" needs a regular expression. ${ɵmessageOf(error)}`);
  }
}
