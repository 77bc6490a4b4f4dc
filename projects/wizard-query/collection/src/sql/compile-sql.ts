import { ɵmessageOf, ɵtoList } from 'wizard-query/core';
import { indexRows } from '../hash-join';
import { onScalars } from './functions';
import { like } from './like';
import { textOf } from './numbers';
import type { Expression, ExpressionOf, Field } from './syntax';
import { findColumn, findName, unknownColumn, type Row, type Table } from './tables';
import type { SqlScanner } from './tokens';
import { aggregate, compare, hashableValues, rowKey, truth, truthOf } from './values';

/** Gives a value, `null` for NULL, for a row and the group that it stands for. */
export type Evaluate = (row: Row, group?: readonly Row[]) => unknown;

export interface Context {
  readonly scanner: SqlScanner;
  readonly tables: readonly Table[];
  /** The fields whose aliases may be used. */
  readonly fields: readonly Field[];
  /** Collects the aggregates that are met. Absent where none is allowed. */
  readonly aggregates?: ExpressionOf<'aggregate'>[];
  /** Collects the positions of the tables that are read. */
  readonly tablesRead?: Set<number>;
}

export function compileSql(node: Expression, context: Context): Evaluate {
  const compile = (inner: Expression): Evaluate => compileSql(inner, context);
  switch (node.type) {
    case 'value':
      return () => node.value ?? null;
    case 'column':
      return compileColumn(node, context);
    case 'aggregate':
      return compileAggregate(node, context);
    case 'compare': {
      const [left, right] = [node.left, node.right].map(compile);
      return (row, group) => compare(node.operator, left(row, group), right(row, group));
    }
    case 'apply':
      return compileApply(node, context);
    case 'CASE': {
      const branches = node.branches.map(({ when, then }) => [compile(when), compile(then)]);
      const otherwise = compile(node.otherwise);
      return (row, group) =>
        (branches.find(([when]) => truthOf(when(row, group)))?.[1] ?? otherwise)(row, group);
    }
    case 'AND':
    case 'OR':
      return threeValued([node.left, node.right].map(compile), truth(node.type === 'OR'));
    case 'IN':
      return compileIn(node, compile);
    case 'NOT': {
      const operand = compile(node.operand);
      return (row, group) => {
        const holds = truthOf(operand(row, group));
        return holds === null ? null : 1 - holds;
      };
    }
    case 'IS NULL': {
      const operand = compile(node.operand);
      return (row, group) => truth(operand(row, group) === null);
    }
    case 'LIKE': {
      const [operand, pattern] = [node.operand, node.pattern].map(compile);
      return (row, group) => {
        const [value, wanted] = [operand(row, group), pattern(row, group)];
        if (value === null || wanted === null) return null;
        return truth(
          ɵtoList(value).some((item) => like(textOf(item), textOf(wanted), node.escape)),
        );
      };
    }
  }
}

function compileApply(
  { apply, operands, offset }: ExpressionOf<'apply'>,
  context: Context,
): Evaluate {
  const readers = operands.map((operand) => compileSql(operand, context));
  return (row, group) => {
    const values = readers.map((read) => read(row, group));
    try {
      return apply(...values);
    } catch (error) {
      return context.scanner.fail(ɵmessageOf(error), offset, 'invalid-query');
    }
  };
}

function compileIn(
  { operand, options }: ExpressionOf<'IN'>,
  compile: (node: Expression) => Evaluate,
): Evaluate {
  const values = options.flatMap((option) =>
    option.type === 'value' ? [option.value ?? null] : [],
  );
  if (values.length < options.length || values.length === 0) {
    return threeValued(
      options.map((right) => compile({ type: 'compare', operator: '=', left: operand, right })),
      1,
    );
  }
  // A parameter may be a long list, so fixed values go by hash.
  const candidatesFor = indexRows(values, hashableValues);
  const otherwise = values.includes(null) ? null : 0;
  const read = compile(operand);
  return (row, group) => {
    const value = read(row, group);
    if (value === null) return null;
    return candidatesFor(hashableValues(value)).some((candidate) => compare('=', value, candidate))
      ? 1
      : otherwise;
  };
}

/** AND or OR: the decisive value if any part has it, else NULL if any part is. */
function threeValued(parts: readonly Evaluate[], decisive: 0 | 1 | null): Evaluate {
  return (row, group) => {
    let isUnknown = false;
    for (const part of parts) {
      const holds = truthOf(part(row, group));
      if (holds === decisive) return decisive;
      isUnknown ||= holds === null;
    }
    return isUnknown ? null : truth(!decisive);
  };
}

export function fieldWithAlias(node: Expression, fields: readonly Field[]): Field | undefined {
  const position =
    node.type === 'column' && node.names.length === 1
      ? findName(
          node.names[0],
          fields.map(({ alias }) => alias),
        )
      : -1;
  return position < 0 ? undefined : fields[position];
}

function compileColumn(node: ExpressionOf<'column'>, context: Context): Evaluate {
  const { tables, scanner } = context;
  const found = findColumn(node, tables, scanner);
  const aliased = found ? undefined : fieldWithAlias(node, context.fields);
  if (aliased) return compileSql(aliased.expression, { ...context, fields: [] });
  const { table, read } = found ?? unknownColumn(node, tables, scanner);
  context.tablesRead?.add(table);
  return read;
}

function compileAggregate(node: ExpressionOf<'aggregate'>, context: Context): Evaluate {
  const { name, distinct, operand, offset } = node;
  const met =
    context.aggregates ??
    context.scanner.fail(`${name}() is not allowed here. To filter by it, use HAVING.`, offset);
  met.push(node);
  if (!operand) return (_, group = []) => group.length;
  const read = compileSql(operand, { ...context, aggregates: undefined });
  const valuesIn = (group: readonly Row[]): unknown[] => {
    const values = group.flatMap((row) => ɵtoList(read(row))).filter((value) => value !== null);
    return distinct ? distinctBy(values, (value) => [value]) : values;
  };
  if (name !== 'GROUP_CONCAT') return (_, group = []) => aggregate(name, valuesIn(group));
  const separator = compileSql(node.separator ?? { type: 'value', value: ',' }, {
    ...context,
    aggregates: undefined,
  });
  const asText = onScalars(textOf);
  return (_, group = []) => {
    const parts = (distinct ? [group] : group.map((row) => [row])).flatMap((rows) =>
      valuesIn(rows).flatMap((value) => [textOf(separator(rows[0])), asText(value)]),
    );
    return parts.length > 0 ? parts.slice(1).join('') : null;
  };
}

export function groupBy<Item>(
  items: readonly Item[],
  valuesOf: (item: Item) => unknown[],
): Item[][] {
  const groups = new Map<unknown, Item[]>();
  for (const item of items) {
    const key = rowKey(valuesOf(item));
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return [...groups.values()];
}

export function distinctBy<Item>(
  items: readonly Item[],
  valuesOf: (item: Item) => unknown[],
): Item[] {
  return groupBy(items, valuesOf).map(([first]) => first);
}
