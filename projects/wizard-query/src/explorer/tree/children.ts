import { ɵisList } from 'wizard-query/core';

export type Key = string | number;

// Listing the keys of a large object is too slow to repeat for every row.
const KEYS = /* @__PURE__ */ new WeakMap<object, string[]>();

export function isContainer(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

function keysOf(object: object): string[] {
  const keys = KEYS.get(object) ?? Object.keys(object);
  KEYS.set(object, keys);
  return keys;
}

export function countChildren(value: unknown): number {
  if (!isContainer(value)) return 0;
  return (ɵisList(value) ? value : keysOf(value)).length;
}

export function keyAt(container: object, position: number): Key {
  return ɵisList(container) ? position : keysOf(container)[position];
}

/** The position of a key among its siblings, or -1. */
export function positionOf(container: object, key: Key): number {
  if (!ɵisList(container)) return keysOf(container).indexOf(key as string);
  return typeof key === 'number' && key < container.length ? key : -1;
}

export function childAt(container: object, key: Key): unknown {
  return (container as Record<Key, unknown>)[key];
}
