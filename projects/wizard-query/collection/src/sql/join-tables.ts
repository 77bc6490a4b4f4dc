import { ɵtoList } from 'wizard-query/core';
import { indexRows } from '../hash-join';
import { compileSql, type Context, type Evaluate } from './compile-sql';
import type { Expression } from './syntax';
import type { Row } from './tables';
import { toScalar, truthOf } from './values';

/** The rows of `FROM` and its joins. */
export function joinTables(context: Context): Row[] {
  const [first, ...joined] = context.tables;
  return joined.reduce<Row[]>(
    (rows, { on, isLeft, records }, i) => {
      if (!on) return rows;
      const scope = { ...context, tables: context.tables.slice(0, i + 2) };
      const test = compileSql(on, scope);
      const candidatesFor = hashedCandidates(on, scope) ?? ((): readonly unknown[] => records);
      return rows.flatMap((row) => {
        const matches = candidatesFor(row)
          .map((record) => [...row, record])
          .filter((pair) => truthOf(test(pair)));
        return matches.length === 0 && isLeft ? [[...row, undefined]] : matches;
      });
    },
    first.records.map((record) => [record]),
  );
}

/** When `ON` demands that a value of the last table equals one of the others, a hash finds the candidates. */
function hashedCandidates(
  on: Expression,
  context: Context,
): ((row: Row) => readonly unknown[]) | undefined {
  if (on.type === 'AND')
    return hashedCandidates(on.left, context) ?? hashedCandidates(on.right, context);
  if (on.type !== 'compare' || on.operator !== '=') return undefined;
  const last = context.tables.length - 1;
  const sides = [on.left, on.right].map((side) => {
    const tablesRead = new Set<number>();
    return { read: compileSql(side, { ...context, tablesRead }), tablesRead };
  });
  const own = sides.find(({ tablesRead }) => tablesRead.size === 1 && tablesRead.has(last));
  const other = sides.find(({ tablesRead }) => tablesRead.size > 0 && !tablesRead.has(last));
  if (!own || !other) return undefined;
  const keysOf = (read: Evaluate, row: Row): unknown[] => ɵtoList(read(row)).map(toScalar);
  const before = Array<unknown>(last);
  const lookUp = indexRows(context.tables[last].records, (record) =>
    keysOf(own.read, [...before, record]),
  );
  return (row) => lookUp(keysOf(other.read, row));
}
