import { ɵtoNumber } from 'wizard-query/core';
import { parseExpression, parsePrimary } from './parse-sql-expression';
import type { Field, Star, Statement, TableReference, Term } from './syntax';
import type { SqlScanner } from './tokens';

// A path with anything but keys and simple brackets goes in double quotes.
const BARE_PATH = /(?:[\p{L}\p{N}_$.:*#/-]|\[[^[\]]*\])+/uy;

export function parseStatement(scanner: SqlScanner): Statement {
  scanner.expectKeyword('SELECT');
  const distinct = scanner.keyword('DISTINCT');
  const fields = scanner.commaSeparated(() => parseField(scanner));
  scanner.expectKeyword('FROM');
  const tables = [parseTable(scanner)];
  for (let join; (join = parseJoin(scanner));) tables.push(join);
  const where = scanner.keyword('WHERE') ? parseExpression(scanner) : undefined;
  const groupBy = parseTerms(scanner, 'GROUP');
  const having = scanner.keyword('HAVING') ? parseExpression(scanner) : undefined;
  const orderBy = parseTerms(scanner, 'ORDER');
  const limit = scanner.keyword('LIMIT') ? parseCount(scanner) : -1;
  const offset = scanner.keyword('OFFSET') ? Math.max(0, parseCount(scanner)) : 0;
  scanner.finish();
  return { distinct, fields, tables, where, groupBy, having, orderBy, limit, offset };
}

function parseField(scanner: SqlScanner): Field | Star {
  const { offset } = scanner.skipSpace();
  if (scanner.take('*')) return { offset };
  const table = scanner.name();
  if (table !== undefined && scanner.take('.*')) return { table, offset };
  scanner.offset = offset;
  const expression = parseExpression(scanner);
  const text = scanner.text.slice(offset, scanner.offset).trim();
  return { expression, text, alias: parseAlias(scanner) };
}

function parseAlias(scanner: SqlScanner): string | undefined {
  return scanner.keyword('AS')
    ? (scanner.name() ?? scanner.unexpected('an alias'))
    : scanner.name();
}

function parseTable(scanner: SqlScanner): TableReference {
  const { offset } = scanner.skipSpace();
  if (scanner.sees('(')) scanner.fail('A subquery is not supported.');
  const path = scanner.match(BARE_PATH)?.[0] ?? scanner.name() ?? scanner.unexpected('a path');
  return {
    path,
    offset,
    name: parseAlias(scanner) ?? path.replace(/\[.*\]$/, '').replace(/.*[./]/, ''),
  };
}

function parseJoin(scanner: SqlScanner): TableReference | undefined {
  const isLeft = scanner.keyword('LEFT');
  if (isLeft) scanner.keyword('OUTER');
  if (isLeft || scanner.keyword('INNER')) scanner.expectKeyword('JOIN');
  else if (!scanner.keyword('JOIN')) return undefined;
  const table = parseTable(scanner);
  scanner.expectKeyword('ON');
  return { ...table, isLeft, on: parseExpression(scanner) };
}

function parseTerms(scanner: SqlScanner, clause: 'GROUP' | 'ORDER'): Term[] {
  if (!scanner.keyword(clause)) return [];
  scanner.expectKeyword('BY');
  return scanner.commaSeparated(() => {
    const { offset } = scanner.skipSpace();
    const expression = parseExpression(scanner);
    return {
      expression,
      offset,
      descending: clause === 'ORDER' && !scanner.keyword('ASC') && scanner.keyword('DESC'),
    };
  });
}

function parseCount(scanner: SqlScanner): number {
  const { offset } = scanner.skipSpace();
  const expression = parsePrimary(scanner);
  if (scanner.sees(/\s*,/y))
    scanner.fail('LIMIT with a comma is not supported. Use OFFSET.', offset);
  if (scanner.sees(/\s*(?!--|\/\*)[-+*/%]/y))
    scanner.fail(
      'Arithmetic in LIMIT or OFFSET is not supported. Pass the number as a "?".',
      offset,
    );
  const count = expression.type === 'value' ? ɵtoNumber(expression.value) : NaN;
  return Number.isInteger(count) ? count : scanner.fail('Expected a whole number.', offset);
}
