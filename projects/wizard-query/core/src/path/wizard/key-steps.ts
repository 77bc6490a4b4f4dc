import { isList, isObject, ownValue } from '../../objects';
import { childOf, type Place } from '../place';
import { runSteps } from '../program';
import { Selection, type Step } from '../selection';
import { atAnyDepth, selectKey, selectKeysWhere, selectorStep, type Selector } from '../selectors';
import { TEXT_KEY } from '../values';
import { searchPhrase } from './phrase';
import type { KeyStep, StepOf } from './syntax';

export function hasLocalName(key: string, name: string): boolean {
  return key === name || key.endsWith(`:${name}`);
}

export function keyStep(step: KeyStep): Step {
  if (step.type === 'any-key') return selectorStep(throughLists(keySelector(step)), 'groups');
  if (step.type === 'local-name') return localNameStep(keySelector(step));
  const names = [step.name];
  if (step.quoted || step.name === TEXT_KEY) return (input) => followKeys(input, names);
  return (input) => {
    const found = followKeys(input, names);
    return found.values.length > 0 ? found : (searchPhrase(input, step.name) ?? found);
  };
}

/** Several keys in one pass. Only when that finds nothing can one of them be a phrase. */
export function fusedKeysStep(steps: readonly StepOf<'key'>[]): Step {
  const names = steps.map(({ name }) => name);
  const oneByOne = steps.map(keyStep);
  return (input, scope) => {
    const found = followKeys(input, names);
    return found.values.length > 0 ? found : runSteps(oneByOne, input, scope);
  };
}

export function descendStep(step: KeyStep): Step {
  return selectorStep(atAnyDepth(keySelector(step)), 'groups');
}

function keySelector(step: KeyStep): Selector {
  if (step.type === 'key') return selectKey(step.name);
  return selectKeysWhere((key) => step.type === 'any-key' || hasLocalName(key, step.name));
}

function throughLists(select: Selector): Selector {
  const visit: Selector = (value, place, output, scope) => {
    if (isList(value))
      value.forEach((item, i) => {
        visit(item, place && childOf(place, i, item), output, scope);
      });
    else select(value, place, output, scope);
  };
  return visit;
}

function localNameStep(select: Selector): Step {
  const step = selectorStep(throughLists(select), 'groups');
  return (input, scope) => {
    const output = step(input, scope);
    if (input.isSingle && !isList(input.values[0]) && output.values.length <= 1)
      output.shape = 'one';
    return output;
  };
}

function followKeys(input: Selection, names: readonly string[]): Selection {
  const output = new Selection(input.isSingle ? 'one' : 'groups');
  input.values.forEach((value, i) => {
    follow(value, input.placeAt(i), names, 0, output);
  });
  return output;
}

function follow(
  start: unknown,
  startPlace: Place | undefined,
  names: readonly string[],
  from: number,
  output: Selection,
): void {
  let value = start;
  let place = startPlace;
  for (let level = from; level < names.length; level++) {
    const name = names[level];
    if (isObject(value)) {
      value = ownValue(value, name);
      if (value === undefined) return;
      place &&= childOf(place, name, value);
    } else if (isList(value)) {
      output.shape = 'groups';
      for (let i = 0; i < value.length; i++)
        follow(value[i], place && childOf(place, i, value[i]), names, level, output);
      return;
    } else if (name !== TEXT_KEY || typeof value !== 'string') {
      return;
    }
  }
  output.add(value, place);
}
