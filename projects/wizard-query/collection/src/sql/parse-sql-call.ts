import { ɵsuggest } from 'wizard-query/core';
import { CASTS, FUNCTIONS, onScalars } from './functions';
import type { AggregateName, Expression, ExpressionOf } from './syntax';
import type { SqlScanner } from './tokens';

type Parse = () => Expression;

const AGGREGATES = ['COUNT', 'SUM', 'AVG', 'MIN', 'MAX', 'GROUP_CONCAT'];

/** What follows the word `CASE`. */
export function parseCase(scanner: SqlScanner, parse: Parse): Expression {
  const left = scanner.keyword('WHEN') ? undefined : parse();
  if (left) scanner.expectKeyword('WHEN');
  const branches: ExpressionOf<'CASE'>['branches'] = [];
  do {
    const right = parse();
    scanner.expectKeyword('THEN');
    branches.push({
      when: left ? { type: 'compare', operator: '=', left, right } : right,
      then: parse(),
    });
  } while (scanner.keyword('WHEN'));
  const otherwise: Expression = scanner.keyword('ELSE') ? parse() : { type: 'value', value: null };
  scanner.expectKeyword('END');
  return { type: 'CASE', branches, otherwise };
}

/** What follows a name and its opening parenthesis. */
export function parseCall(
  scanner: SqlScanner,
  name: string,
  offset: number,
  parse: Parse,
): Expression {
  if (name === 'CAST') return parseCast(scanner, offset, parse);
  if (AGGREGATES.includes(name))
    return parseAggregate(scanner, name as AggregateName, offset, parse);
  const known = [...AGGREGATES, 'CAST', ...FUNCTIONS.keys()];
  const [least, most, apply] =
    FUNCTIONS.get(name) ??
    scanner.fail(
      `Unknown function ${name}.${ɵsuggest(name, known)} There are: ${known.join(', ')}.`,
      offset,
    );
  const operands = scanner.list(')', parse, false);
  if (operands.length < least || operands.length > most) {
    const more = most === Infinity ? ' or more' : ` or ${most}`;
    scanner.fail(`${name}() takes ${least}${most > least ? more : ''} value(s).`, offset);
  }
  return { type: 'apply', apply, operands, offset };
}

function parseCast(scanner: SqlScanner, offset: number, parse: Parse): Expression {
  const operand = parse();
  scanner.expectKeyword('AS');
  const at = scanner.skipSpace().offset;
  const type =
    scanner.match(/([a-z]\w*(?: +[a-z]+)*)\s*(?:\([\d\s,]+\))?/iy)?.[1].toUpperCase() ??
    scanner.unexpected('a type');
  const [, apply] =
    CASTS.find(([names]) => names.test(type)) ??
    scanner.fail(
      `CAST to ${type} is not supported. The types are INTEGER, REAL, NUMERIC and TEXT.`,
      at,
    );
  scanner.expect(')');
  return { type: 'apply', apply: onScalars(apply), operands: [operand], offset };
}

function parseAggregate(
  scanner: SqlScanner,
  name: AggregateName,
  offset: number,
  parse: Parse,
): Expression {
  const distinct = scanner.keyword('DISTINCT');
  const operand =
    name === 'COUNT' && !distinct && scanner.skipSpace().take('*') ? undefined : parse();
  const separator = scanner.skipSpace().take(',') ? parse() : undefined;
  if (separator && name !== 'GROUP_CONCAT')
    scanner.fail(`${name}() of several values is not supported. Use CASE.`, offset);
  if (scanner.keyword('ORDER')) scanner.fail(`ORDER BY inside ${name}() is not supported.`, offset);
  scanner.expect(')');
  if (scanner.sees(/\s*FILTER\s*\(/iy))
    scanner.fail(`FILTER is not supported. Use CASE inside ${name}().`, offset);
  return { type: 'aggregate', name, distinct, operand, separator, offset };
}
