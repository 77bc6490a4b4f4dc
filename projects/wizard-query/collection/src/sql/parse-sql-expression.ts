import { ɵtoList } from 'wizard-query/core';
import { onScalars } from './functions';
import { calculate, fromNumeric, toNumeric } from './numbers';
import { parseCall, parseCase } from './parse-sql-call';
import type { Comparator, Expression, Operator } from './syntax';
import { unquote, type SqlScanner } from './tokens';

// From the loosest to the tightest.
const OPERATORS = [/[+-](?!>)/y, /[*/%]/y, /\|\|/y];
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
  const left = parseOperation(scanner);
  const written = scanner.skipSpace().match(/==?|!=|<>|(?!<<|>>)[<>]=?/y)?.[0];
  if (written) {
    const operator = written.replace('==', '=').replace('<>', '!=') as Comparator;
    return { type: 'compare', operator, left, right: parseOperation(scanner) };
  }
  const isNullTest = scanner.keyword('IS');
  const negated = scanner.keyword('NOT');
  if (isNullTest && !scanner.keyword('NULL'))
    scanner.fail('IS before anything but NULL is not supported. Use = or !=.');
  const test: Expression | undefined = isNullTest
    ? { type: 'IS NULL', operand: left }
    : parseKeywordTest(scanner, left);
  if (!negated) return test ?? left;
  return { type: 'NOT', operand: test ?? scanner.unexpected('LIKE, IN or BETWEEN') };
}

function parseKeywordTest(scanner: SqlScanner, operand: Expression): Expression | undefined {
  if (scanner.keyword('LIKE')) {
    const pattern = parseOperation(scanner);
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
      .list(')', () => parseOperation(scanner), false)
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
    right: parseOperation(scanner),
  };
  scanner.expectKeyword('AND');
  return {
    type: 'AND',
    left,
    right: { type: 'compare', operator: '<=', left: operand, right: parseOperation(scanner) },
  };
}

function parseOperation(scanner: SqlScanner, level = 0): Expression {
  if (level === OPERATORS.length) return parseSigned(scanner);
  let left = parseOperation(scanner, level + 1);
  for (;;) {
    const end = scanner.offset;
    const { offset } = scanner.skipSpace();
    const operator = scanner.match(OPERATORS[level])?.[0] as Operator | undefined;
    if (!operator) {
      scanner.offset = end;
      return left;
    }
    left = operation(operator, [left, parseOperation(scanner, level + 1)], offset);
  }
}

function operation(operator: Operator, operands: Expression[], offset: number): Expression {
  return { type: 'apply', apply: onScalars((a, b) => calculate(operator, a, b)), operands, offset };
}

function parseSigned(scanner: SqlScanner): Expression {
  const { offset } = scanner.skipSpace();
  const sign = scanner.match(/[+-](?![\d.])/y)?.[0];
  if (!sign) return parsePrimary(scanner);
  const operand = scanner.nested(() => parseSigned(scanner));
  return sign === '+' ? operand : operation('-', [{ type: 'value', value: 0 }, operand], offset);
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
  if (digits) return { type: 'value', value: fromNumeric(toNumeric(digits)) };
  const parseInner = (): Expression => parseExpression(scanner);
  if (scanner.keyword('CASE')) return parseCase(scanner, parseInner);
  const constant = CONSTANTS.find(([word]) => scanner.keyword(word));
  if (constant) return { type: 'value', value: constant[1] };

  const names = [
    scanner.name() ??
      scanner.unexpected('a value or a column (a keyword as a name needs double quotes)'),
  ];
  if (scanner.match(/\s*\(/y))
    return parseCall(scanner, names[0].toUpperCase(), offset, parseInner);
  while (scanner.take('.')) names.push(scanner.name(true) ?? scanner.unexpected('a column'));
  return { type: 'column', names, offset };
}
