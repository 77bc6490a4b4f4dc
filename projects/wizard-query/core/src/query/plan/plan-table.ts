import { checkFields, invalidQuery } from '../../check-fields';
import { isList, isObject, toList } from '../../objects';
import { HOP_RULES, LEVEL_RULES } from '../spec/field-rules';
import { inside, type Planning } from './plan-fetch';
import type { Spec } from '../spec/rows-query';
import { planReaders, type Reader } from './plan-readers';
import { after, planHop, planLink, type Leg } from './plan-route';

export interface Column {
  readonly name: string;
  /** To its values; with `table`, to the documents that this is read from. */
  readonly legs: readonly Leg[];
  readonly isList?: boolean;
  readonly as?: Spec['as'];
  readonly decimalMark?: Spec['decimalMark'];
  readonly table?: TablePlan;
  /** It needs no request. */
  readonly isLocal: boolean;
}

export type RowReader = Reader<Column>;

export interface TablePlan {
  /** The legs of all levels. One without `open` ends a level. Absent: one object, and no rows. */
  readonly legs?: readonly Leg[];
  readonly columns?: readonly Column[];
  /** Those that need no request come first. */
  readonly conditions: readonly RowReader[];
  readonly sortKeys: readonly RowReader[];
  readonly limit: number;
  readonly vars: Planning['vars'];
}

/** The table of a query or hop, if it has `rows` or `fields`. `above` counts the levels over its start. */
export function planTable(
  query: Spec,
  planning: Planning,
  where: string,
  above = 0,
): TablePlan | undefined {
  const { rows, fields, orderBy, limit = Infinity } = query;
  const needsRows = (
    ['where', 'orderBy', 'limit', ...(fields ? (['next'] as const) : [])] as const
  ).find((name) => query[name] !== undefined);
  if (rows === undefined && needsRows)
    throw invalidQuery(`"${needsRows}" in the ${where} needs "rows".`);
  if (rows === undefined && !fields) return undefined;

  const levels = toList(rows) as (string | Spec)[];
  const legs: Leg[] = [];
  levels.forEach((level, i) => {
    const name = `level ${i + 1} of the ${where}`;
    const hop = typeof level === 'string' ? { path: level } : checkFields(level, LEVEL_RULES, name);
    legs.push(
      ...planHop(
        hop,
        (hop.path ?? '') as string,
        inside(hop, after(legs, planning)),
        above + i,
        name,
      ),
    );
  });
  const inRow = after(legs, planning);
  const columns =
    fields &&
    Object.entries(fields).map(([name, field]) =>
      planColumn(name, field, inRow, above + levels.length),
    );
  const conditions = (toList(query.where) as string[]).flatMap((text) =>
    planReaders(text, 'where', columns, inRow),
  );
  return {
    legs: rows === undefined ? undefined : legs,
    columns,
    conditions: conditions.sort((a, b) => requestsOf(a) - requestsOf(b)),
    sortKeys: orderBy === undefined ? [] : planReaders(orderBy, 'orderBy', columns, inRow),
    limit,
    vars: planning.vars,
  };
}

function requestsOf({ columns }: RowReader): number {
  return columns.reduce(
    (sum, { legs, isLocal }) => sum + (isLocal ? 0 : Math.max(legs.length - 1, 1)),
    0,
  );
}

function planColumn(name: string, field: unknown, outer: Planning, above: number): Column {
  const where = `field "${name}"`;
  const hop = checkFields<Spec>(
    isObject(field) ? field : { path: (field ?? false) as string },
    HOP_RULES,
    where,
  );
  const { path = '', as, decimalMark } = hop;
  const planning = inside(hop, outer);
  if (decimalMark && as !== 'number')
    throw invalidQuery(`"decimalMark" in the ${where} needs as: 'number'.`);
  const isTable = (hop.rows ?? hop.fields) !== undefined;
  if (isTable && (hop.path ?? as) !== undefined)
    throw invalidQuery(`"rows" and "fields" in the ${where} do not mix with "path" or "as".`);
  const legs = isTable
    ? planLink(hop, planning, above, where)
    : planHop(hop, (isList(path) ? path[0] : path) as string, planning, above, where);
  const table = planTable(hop, after(legs, planning), where, above + Math.min(legs.length, 1));
  const isLocal =
    ![...legs, ...(table?.legs ?? [])].some(({ open }) => open) &&
    (table?.columns ?? []).every((column) => column.isLocal);
  return { name, legs, isList: isList(path), as, decimalMark, table, isLocal };
}
