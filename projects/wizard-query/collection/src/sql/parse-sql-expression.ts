import { ɵsuggest, ɵtoList, ɵtoLongInteger } from 'wizard-query/core';
import type { AggregateName, Comparator, Expression } from './syntax';
import { unquote, type SqlScanner } from './tokens';

const AGGREGATES = ['COUNT', 'SUM', 'AVG', 'MIN', 'MAX'];
const CONSTANTS = Object.entries({ NULL: null, TRUE: true, FALSE: false });
const TEXT = /'(?:[^']|'')*'/y;

export function parseExpression(scanner: SqlScanner): Expression {
  return scanner.nested(() =>
    parseChain(scanner, 'OR', () => parseChain(scanner, 'AND', () => parseNot(scanner))),
  );
}

function parseChain(
  scanner: SqlScanner,
  type: 'AND' | 'OR',
  parseOperand: () => Expression,
): Expression {
  let left = parseOperand();
  while (scanner.keyword(type)) left = { type, left, right: parseOperand() };
  return left;
}

function parseNot(scanner: SqlScanner): Expression {
  return scanner.keyword('NOT')
    ? { type: 'NOT', operand: scanner.nested(() => parseNot(scanner)) }
    : parsePredicate(scanner);
}

function parsePredicate(scanner: SqlScanner): Expression {
  const left = parsePrimary(scanner);
  const written = scanner.skipSpace().match(/==?|!=|<>|[<>]=?/y)?.[0];
  if (written) {
    const operator = written.replace('==', '=').replace('<>', '!=') as Comparator;
    return { type: 'compare', operator, left, right: parsePrimary(scanner) };
  }
  const isNullTest = scanner.keyword('IS');
  const negated = scanner.keyword('NOT');
  if (isNullTest) scanner.expectKeyword('NULL');
  const test: Expression | undefined = isNullTest
    ? { type: 'IS NULL', operand: left }
    : parseKeywordTest(scanner, left);
  if (!negated) return test ?? left;
  return { type: 'NOT', operand: test ?? scanner.unexpected('LIKE, IN or BETWEEN') };
}

function parseKeywordTest(scanner: SqlScanner, operand: Expression): Expression | undefined {
  if (scanner.keyword('LIKE')) {
    const pattern = parsePrimary(scanner);
    if (!scanner.keyword('ESCAPE')) return { type: 'LIKE', operand, pattern };
    const escape =
      scanner.skipSpace().match(/'(?:[^']|'')'/uy)?.[0] ??
      scanner.unexpected('one character in quotes');
    return { type: 'LIKE', operand, pattern, escape: unquote(escape) };
  }
  if (scanner.keyword('IN')) {
    scanner.expect('(');
    // A parameter that is a list stands for its items.
    const options = scanner
      .list(')', () => parsePrimary(scanner), false)
      .flatMap((option) =>
        option.type === 'value'
          ? ɵtoList(option.value ?? null).map((value) => ({ ...option, value }))
          : [option as Expression],
      );
    return { type: 'IN', operand, options };
  }
  if (!scanner.keyword('BETWEEN')) return undefined;
  const left: Expression = {
    type: 'compare',
    operator: '>=',
    left: operand,
    right: parsePrimary(scanner),
  };
  scanner.expectKeyword('AND');
  return {
    type: 'AND',
    left,
    right: { type: 'compare', operator: '<=', left: operand, right: parsePrimary(scanner) },
  };
}

export function parsePrimary(scanner: SqlScanner): Expression {
  const { offset } = scanner.skipSpace();
  if (scanner.take('(')) {
    const inner = parseExpression(scanner);
    scanner.expect(')');
    return inner;
  }
  if (scanner.take('?'))
    return { type: 'value', value: scanner.nextParameter(), isParameter: true };
  if (scanner.sees("'"))
    return {
      type: 'value',
      value: unquote(scanner.match(TEXT)?.[0] ?? scanner.fail('This quote is never closed.')),
    };
  const digits = scanner.match(/[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?(?!\w)/iy)?.[0];
  if (digits)
    return { type: 'value', value: ɵtoLongInteger(digits) === undefined ? Number(digits) : digits };
  const constant = CONSTANTS.find(([word]) => scanner.keyword(word));
  if (constant) return { type: 'value', value: constant[1] };

  const names = [
    scanner.name() ??
      scanner.unexpected('a value or a column (a keyword as a name needs double quotes)'),
  ];
  if (scanner.match(/\s*\(/y)) return parseAggregate(scanner, names[0].toUpperCase(), offset);
  while (scanner.take('.')) names.push(scanner.name(true) ?? scanner.unexpected('a column'));
  return { type: 'column', names, offset };
}

function parseAggregate(scanner: SqlScanner, name: string, offset: number): Expression {
  if (!AGGREGATES.includes(name))
    scanner.fail(
      `Unknown function ${name}.${ɵsuggest(name, AGGREGATES)} There are: ${AGGREGATES.join(', ')}.`,
      offset,
    );
  const distinct = scanner.keyword('DISTINCT');
  const operand =
    name === 'COUNT' && !distinct && scanner.skipSpace().take('*')
      ? undefined
      : parseExpression(scanner);
  scanner.expect(')');
  return { type: 'aggregate', name: name as AggregateName, distinct, operand, offset };
}
