import { WizardQueryError } from '../../error';
import { isList, isMissing, toList } from '../../objects';
import { computedFrom } from '../../place';
import { compareAlike } from '../../values/compare';
import { identityKey } from '../../values/hash';
import { sortedPositions, type SortColumn } from '../../values/order';
import {
  isNumeric,
  toLongInteger,
  toNumber,
  unwrapElement,
  unwrapText,
} from '../../values/scalars';
import { areDatesAndYears, isIsoDate, isYear } from '../../values/times';
import { complaintOfOrder, complaintOfSum } from '../doubts';
import { numbersIn, total } from '../expression/functions';
import type { Evaluate, Scope } from '../scope';
import { Selection, type Step } from '../selection';
import { wholeNumber } from './item-steps';
import type { AggregateName } from './syntax';

/** A step that makes a new list out of everything selected so far. */
function wholeStep(rearrange: (items: Selection, scope: Scope) => Selection): Step {
  return (input, scope) => rearrange(input.items(), scope).asList(scope.source.place);
}

function readEach(items: Selection, read: Evaluate, scope: Scope): unknown[] {
  return items.values.map((item, i) => {
    scope.place = items.placeAt(i);
    return read(item, scope);
  });
}

/** As `readEach`, with each element as its text. */
function readTexts(items: Selection, read: Evaluate, scope: Scope): unknown[] {
  return readEach(items, (item) => scope.textOf(read(item, scope), 'operand'), scope);
}

export function pickStep(index: 0 | -1): Step {
  return (input) => {
    const { values, places } = input.items();
    return Selection.of(values.at(index), places.at(index));
  };
}

export function orderStep(keys: (Omit<SortColumn, 'keys'> & { read: Evaluate })[]): Step {
  return wholeStep((items, scope) => {
    const columns = keys.map((key) => ({ ...key, keys: readTexts(items, key.read, scope) }));
    if (scope.notes)
      for (const column of columns)
        if (!column.isNatural) scope.complaint ??= complaintOfOrder(column.keys);
    return items.pick(sortedPositions(columns));
  });
}

export function limitStep(read: Evaluate): Step {
  return wholeStep(({ values, places }, scope) => {
    const count = wholeNumber(read(undefined, scope), 'A limit');
    if (count < 0)
      throw new WizardQueryError(
        'invalid-query',
        `A limit must be 0 or more, but its variable is ${count}.`,
      );
    return new Selection('items', values.slice(0, count), places.slice(0, count));
  });
}

/** The position of the first occurrence of each value. */
export function distinctPositions(values: readonly unknown[]): number[] {
  const first = new Map<unknown, number>();
  values.forEach((value, position) => {
    const key = identityKey(value);
    if (!first.has(key)) first.set(key, position);
  });
  return [...first.values()];
}

export const distinctStep = wholeStep((items) => items.pick(distinctPositions(items.values)));

/** Positions by key, in order of first appearance. An item with a list of keys is in the group of each. */
export function groupPositions(keys: readonly unknown[]): { key: unknown; positions: number[] }[] {
  const groups = new Map<unknown, { key: unknown; positions: number[] }>();
  keys.forEach((keysOfItem, position) => {
    const several = isList(keysOfItem) ? keysOfItem : [keysOfItem];
    for (const key of several.length > 0 ? several : [null]) {
      const identity = identityKey(key);
      const group = groups.get(identity);
      if (!group) groups.set(identity, { key: unwrapElement(key) ?? null, positions: [position] });
      else if (group.positions.at(-1) !== position) group.positions.push(position);
    }
  });
  return [...groups.values()];
}

export function groupStep(read: Evaluate): Step {
  return wholeStep((items, scope) => {
    const groups = new Selection('items');
    for (const { key, positions } of groupPositions(readEach(items, read, scope))) {
      const origin = items.placeAt(positions[0]);
      const members = items.pick(positions).asList(origin);
      const value = { key, items: members.values[0] };
      groups.add(value, origin && { value, parent: origin, parts: { items: members.places[0] } });
    }
    return groups;
  });
}

/** The least or greatest number; where there is none, the first or last text, such as a date. */
function extreme(values: unknown[], direction: number): unknown {
  const plain = values.flat(Infinity).map(unwrapElement);
  const texts = plain.map(unwrapText);
  const hasYears = areDatesAndYears(texts) && texts.some(isYear);
  const numeric = hasYears ? [] : plain.filter(isNumeric);
  const counts = (text: unknown): boolean =>
    hasYears ? isYear(text) || isIsoDate(text) : typeof text === 'string' && text !== '';
  const candidates = numeric.length > 0 ? numeric : plain.filter((_, i) => counts(texts[i]));
  if (candidates.length === 0) return null;
  const best = candidates.reduce((a, b) => (compareAlike(b, a) * direction > 0 ? b : a));
  return numeric.length === 0 || toLongInteger(best) !== undefined ? best : toNumber(best);
}

const AGGREGATES: Record<AggregateName, (values: unknown[]) => unknown> = {
  count: (values) => values.length,
  sum: (values) => total(numbersIn(values)),
  avg(values) {
    const numbers = numbersIn(values);
    return numbers.length > 0 ? total(numbers) / numbers.length : null;
  },
  min: (values) => extreme(values, -1),
  max: (values) => extreme(values, 1),
};

/** Aggregates what a path gave for each item, without the missing values. */
export function aggregate(name: AggregateName, readings: readonly unknown[]): unknown {
  return AGGREGATES[name](readings.flatMap(toList).filter((value) => !isMissing(value)));
}

export function aggregateStep(name: AggregateName, read: Evaluate | undefined): Step {
  return (input, scope) => {
    const items = input.items();
    let result: unknown = items.values.length;
    if (read || name !== 'count') {
      const values = (name === 'count' ? readEach : readTexts)(
        items,
        read ?? ((item) => item),
        scope,
      );
      if (scope.notes && name !== 'count')
        scope.complaint = (name === 'sum' || name === 'avg' ? complaintOfSum : complaintOfOrder)(
          values,
        );
      result = aggregate(name, values);
    }
    const origin = scope.source.place;
    return Selection.of(result, origin && computedFrom(origin, result));
  };
}
