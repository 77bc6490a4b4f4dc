import { isList, isObject, ownValue, type JsonObject } from '../objects';
import { childOf, type Place } from '../place';
import type { Scope } from './scope';
import { Selection, type Shape, type Step } from './selection';

/** Adds what it selects from one value to `output`. Every path syntax builds its steps from these. */
export type Selector = (
  value: unknown,
  place: Place | undefined,
  output: Selection,
  scope: Scope,
) => void;

/** A step that runs a selector on every entry. Without a shape, a single entry stays single. */
export function selectorStep(select: Selector, shape?: Shape): Step {
  return (input, scope) => {
    const output = new Selection(shape ?? (input.isSingle ? 'one' : 'items'));
    const { values } = input;
    for (let i = 0; i < values.length; i++) select(values[i], input.placeAt(i), output, scope);
    return output;
  };
}

export function selectKey(key: string): Selector {
  return (value, place, output) => {
    const child = ownValue(value, key);
    if (child !== undefined) output.addChild(child, place, key);
  };
}

export function selectKeysWhere(matches: (key: string) => boolean): Selector {
  return (value, place, output) => {
    if (!isObject(value)) return;
    for (const key of Object.keys(value)) if (matches(key)) output.addChild(value[key], place, key);
  };
}

export function selectIndex(index: number): Selector {
  return (value, place, output) => {
    if (!isList(value)) return;
    const position = index < 0 ? value.length + index : index;
    if (position >= 0 && position < value.length) output.addChild(value[position], place, position);
  };
}

export function selectSlice(
  start: number | undefined,
  end: number | undefined,
  step = 1,
): Selector {
  return (value, place, output) => {
    if (!isList(value) || step === 0) return;
    const [low, high] = step > 0 ? [0, value.length] : [-1, value.length - 1];
    const clamp = (bound: number): number =>
      Math.min(Math.max(bound < 0 ? value.length + bound : bound, low), high);
    const [first, last] = step > 0 ? [low, high] : [high, low];
    const stop = end === undefined ? last : clamp(end);
    for (
      let i = start === undefined ? first : clamp(start);
      step > 0 ? i < stop : i > stop;
      i += step
    ) {
      output.addChild(value[i], place, i);
    }
  };
}

/** Runs a selector on a value and on every list and object below it, parents first. */
export function atAnyDepth(select: Selector): Selector {
  const visit: Selector = (value, place, output, scope) => {
    select(value, place, output, scope);
    if (isList(value)) {
      for (let i = 0; i < value.length; i++) {
        const child = value[i];
        if (typeof child === 'object' && child !== null)
          visit(child, place && childOf(place, i, child), output, scope);
      }
      return;
    }
    // `for in` makes no list of keys, and the engine answers this form of the own-key check from it.
    for (const key in value as JsonObject) {
      const child = (value as JsonObject)[key];
      if (
        typeof child === 'object' &&
        child !== null &&
        Object.prototype.hasOwnProperty.call(value, key)
      )
        visit(child, place && childOf(place, key, child), output, scope);
    }
  };
  return (value, place, output, scope) => {
    const before = output.values.length;
    if (typeof value === 'object' && value !== null) visit(value, place, output, scope);
    // Descents in a row multiply what they select.
    scope.spend(output.values.length - before);
  };
}
