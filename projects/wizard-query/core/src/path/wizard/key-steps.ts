import { TEXT_KEY } from '../../document';
import { isList, isObject, ownValue, type JsonObject } from '../../objects';
import { childOf, type Place } from '../../place';
import { runSteps } from '../program';
import { Selection, type Step } from '../selection';
import { atAnyDepth, selectKey, selectKeysWhere, selectorStep, type Selector } from '../selectors';
import { inOrder, textStep, type Ranks } from './markup-steps';
import { searchPhrase } from './phrase';
import type { KeyStep, StepOf } from './syntax';

export function hasLocalName(key: string, name: string): boolean {
  return key === name || key.endsWith(`:${name}`);
}

export function keyStep(step: KeyStep, ranks?: Ranks): Step {
  if (step.type === 'any-key')
    return inOrder(
      () => true,
      false,
      selectorStep(throughLists(keySelector(step)), 'groups'),
      ranks,
    );
  if (step.type === 'local-name') return localNameStep(keySelector(step));
  const names = [step.name];
  if (step.name === TEXT_KEY) return textStep((input) => followKeys(input, names));
  if (step.quoted) return (input) => followKeys(input, names);
  const isWord = !/\s/.test(step.name);
  return (input, scope) => {
    const found = followKeys(input, names);
    const isKey = found.values.length > 0 || (isWord && scope.source.wordsAreKeys);
    return isKey ? found : (searchPhrase(input, step.name) ?? found);
  };
}

/** Several keys in one pass. Only when that finds nothing can one of them be a phrase. */
export function fusedKeysStep(steps: readonly StepOf<'key'>[]): Step {
  const names = steps.map(({ name }) => name);
  const oneByOne = steps.map((step) => keyStep(step));
  return (input, scope) => {
    const found = followKeys(input, names);
    return found.values.length > 0 ? found : runSteps(oneByOne, input, scope);
  };
}

export function descendStep(step: KeyStep, ranks?: Ranks): Step {
  return inOrder(keyTest(step), true, selectorStep(atAnyDepth(keySelector(step)), 'groups'), ranks);
}

function keyTest(step: KeyStep): (key: string) => boolean {
  if (step.type === 'key') return (key) => key === step.name;
  return (key) => step.type === 'any-key' || hasLocalName(key, step.name);
}

function keySelector(step: KeyStep): Selector {
  return step.type === 'key' ? selectKey(step.name) : selectKeysWhere(keyTest(step));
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
  const quick = input.places.length === 0 ? followThroughOneList(input, names) : undefined;
  if (quick) return quick;
  const output = new Selection(input.isSingle ? 'one' : 'groups');
  input.values.forEach((value, i) => {
    follow(value, input.placeAt(i), names, 0, output);
  });
  return output;
}

/** The usual case in one tight loop: keys lead to a list, and on through the objects in it. */
function followThroughOneList(input: Selection, names: readonly string[]): Selection | undefined {
  let list = input.isSingle ? input.values[0] : input.values;
  let from = 0;
  while (from < names.length && isObject(list)) list = ownValue(list, names[from++]);
  if (!isList(list) || from === names.length || names.includes(TEXT_KEY)) return undefined;
  // Sized up front, since growing a long list costs as much as all the rest.
  const found = new Array<unknown>(list.length);
  let count = 0;
  let foundLists = false;
  // eslint-disable-next-line @typescript-eslint/prefer-for-of -- slower here, where lists of every kind pass
  for (let i = 0; i < list.length; i++) {
    let value = list[i];
    for (let level = from; level < names.length; level++) {
      if (isList(value)) return undefined;
      const name = names[level];
      // Not `ownValue`, which would ask again whether it is a list.
      const isThere =
        typeof value === 'object' &&
        value !== null &&
        Object.prototype.hasOwnProperty.call(value, name);
      value = isThere ? (value as JsonObject)[name] : undefined;
    }
    if (value === undefined) continue;
    found[count++] = value;
    foundLists ||= isList(value);
  }
  found.length = count;
  return new Selection(foundLists ? 'groups' : 'items', found);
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
