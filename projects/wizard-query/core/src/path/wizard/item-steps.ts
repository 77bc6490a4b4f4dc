import { WizardQueryError } from '../../error';
import { isList, isMissing, isObject } from '../../objects';
import { childOf, computedFrom, type Place } from '../../place';
import { toNumber } from '../../values/scalars';
import { isTruthy } from '../expression/members';
import { asIndex } from '../pointer/pointer';
import type { Evaluate, Scope } from '../scope';
import { Selection, type Step } from '../selection';
import { selectIndex, selectKey, selectSlice, selectorStep, type Selector } from '../selectors';
import { keyStep } from './key-steps';

/** Runs a selector for lists on a lone value too, as a list of one. */
function loneAsList(select: Selector): Selector {
  return (value, place, output, scope) => {
    if (isList(value)) select(value, place, output, scope);
    else select([value], place && { value: [value], parts: [place] }, output, scope);
  };
}

export function indexStep(index: number, dotted: boolean): Step {
  const byIndex = loneAsList(selectIndex(index));
  if (!dotted) return selectorStep(byIndex);
  const byKey = selectKey(String(index));
  return selectorStep((value, place, output, scope) => {
    // No XML or HTML element has digits for a name, so there `.0` is always an index.
    const isKey = isObject(value) && scope.source.rootName === undefined;
    (isKey ? byKey : byIndex)(value, place, output, scope);
  });
}

export function variableStep(read: Evaluate): Step {
  return (input, scope) => {
    const key = read(undefined, scope);
    if (typeof key !== 'string')
      return indexStep(wholeNumber(key, 'An index'), false)(input, scope);
    const index = asIndex(key);
    const step =
      index === undefined
        ? keyStep({ type: 'key', name: key, quoted: true })
        : indexStep(index, true);
    return step(input, scope);
  };
}

export function wholeNumber(value: unknown, role: string): number {
  const number = toNumber(value);
  if (Number.isInteger(number)) return number;
  throw new WizardQueryError(
    'invalid-query',
    `${role} must be a whole number, but its variable is ${JSON.stringify(value)}.`,
  );
}

export function sliceStep(bounds: (Evaluate | undefined)[]): Step {
  return (input, scope) => {
    const [start, end, stride] = bounds.map(
      (read) => read && wholeNumber(read(undefined, scope), 'A bound of a slice'),
    );
    const select = loneAsList(selectSlice(start, end, stride));
    const output = new Selection(input.isSingle ? 'list' : 'groups');
    input.values.forEach((value, i) => {
      const slice = new Selection('items');
      select(value, input.placeAt(i), slice, scope);
      output.addList(slice, input.placeAt(i));
    });
    return output;
  };
}

export const eachStep: Step = (input) => input.spread();

/** `[expr]`. What is kept stays grouped by parent, so that an index picks within each parent's list. */
export function expressionStep(evaluate: Evaluate, isTest: boolean): Step {
  /** Adds what becomes of an item, and tells whether a computed value took its place. */
  function apply(item: unknown, place: Place | undefined, kept: Selection, scope: Scope): boolean {
    if (place) scope.place = place;
    const answer = evaluate(item, scope);
    if (answer === false) return false;
    if (answer === true || (isTest && isTruthy(answer))) kept.add(item, place);
    else if (!isTest && !isMissing(answer) && !Number.isNaN(answer)) {
      kept.add(answer, place && (answer === item ? place : computedFrom(place, answer)));
      return true;
    }
    return false;
  }

  return (input, scope) => {
    const output = new Selection(input.isSingle ? 'list' : 'groups');
    for (let i = 0; i < input.values.length; i++) {
      const entry = input.values[i];
      const place = input.placeAt(i);
      const kept = new Selection('one');
      if (isList(entry)) {
        for (let j = 0; j < entry.length; j++)
          apply(entry[j], place && childOf(place, j, entry[j]), kept, scope);
      } else if (apply(entry, place, kept, scope) && input.isSingle) {
        return kept;
      }
      output.addList(kept, place);
    }
    return output;
  };
}
