import { invalidQuery } from '../../check-fields';
import type { Program } from '../../path/program';
import type { Spec } from '../spec/rows-query';
import { admit, compileIn, type Planning } from './plan-fetch';
import { columnsRead, planReaders } from './plan-readers';
import type { Column, RowReader, TablePlan } from './plan-table';

const KEEPS_ROWS = /^(?:expression|order-by|limit|first|last|index|slice|each)$/;

export interface Total extends Pick<RowReader, 'columns' | 'keys'> {
  readonly name: string;
  readonly program: Program;
}

/** `groupBy` and `totals`. */
export interface GroupsPlan {
  readonly keys: readonly RowReader[];
  readonly totals: readonly Total[];
  /** The columns of a grouped row: those of the keys, and then of the totals. */
  readonly named: readonly Column[];
  /** What becomes of the grouped rows. */
  readonly table: TablePlan;
}

export function planGroups(
  { groupBy, totals: given, having }: Spec,
  columns: readonly Column[] | undefined,
  planning: Planning,
): Omit<GroupsPlan, 'table'> | undefined {
  const names = [groupBy ?? []].flat();
  if (names.length === 0 && !given) {
    if (having === undefined) return undefined;
    throw invalidQuery('"having" needs "groupBy" or "totals". For single rows, use "where".');
  }
  const keys = planReaders(names, 'groupBy', columns, planning);
  const totals = Object.entries(given ?? {}).map(([name, path]) => {
    if (names.includes(name))
      throw invalidQuery(`The total "${name}" has the name of a column in "groupBy". Rename it.`);
    const program = admit(planning, compileIn(planning, path));
    return { name, program, ...readBy(program, columns) };
  });
  const named = [
    ...keys.map((key, i) => ({ ...key.columns[0], name: names[i] })),
    // The first or last of some dates is one too.
    ...totals.map(({ name, program, columns: read }) => ({
      name,
      as: /\[m(?:in|ax)\b/.test(program.scanner.text) ? read.at(-1)?.as : undefined,
    })),
  ].map((column) => ({ ...column, legs: [], isLocal: true }));
  return { keys, totals, named };
}

/** What a path reads of the rows, until a key or an aggregate leaves them behind. */
function readBy(
  { stages, facts }: Program,
  columns: readonly Column[] | undefined,
): ReturnType<typeof columnsRead<Column>> {
  const names: string[] = [];
  let [readsAll, areRows] = [true, true];
  for (const { type = '', reads = [], isCondition } of stages) {
    const leaves = type === 'key' || type === 'aggregate';
    if (!leaves && !KEEPS_ROWS.test(type)) break;
    for (const [name] of reads)
      if (areRows || columns?.some((column) => column.name === name)) names.push(name);
    readsAll = !leaves || facts?.usesItem === true;
    if (leaves) break;
    // An expression may have made other values of them.
    areRows &&= type !== 'expression' || isCondition === true;
  }
  return columnsRead(names, readsAll, 'totals', columns);
}
