import { isList, isMissing } from '../objects';
import { quoted } from '../suggest';
import { readNumber } from '../values/read-number';
import { isNumeric, toText, unwrapText } from '../values/scalars';
import { areDatesAndYears } from '../values/times';
import type { Scope } from './scope';

export const NONE_USABLE = 'could use none of its values.';
const AMOUNT = /^[\p{Sc}\p{P}\s\d+−]+$/u;

/** What one place in a path has met in a run. Only all of its values together show a doubt. */
export class Tally {
  usual = 0;
  odd = 0;
}

/** Counts a value, and notes `warning` for when the run has met both kinds. */
export function noteIfMixed(
  tally: Tally,
  isOdd: boolean,
  scope: Scope,
  warning: () => string,
): void {
  if (!isOdd) tally.usual++;
  else if (scope.notes && !scope.notes.has(tally)) {
    const text = warning();
    scope.note(tally, () => (tally.usual > 0 ? text : undefined));
  }
}

/** XML gives a list for two elements, and for one its text, which has a length and indexes too. */
export function noteLoneElement(tally: Tally, value: unknown, scope: Scope): void {
  if (isMissing(value) || !scope.notes || !scope.markupAt(scope.place)) return;
  noteIfMixed(
    tally,
    !isList(value),
    scope,
    () =>
      `a length or an index met a list of elements, and elsewhere the lone ${sampleOf(value)}, which is no list. Name the element in the option arrays.`,
  );
}

function isBlank(value: unknown): boolean {
  return isMissing(value) || toText(value)?.trim() === '';
}

export function sampleOf(value: unknown): string {
  const text = toText(value);
  return text === undefined ? 'object' : quoted(text);
}

function isAmount(value: unknown): boolean {
  const text = unwrapText(value);
  return (
    typeof text === 'string' &&
    !isNumeric(text) &&
    AMOUNT.test(text) &&
    (readNumber(text) ?? readNumber(text, ',')) !== undefined
  );
}

/** Counts a value among numbers, and tells whether it is none. An amount such as `1,200` counts as one. */
export function countAmongNumbers(tally: Tally, value: unknown): boolean {
  const plain = unwrapText(value);
  if (typeof plain === 'number' || isNumeric(plain)) {
    tally.usual++;
    return false;
  }
  if (isBlank(plain)) return false;
  tally[isAmount(plain) ? 'usual' : 'odd']++;
  return true;
}

/** What to say of a value that is no number, where most others are. */
export function describeAmongNumbers({ usual, odd }: Tally, sample: string): string | undefined {
  return usual > odd
    ? `met values that are no plain numbers, such as ${sample}. Read them with number(), or as: 'number'.`
    : undefined;
}

/** Watches the values of one sort or aggregate, as they come. */
export class NumberWatch {
  private readonly tally = new Tally();
  private sample: string | undefined;

  add(value: unknown): this {
    if (isList(value)) for (const item of value) this.add(item);
    else if (countAmongNumbers(this.tally, value)) this.sample ??= sampleOf(value);
    return this;
  }

  get complaint(): string | undefined {
    return this.sample && describeAmongNumbers(this.tally, this.sample);
  }
}

const hasOrder = (value: unknown): boolean =>
  typeof value !== 'number' ? toText(value) !== undefined : !Number.isNaN(value);

/** Says so if a step found values, but could use none of them. Blank text is no value. */
function describeUnused(
  readings: readonly unknown[],
  isUsable: (value: unknown) => boolean,
): string | undefined {
  const isUsed = (value: unknown): boolean =>
    isList(value) ? value.some(isUsed) : isUsable(unwrapText(value));
  if (readings.some(isUsed)) return undefined;
  const sample = readings
    .flat()
    .map(unwrapText)
    .find((value) => !isBlank(value));
  if (sample === undefined) return undefined;
  return typeof sample === 'string'
    ? `could use none of its values, such as ${quoted(sample)}. number() reads the number in a text.`
    : NONE_USABLE;
}

/** What is wrong with the keys of a sort. `watch` may have seen more than these. */
export function complaintOfOrder(
  keys: readonly unknown[],
  watch = new NumberWatch().add(keys),
): string | undefined {
  const { complaint } = watch;
  if (complaint) return areDatesAndYears(keys.flat().map(unwrapText)) ? undefined : complaint;
  return describeUnused(keys, hasOrder);
}

/** Half of its values are enough here, or one amount, since a sum has no use for text. */
export function complaintOfSum(values: readonly unknown[]): string | undefined {
  return (
    describeUnused(values, isNumeric) ??
    new NumberWatch().add(values).add(0).complaint ??
    new NumberWatch().add(values.filter(isAmount)).complaint
  );
}
