import {
  toPath,
  ɵcompileReader,
  ɵisList,
  ɵisObject,
  ɵmessageOf,
  ɵsuggest,
  ɵtoList,
  ɵtoSource,
} from 'wizard-query/core';
import type { ExpressionOf, TableReference } from './syntax';
import type { SqlScanner } from './tokens';

/** One record from each table so far; `undefined` where a left join found none. */
export type Row = readonly unknown[];

export interface Table extends TableReference {
  readonly records: readonly unknown[];
  /** Every key that any record has. */
  readonly columns: readonly string[];
}

export interface Column {
  readonly table: number;
  readonly read: (row: Row) => unknown;
}

export function loadTable(data: unknown, reference: TableReference, scanner: SqlScanner): Table {
  const { value } = ɵtoSource(data);
  const { path, offset } = reference;
  let found = value;
  try {
    if (!ɵisList(value)) found = ɵcompileReader(path)(data);
  } catch (error) {
    scanner.fail(`The path after FROM or JOIN is not valid: ${ɵmessageOf(error)}`, offset);
  }
  if (found === undefined)
    scanner.fail(
      `The data has nothing at "${path}".${ɵsuggest(path, Object.keys(value ?? {}))}`,
      offset,
      'not-found',
    );
  const records = ɵtoList(found);
  const columns = new Set<string>();
  for (const record of records)
    if (ɵisObject(record)) for (const key of Object.keys(record)) columns.add(key);
  return { ...reference, records, columns: [...columns] };
}

/** A name as it is written, or else in another case. */
export function findName(name: string, names: readonly (string | undefined)[]): number {
  return names.includes(name)
    ? names.indexOf(name)
    : names.findIndex((other) => other?.toLowerCase() === name.toLowerCase());
}

/** The column that a name means; `undefined` when no table has it. */
export function findColumn(
  { names, offset }: ExpressionOf<'column'>,
  tables: readonly Table[],
  scanner: SqlScanner,
): Column | undefined {
  const qualifier =
    names.length > 1
      ? findName(
          names[0],
          tables.map(({ name }) => name),
        )
      : -1;
  const [first, ...deeper] = names.slice(qualifier < 0 ? 0 : 1);
  const owners = [...tables.keys()].filter(
    (i) => (qualifier < 0 || i === qualifier) && findName(first, tables[i].columns) >= 0,
  );
  if (owners.length > 1)
    scanner.fail(
      `Several tables have "${first}". Write ${tables[owners[0]].name}.${first}, or name another.`,
      offset,
    );
  if (owners.length === 0) return undefined;
  const [table] = owners;
  const { columns } = tables[table];
  const read = ɵcompileReader(toPath([columns[findName(first, columns)], ...deeper]));
  return { table, read: (row) => read(row[table]) ?? null };
}

/** A table without records shows no columns, so there any name is NULL. */
export function unknownColumn(
  { names, offset }: ExpressionOf<'column'>,
  tables: readonly Table[],
  scanner: SqlScanner,
): Column {
  const named = tables.filter(({ name }) => names.length > 1 && findName(names[0], [name]) === 0);
  const empty = (named.length > 0 ? named : tables).find(({ records }) => records.length === 0);
  if (empty) return { table: tables.indexOf(empty), read: () => null };
  const hint = ɵsuggest(
    names[named.length > 0 ? 1 : 0],
    tables.flatMap(({ columns }) => columns),
  );
  return scanner.fail(
    `No row has the column "${names.join('.')}".${hint} Text goes in single quotes.`,
    offset,
    'not-found',
  );
}
