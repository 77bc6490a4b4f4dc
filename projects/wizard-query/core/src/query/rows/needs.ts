import type { Column, RowReader, TablePlan } from '../plan/table';

/** What a table needs of each row, and when. */
export interface Needs {
  /** Those of `groupBy`, or else of `orderBy`. */
  readonly keys: readonly RowReader[];
  /** For each condition, then for the first stage, and then for the rest: the columns that they add, inputs first. */
  readonly columns: readonly (readonly Column[])[];
  /** Its rows are candidates at first. With `isLast`, only for the sake of a schema. */
  readonly hasStages: boolean;
  readonly isLast: boolean;
  /** A row may be dropped once its keys are known, so its other cells wait. */
  readonly defers: boolean;
  /** A limit may fall among its rows, in the order in which they come. */
  readonly isCut: boolean;
  readonly readers: readonly RowReader[];
}

export function needsOf(plan: TablePlan, isCut: boolean, hasSchema: boolean): Needs {
  const { conditions, distinct, groups, sortKeys, columns = [] } = plan;
  const keys = groups?.keys ?? sortKeys;
  const seen = new Set<Column>();
  const added = (wanted: readonly Column[]): Column[] =>
    wanted.flatMap((column) =>
      !plan.columns || seen.has(column)
        ? []
        : (seen.add(column), [...added(column.compute?.columns ?? []), column]),
    );
  const forKeys = [...keys, ...(groups?.totals ?? [])].flatMap((each) => each.columns);
  const early = distinct.length > 0 ? distinct.flatMap((each) => each.columns) : forKeys;
  const isWhole = groups !== undefined || sortKeys.length > 0;
  const isLast = !isWhole && distinct.length === 0;
  return {
    keys,
    columns: [
      ...conditions.map((each) => each.columns),
      early,
      groups ? forKeys : [...forKeys, ...columns.filter(({ hidden }) => !hidden)],
    ].map(added),
    hasStages: !isLast || hasSchema,
    isLast,
    defers: distinct.length > 0 || (isWhole && isCut),
    isCut: isCut && !isWhole,
    readers: [
      ...conditions,
      ...distinct,
      ...keys,
      ...columns.flatMap(({ compute }) => compute ?? []),
    ],
  };
}
