import { indexRows } from '../hash-join';
import { compileSql, type Context, type Evaluate } from './compile-sql';
import type { Expression } from './syntax';
import type { Row } from './tables';
import { hashableValues, rowKey, truthOf } from './values';

/** An equality that `ON` demands, between a value of the last table and one of the others. */
interface Equality {
  readonly ofRecord: (record: unknown) => unknown;
  readonly ofRow: Evaluate;
}

/** The rows of `FROM` and its joins. */
export function joinTables(context: Context): Row[] {
  const [first, ...joined] = context.tables;
  return joined.reduce<Row[]>(
    (rows, { on, isLeft, records }, i) => {
      if (!on) return rows;
      const scope = { ...context, tables: context.tables.slice(0, i + 2) };
      const test = compileSql(on, scope);
      const candidatesFor = candidateFinder(records, equalitiesIn(on, scope));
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

/** Finds candidates by a hash on the equality that tells most records apart. Without one, all are. */
function candidateFinder(
  records: readonly unknown[],
  equalities: Equality[],
): (row: Row) => readonly unknown[] {
  if (equalities.length === 0) return () => records;
  const variety = ({ ofRecord }: Equality): number =>
    new Set(records.map((record) => rowKey([ofRecord(record)]))).size;
  const { ofRecord, ofRow } = equalities.reduce((best, other) =>
    variety(other) > variety(best) ? other : best,
  );
  const lookUp = indexRows(records, (record) => hashableValues(ofRecord(record)));
  return (row) => lookUp(hashableValues(ofRow(row)));
}

function equalitiesIn(on: Expression, context: Context): Equality[] {
  if (on.type === 'AND') return [on.left, on.right].flatMap((part) => equalitiesIn(part, context));
  if (on.type !== 'compare' || on.operator !== '=') return [];
  const last = context.tables.length - 1;
  const sides = [on.left, on.right].map((side) => {
    const tablesRead = new Set<number>();
    return { read: compileSql(side, { ...context, tablesRead }), tablesRead };
  });
  const own = sides.find(({ tablesRead }) => tablesRead.size === 1 && tablesRead.has(last));
  const other = sides.find(({ tablesRead }) => tablesRead.size > 0 && !tablesRead.has(last));
  const before = Array<unknown>(last);
  return own && other
    ? [{ ofRecord: (record) => own.read([...before, record]), ofRow: other.read }]
    : [];
}
