import { invalidQuery } from '../../check-fields';
import { isList } from '../../objects';
import { syntaxOf } from '../../path/compile';
import { guarded, type Program } from '../../path/program';
import { Scanner } from '../../path/scanner';
import { compileWizardPath } from '../../path/wizard/compile-wizard-path';
import { parseWizardPath } from '../../path/wizard/parse-wizard-path';
import type { WizardStep } from '../../path/wizard/syntax';
import type { Spec } from '../spec/rows-query';
import { admit, compileIn, type Planning } from './plan-fetch';
import { columnsRead, planReaders, withInstants } from './plan-readers';
import type { Column, GroupsPlan } from './table';

const LEAVES_ROWS = /^(?:key|aggregate|object|array|template|[-+*/%]+)$/;
const KEEPS_ROWS = /^(?:expression|order-by|limit|first|last|index|slice|each)$/;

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
    const scanner = new Scanner(path);
    const isWizard = syntaxOf(path) === 'wizard';
    const steps = (isWizard ? guarded(path, () => parseWizardPath(scanner)) : []).map((step) => {
      if (step.type === 'expression')
        return { ...step, expression: withInstants(step.expression, columns) };
      if (step.type !== 'aggregate' || isList(step.operand)) return step;
      return { ...step, operand: withInstants(step.operand, columns) };
    });
    const program = admit(
      planning,
      isWizard ? compileWizardPath(scanner, planning.functions, steps) : compileIn(planning, path),
    );
    const [read, readsAll] = readBy(program, steps, columns);
    // The first or last of some dates is one too.
    const { as } = columns?.find((column) => column.name === read.at(-1)) ?? {};
    return { name, program, steps, as, ...columnsRead(read, readsAll, 'totals', columns) };
  });
  const named = [
    ...keys.map((key, i) => ({ ...key.columns[0], name: names[i] })),
    ...totals.map(({ name, as }) => ({ name, as })),
  ].map((column) => ({ ...column, legs: [], isLocal: true }));
  return { keys, totals, named };
}

/** The names that a path reads of the rows, until a step leaves those behind; and whether it reads all. */
function readBy(
  { stages, facts }: Program,
  steps: readonly WizardStep[],
  columns: readonly Column[] | undefined,
): [string[], boolean] {
  const names: string[] = [];
  let areRows = true;
  for (const [i, step] of steps.entries()) {
    const { reads = [], isCondition } = stages[i];
    const made = step.type === 'expression' ? step.expression : undefined;
    const leaves = LEAVES_ROWS.test(made?.type === 'binary' ? made.operator : (made ?? step).type);
    if (!leaves && !KEEPS_ROWS.test(step.type)) break;
    for (const [name] of reads)
      if (areRows || columns?.some((column) => column.name === name)) names.push(name);
    if (leaves) return [names, facts?.usesItem === true];
    // An expression may have made other values of them.
    areRows &&= !made || isCondition === true;
  }
  return [names, true];
}
