import { isList, isMissing } from '../../objects';
import { NumberWatch, complaintOfOrder, sampleOf } from '../../path/doubts';
import { runSteps, type Program } from '../../path/program';
import type { Evaluate, Scope } from '../../path/scope';
import { Selection } from '../../path/selection';
import { compileOperand, createContext } from '../../path/wizard/compile-wizard-path';
import type { AggregateName } from '../../path/wizard/syntax';
import { aggregate } from '../../path/wizard/whole-steps';
import { compareAlike } from '../../values/compare';
import { detached } from '../../values/detach';
import { readDate } from '../../values/read-date';
import { toNumber, toText, unwrapText } from '../../values/scalars';
import { isIsoDate, isYear } from '../../values/times';
import type { Total } from '../plan/table';
import type { Settings } from '../spec/settings';

/** What one total has seen of one group. */
export class Sum {
  count = 0;
  sum = 0;
  /** The best so far of each kind, since only all the values tell which kind counts. */
  best: unknown[] | undefined;
}

const [ISO_DATE, OTHER_TEXT, NO_TEXT] = [2, 3, 4];

/** Other numbers are 0, and those that may be years 1. */
function kindOf(value: unknown): number {
  if (typeof value === 'number') return Number(value >= 1000 && value <= 9999 && value % 1 === 0);
  if (!Number.isNaN(toNumber(value))) return Number(isYear(value));
  if (typeof value !== 'string' || value === '') return NO_TEXT;
  return isIsoDate(value) ? ISO_DATE : OTHER_TEXT;
}

/** A total that ends in an aggregate, worked out row by row. */
export class Fold {
  /** Its path has led to anything, in any row. */
  hasFound = false;
  private readonly watch = new NumberWatch();
  private readonly samples: unknown[] = [];

  private constructor(
    private readonly name: AggregateName,
    /** The keys and expressions before the aggregate. */
    private readonly before: Program['stages'],
    private readonly read: Evaluate | undefined,
  ) {}

  static of({ program, steps }: Total, { functions }: Settings): Fold | undefined {
    const { stages, scanner, facts } = program;
    const before = stages.slice(0, -1);
    const isRowByRow = before.every(
      ({ type }) => type === 'key' || type === 'expression' || type === 'each',
    );
    const last = steps.at(-1);
    if (last?.type !== 'aggregate' || !isRowByRow || facts?.usesRoot || facts?.saves.size)
      return undefined;
    const { name, operand } = last;
    const hasOperand = !isList(operand) || operand.length > 0;
    return new Fold(
      name,
      before,
      hasOperand ? compileOperand(operand, createContext(scanner, functions)) : undefined,
    );
  }

  add(sum: Sum, row: unknown, scope: Scope): void {
    if (this.before.length === 0) {
      this.addItem(sum, row, scope);
      return;
    }
    const { place } = scope;
    const start = Selection.of(row, place, 'items');
    const items = runSteps(
      this.before.map(({ run }) => run),
      start,
      scope,
    ).items();
    items.values.forEach((item, i) => {
      scope.place = items.placeAt(i);
      this.addItem(sum, item, scope);
    });
    scope.place = place;
  }

  resultOf({ count, sum, best = [] }: Sum): unknown {
    if (this.name === 'count') return count;
    if (this.name === 'sum') return sum;
    if (this.name === 'avg') return count > 0 ? sum / count : null;
    return aggregate(this.name, best);
  }

  /** What was wrong with its values, in any group. */
  get complaint(): string | undefined {
    const { name, samples } = this;
    const [sample] = samples;
    if (name === 'min' || name === 'max') {
      const text = samples[OTHER_TEXT];
      return typeof text === 'string' && (readDate(text, 'dmy') ?? readDate(text, 'mdy'))
        ? `compared dates as text, such as ${sampleOf(text)}. Read them with as: 'date'.`
        : complaintOfOrder(samples.flat(), this.watch);
    }
    if (typeof sample === 'boolean')
      return `met true or false, which is ${name === 'count' ? 'a value either way' : 'no number'}. To count the rows where a test holds, write [@.done][count].`;
    return sample === undefined
      ? sample
      : `left out values that are no plain numbers, such as ${sampleOf(sample)}. Read them with number(), or as: 'number'.`;
  }

  private addItem(sum: Sum, item: unknown, scope: Scope): void {
    const { name, read } = this;
    const value = read ? read(item, scope) : item;
    this.hasFound ||= value !== undefined;
    if (name === 'count' && !read) sum.count++;
    else {
      this.addValue(sum, name === 'count' || !scope.place ? value : scope.textOf(value, 'operand'));
    }
  }

  private addValue(sum: Sum, value: unknown): void {
    const { name, samples } = this;
    if (isList(value)) {
      for (const item of value) this.addValue(sum, item);
    } else if (name === 'count') {
      if (!isMissing(value)) sum.count++;
      if (value === false) samples[0] = value;
    } else if (name === 'sum' || name === 'avg') {
      const number = toNumber(value);
      if (!Number.isNaN(number)) {
        sum.count++;
        sum.sum += number;
      } else if (
        samples.length === 0 &&
        !isMissing(value) &&
        !Number.isNaN(value) &&
        toText(value)?.trim() !== ''
      )
        samples.push(value);
    } else if (!isMissing(value) && !Number.isNaN(value)) {
      const plain = unwrapText(value);
      const kind = kindOf(plain);
      const best = (sum.best ??= []);
      this.watch.add(plain);
      if (plain !== '') samples[kind] ??= plain;
      if (
        best[kind] === undefined ||
        compareAlike(plain, best[kind]) * (name === 'min' ? -1 : 1) > 0
      )
        best[kind] = detached(value);
    }
  }
}
