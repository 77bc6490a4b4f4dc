import { invalidQuery } from '../../check-fields';
import { isList } from '../../objects';
import { parseExpression } from '../../path/expression/parse-expression';
import { literal, literalText, memberChain, type Expression } from '../../path/expression/syntax';
import { quoteKey } from '../../path/location';
import { guarded, type Facts } from '../../path/program';
import { Scanner } from '../../path/scanner';
import type { Evaluate } from '../../path/scope';
import { compileOperand, createContext } from '../../path/wizard/compile-wizard-path';
import { parseSortKeys } from '../../path/wizard/parse-wizard-path';
import type { Operand } from '../../path/wizard/syntax';
import { suggest } from '../../suggest';
import { readDate } from '../../values/read-date';
import { isIsoDate } from '../../values/times';
import { admit, type Planning } from './plan-fetch';
import type { Spec } from '../spec/rows-query';

/** What a condition needs to know of a column. */
export interface Named {
  readonly name: string;
  readonly as?: Spec['as'];
}

/** A condition, a computed column or a key, and the columns that it reads. */
export interface Reader<Column> {
  readonly text: string;
  readonly read: Evaluate;
  readonly columns: readonly Column[];
  /** Without `fields`: the keys that a condition reads, which only the items can show to be wrong. */
  readonly keys: readonly { readonly name: string; readonly field: string }[];
  readonly facts: Facts;
  readonly descending?: boolean;
  readonly isNatural?: boolean;
}

/** Each side of `&&` is a condition of its own, so that one can spare the other its requests. */
function conjuncts(expression: Expression): Expression[] {
  return expression.type === 'binary' && expression.operator === '&&'
    ? [...conjuncts(expression.left), ...conjuncts(expression.right)]
    : [expression];
}

/** Writes a time that a date column is compared with as its cells are, since both compare as text. */
export function withInstants(test: Expression, columns: readonly Named[] = []): Expression {
  if (test.type === 'conditional') return { ...test, test: withInstants(test.test, columns) };
  if (test.type !== 'binary') return test;
  const beside = (side: Expression, other: Expression): Expression => {
    const { base, keys } = memberChain(other);
    const isDate =
      base.type === 'item' &&
      columns.some(({ name, as }) => as === 'date' && name === keys.join('.'));
    const text = isDate && /[=<>]/.test(test.operator) ? literalText(side) : undefined;
    const instant = text && (text.length > 7 || !isIsoDate(text)) && readDate(text);
    return instant ? literal(instant) : withInstants(side, columns);
  };
  return { ...test, left: beside(test.left, test.right), right: beside(test.right, test.left) };
}

/** The columns of these names, or all. Without `fields` there are none, and the names are keys. */
export function columnsRead<Column extends Named>(
  names: readonly string[],
  readsAll: boolean | undefined,
  field: string,
  all: readonly Column[] | undefined,
): Pick<Reader<Column>, 'columns' | 'keys'> {
  const known = all?.map(({ name }) => name) ?? names;
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw invalidQuery(
      `"${field}" reads "${unknown}", which is no column.${/ (?:asc|desc)$/i.test(unknown) ? ' Write a direction as ~DESC.' : suggest(unknown, known)} The columns are: ${known.join(', ')}.`,
    );
  return {
    keys: all || field === 'orderBy' ? [] : names.map((name) => ({ name, field })),
    columns: all?.filter(({ name }) => readsAll === true || names.includes(name)) ?? [],
  };
}

/** The readers of what a query says in one `field`. */
export function planReaders<Column extends Named>(
  given: string | readonly string[] | undefined,
  field: 'where' | 'having' | 'orderBy' | 'compute' | 'distinct' | 'groupBy',
  all: readonly Column[] | undefined,
  planning: Planning,
): Reader<Column>[] {
  return [given ?? []].flat().flatMap((written) => {
    const text =
      (field === 'distinct' || field === 'groupBy') && written !== '@'
        ? `@[${quoteKey(written)}]`
        : written;
    const scanner = new Scanner(text);
    return guarded(text, () => {
      const parts: { operand: Operand }[] =
        field === 'orderBy'
          ? parseSortKeys(scanner)
          : (field === 'compute'
              ? [parseExpression(scanner)]
              : conjuncts(parseExpression(scanner))
            ).map((test) => ({ operand: withInstants(test, all) }));
      if (!scanner.skipSpace().atEnd) scanner.unexpected('the end');
      return parts.map(({ operand, ...order }) => {
        if (isList(operand) && operand.length === 0)
          scanner.unexpected('a column, or @ for the row,');
        const context = createContext(scanner, planning.functions);
        const read = compileOperand(operand, context);
        const { facts, reads } = admit(planning, context);
        const names = reads.map(([name]) => name);
        return { ...order, text, read, facts, ...columnsRead(names, facts.usesItem, field, all) };
      });
    });
  });
}
