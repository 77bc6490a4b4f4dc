import { checkFields, invalidQuery } from '../../check-fields';
import { isList, isObject, toList } from '../../objects';
import { HOP_RULES, LEVEL_RULES } from '../spec/field-rules';
import type { Spec } from '../spec/rows-query';
import { inside, type Planning } from './plan-fetch';
import { planGroups } from './plan-groups';
import { planReaders } from './plan-readers';
import { after, fetches, planHop, planLink, type Leg } from './plan-route';
import type { Column, RowReader, TablePlan } from './table';

const NEED_ROWS = ['where', 'distinct', 'groupBy', 'totals', 'having', 'orderBy', 'limit'] as const;

/** The table of a query or hop, if it has `rows` or `fields`. `above` counts the levels over its start. */
export function planTable(
  query: Spec,
  planning: Planning,
  where: string,
  above = 0,
): TablePlan | undefined {
  const { rows, fields } = query;
  const needsRows = [...NEED_ROWS, ...(fields && !query.match ? (['next'] as const) : [])].find(
    (name) => query[name] !== undefined,
  );
  if (rows === undefined && needsRows)
    throw invalidQuery(`"${needsRows}" in the ${where} needs "rows".`);
  if (rows === undefined && !fields) return undefined;

  const levels = toList(rows) as (string | Spec)[];
  const legs: Leg[] = [];
  levels.forEach((level, i) => {
    const name = `level ${i + 1} of the ${where}`;
    const hop = typeof level === 'string' ? { path: level } : checkFields(level, LEVEL_RULES, name);
    const inHop = inside(hop, after(legs, planning));
    const [first, ...rest] = planHop(hop, (hop.path ?? '') as string, inHop, above + i, name);
    legs.push({ ...first, isOptional: hop.optional }, ...rest);
  });
  const inRow = after(legs, planning);
  const columns = fields && planColumns(fields, inRow, above + levels.length);
  const groups = planGroups(query, columns, planning);
  const last = (of: readonly Column[] | undefined, known: Planning): TablePlan => ({
    shown: of?.some(({ hidden }) => hidden)
      ? of.flatMap(({ name, hidden }) => (hidden ? [] : name))
      : undefined,
    conditions: planReaders(query.having, 'having', of, known),
    distinct: [],
    sortKeys: planReaders(query.orderBy, 'orderBy', of, known),
    limit: query.limit ?? Infinity,
    vars: planning.vars,
  });
  const grouped = groups && { ...groups, table: last(groups.named, planning) };
  return {
    ...(grouped ? { sortKeys: [], limit: Infinity, vars: planning.vars } : last(columns, inRow)),
    legs: rows === undefined ? undefined : legs,
    columns,
    conditions: planReaders(query.where, 'where', columns, inRow).sort(
      (a, b) => requestsOf(a) - requestsOf(b),
    ),
    distinct: planReaders(query.distinct, 'distinct', columns, inRow),
    groups: grouped,
  };
}

function requestsOf({ columns }: RowReader): number {
  return columns.reduce(
    (sum, { legs, isLocal }) => sum + (isLocal ? 0 : Math.max(legs.length - 1, 1)),
    0,
  );
}

function planColumns(fields: object, planning: Planning, above: number): Column[] {
  const computed = new Map<Column, Spec>();
  const columns = Object.entries(fields).map(([name, field]: [string, unknown]) => {
    const where = `field "${name}"`;
    const hop = checkFields<Spec>(
      isObject(field) ? field : { path: (field ?? false) as string },
      HOP_RULES,
      where,
    );
    const column = planColumn(name, hop, where, inside(hop, planning), above);
    if (hop.compute !== undefined) computed.set(column, hop);
    return column;
  });
  const planCompute = (column: Column, waiting: Column[]): void => {
    const hop = computed.get(column);
    if (!hop || column.compute) return;
    const chain = [...waiting, column];
    if (waiting.includes(column))
      throw invalidQuery(
        `"compute" goes in a circle: ${chain.map(({ name }) => name).join(', ')}. To change a value, give it a hidden column of another name.`,
      );
    const [reader] = planReaders(hop.compute, 'compute', columns, planning);
    // All of `@` is every column but the computed ones from this on.
    const inputs = reader.columns.filter(
      (other) =>
        !reader.facts.usesItem ||
        !computed.has(other) ||
        columns.indexOf(other) < columns.indexOf(column),
    );
    for (const input of inputs) planCompute(input, chain);
    column.compute = { ...reader, columns: inputs };
    column.isLocal = inputs.every(({ isLocal }) => isLocal);
  };
  for (const column of columns) planCompute(column, []);
  return columns;
}

function planColumn(
  name: string,
  hop: Spec,
  where: string,
  planning: Planning,
  above: number,
): Column {
  const { path = '', as, decimalMark, dateFormat, hidden } = hop;
  if ((decimalMark && as !== 'number') || (dateFormat && as !== 'date'))
    throw invalidQuery(
      `"${decimalMark ? 'decimalMark' : 'dateFormat'}" in the ${where} needs as: '${decimalMark ? 'number' : 'date'}'.`,
    );
  const other = Object.keys(hop).find(
    (key) => !/^(?:compute|as|hidden|d.*(?:Mark|Format))$/.test(key),
  );
  if (hop.compute !== undefined && other)
    throw invalidQuery(`"compute" in the ${where} does not mix with "${other}".`);
  const isTable = (hop.rows ?? hop.fields) !== undefined;
  if (isTable && (hop.path ?? as) !== undefined)
    throw invalidQuery(`"rows" and "fields" in the ${where} do not mix with "path" or "as".`);
  const legs = isTable
    ? planLink(hop, planning, above, where)
    : planHop(hop, (isList(path) ? path[0] : path) as string, planning, above, where);
  const table = planTable(hop, after(legs, planning), where, above + Math.min(legs.length, 1));
  const isLocal =
    !fetches([...legs, ...(table?.legs ?? [])]) &&
    (table?.columns ?? []).every((column) => column.isLocal);
  const how = decimalMark ?? dateFormat;
  return { name, legs, isList: isList(path), as, how, table, hidden, isLocal };
}
