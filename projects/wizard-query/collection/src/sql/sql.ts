import {
  ɵguarded,
  ɵinvalidQuery,
  ɵisList,
  ɵsetOwn,
  type Untyped,
  type ɵJsonObject,
} from 'wizard-query/core';
import {
  compileSql,
  distinctBy,
  fieldWithAlias,
  groupBy,
  type Context,
  type Evaluate,
} from './compile-sql';
import { joinTables } from './join-tables';
import { unboxed } from './numbers';
import { parseStatement } from './parse-sql';
import type { Expression, ExpressionOf, Field, Star, Statement, Term } from './syntax';
import { findName, loadTable, type Row } from './tables';
import { SqlScanner } from './tokens';
import { compare, sortRows, truthOf } from './values';

/** A row of the result before its fields are read: a row of the tables, and the group it stands for. */
interface Source {
  readonly row: Row;
  readonly group?: readonly Row[];
}

/**
 * Runs one `SELECT`. `FROM` names a path into the data; a list answers to any name.
 *
 * @example
 * sql(books, 'SELECT lang, COUNT(*) AS n FROM books WHERE year > ? GROUP BY lang', [1850]);
 */
export function sql<T = Record<string, Untyped>>(
  data: unknown,
  text: string,
  params: readonly unknown[] = [],
): T[] {
  if (typeof text !== 'string' || !ɵisList(params))
    throw ɵinvalidQuery(
      'sql() takes the data, the text of a SELECT, and a list of values for its "?".',
    );
  return ɵguarded(text, () => {
    const scanner = new SqlScanner(text, params);
    const statement = parseStatement(scanner);
    const tables = statement.tables.map((reference) => loadTable(data, reference, scanner));
    const context: Context = { scanner, tables, fields: [] };
    return execute(statement, {
      ...context,
      fields: statement.fields.flatMap((field) => expand(field, context)),
    }) as T[];
  });
}

function execute(statement: Statement, context: Context): ɵJsonObject[] {
  const aggregates: ExpressionOf<'aggregate'>[] = [];
  const ofSource = (
    expression: Expression,
    fields = context.fields,
  ): ((source: Source) => unknown) => {
    const evaluate = compileSql(expression, { ...context, fields, aggregates });
    return ({ row, group }) => evaluate(row, group);
  };
  const readers = context.fields.map(({ expression }) => ofSource(expression, []));
  const having = statement.having && ofSource(statement.having);
  const order = statement.orderBy.map((term) => {
    const aliased = fieldWithAlias(term.expression, context.fields);
    return {
      ...term,
      read: aliased ? ofSource(aliased.expression, []) : ofSource(resolveOrdinal(term, context)),
    };
  });
  const where = statement.where && compileSql(statement.where, context);
  const groupKeys = statement.groupBy.map((term) =>
    compileSql(resolveOrdinal(term, context), context),
  );

  const rows = joinTables(context).filter((row) => !where || truthOf(where(row)));
  let sources: readonly Source[] =
    groupKeys.length + aggregates.length > 0
      ? grouped(rows, groupKeys, aggregates, context)
      : rows.map((row) => ({ row }));
  if (having) sources = sources.filter((source) => truthOf(having(source)));
  if (statement.distinct)
    sources = distinctBy(sources, (source) => readers.map((read) => read(source)));

  const { offset, limit } = statement;
  const names = namesOf(context.fields);
  return sortRows(sources, order)
    .slice(offset, limit < 0 ? undefined : offset + limit)
    .map((source) => {
      const record: ɵJsonObject = {};
      readers.forEach((read, i) => ɵsetOwn(record, names[i], unboxed(read(source))));
      return record;
    });
}

/** `*` as a field for each column. */
function expand(field: Field | Star, { tables, scanner }: Context): Field[] {
  if ('expression' in field) return [field];
  const { table, offset } = field;
  const chosen = tables.filter(({ name }) => table === undefined || findName(table, [name]) === 0);
  if (chosen.length === 0) scanner.fail(`No table is named "${table ?? ''}".`, offset);
  return chosen.flatMap(({ name, columns }) =>
    columns.map((column): Field => ({
      expression: { type: 'column', names: [name, column], offset },
      text: `${name}.${column}`,
    })),
  );
}

/** A field is named by its alias or column. Where that name is taken, it keeps its whole text. */
function namesOf(fields: readonly Field[]): string[] {
  const taken = new Set<string>();
  return fields.map(({ alias, expression, text }, i) => {
    const wanted =
      alias ??
      (expression.type === 'column' ? expression.names[expression.names.length - 1] : text);
    const name = [wanted, text].find((candidate) => !taken.has(candidate)) ?? `${wanted}:${i + 1}`;
    taken.add(name);
    return name;
  });
}

/** In `ORDER BY 2`, the number is the position of a field. */
function resolveOrdinal(
  { expression, offset }: Term,
  { fields, scanner, tables }: Context,
): Expression {
  if (expression.type !== 'value' || expression.isParameter || typeof expression.value !== 'number')
    return expression;
  const field = expression.value >= 1 ? fields.at(expression.value - 1) : undefined;
  if (field) return field.expression;
  // `*` of a table without records has no fields to count.
  if (tables.some(({ records }) => records.length === 0)) return expression;
  return scanner.fail(`There is no field number ${expression.value}.`, offset);
}

function grouped(
  rows: Row[],
  keys: Evaluate[],
  aggregates: ExpressionOf<'aggregate'>[],
  context: Context,
): readonly Source[] {
  const groups = keys.length > 0 ? groupBy(rows, (row) => keys.map((read) => read(row))) : [rows];
  // As in SQLite, beside a MIN or MAX a plain column is read from the row that has that value.
  const extreme = aggregates.filter(({ name }) => name === 'MIN' || name === 'MAX').at(-1);
  const read = extreme?.operand && compileSql(extreme.operand, context);
  const beats = (a: Row, b: Row): boolean =>
    Boolean(
      read && (read(b) === null || compare(extreme.name === 'MIN' ? '<' : '>', read(a), read(b))),
    );
  const sources = groups.map((group) => ({
    group,
    row: group.reduce((best, row) => (beats(row, best) ? row : best), group.at(0) ?? []),
  }));
  return sortRows(
    sources,
    keys.map((key) => ({ read: ({ row }: Source) => key(row) })),
  );
}
