import {
  ɵCOMPARISONS,
  ɵEqualityIndex,
  ɵcompileComparison,
  ɵcompileReader,
  ɵinvalidQuery,
  ɵisList,
  ɵisMissing,
  ɵmessageOf,
  ɵownValue,
  ɵsuggest,
  ɵtoList,
  ɵtoText,
  ɵunwrapText,
} from 'wizard-query/core';

export type Test = (value: unknown) => boolean;
export type Macros = ReadonlyMap<string, (actual: unknown, expected: unknown) => boolean>;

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

/** For each other operator: the test that it makes of the expected value. */
const TESTS = {
  in: isIn,
  notin: (expected) => not(isIn(expected)),
  null: () => ɵisMissing,
  notnull: () => not(ɵisMissing),
  startswith: (expected) => ofText(expected, (text, wanted) => text.startsWith(wanted)),
  endswith: (expected) => ofText(expected, (text, wanted) => text.endsWith(wanted)),
  contains(expected) {
    const inText = ofText(expected, (text, wanted) => text.includes(wanted));
    return (actual) => (ɵisList(actual) ? ɵCOMPARISONS['=='](actual, expected) : inText(actual));
  },
  match: (expected) => matches(expected, false),
} satisfies Record<string, (expected: unknown) => Test>;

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

export function compileCondition(
  key: string,
  operator: string,
  expected: unknown,
  { ignoreCase }: WhereOptions,
  macros: Macros,
): Test {
  const comparison = ɵownValue(COMPARISONS, operator) as keyof typeof ɵCOMPARISONS | undefined;
  const macro = macros.get(operator);
  if (comparison && !ignoreCase && !macro) return ɵcompileComparison(key, comparison, expected);

  const read = ɵcompileReader(key);
  if (operator === 'match' && !macro) {
    const test = matches(expected, ignoreCase);
    return (item) => test(read(item));
  }
  const fold = ignoreCase ? lowerCase : (value: unknown): unknown => value;
  const wanted = fold(expected);
  const compare = macro ?? (comparison && ɵCOMPARISONS[comparison]);
  const test: Test | undefined = compare
    ? (actual) => compare(actual, wanted)
    : (ɵownValue(TESTS, operator) as ((expected: unknown) => Test) | undefined)?.(wanted);
  if (test) return (item) => test(fold(read(item)));
  const known = [...Object.keys({ ...COMPARISONS, ...TESTS }), ...macros.keys()];
  throw ɵinvalidQuery(
    `Unknown operator "${operator}" in the condition on "${key}".${ɵsuggest(operator, known)} The operators are: ${known.join(' ')}.`,
  );
}

function lowerCase(value: unknown): unknown {
  const plain = ɵunwrapText(value);
  if (ɵisList(plain)) return plain.map(lowerCase);
  return typeof plain === 'string' ? plain.toLowerCase() : plain;
}

function not(test: Test): Test {
  return (actual) => !test(actual);
}

function isIn(expected: unknown): Test {
  if (!ɵisList(expected))
    throw ɵinvalidQuery(`"in" and "notin" need a list, not ${JSON.stringify(expected)}.`);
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
