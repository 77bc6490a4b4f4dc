import { isList } from '../objects';

// V8 copies a shorter slice by itself.
const SHORTEST_SLICE = 13;

/** The same value, with texts of its own: in V8, a slice keeps the whole file's text alive. */
export function detached(value: unknown, seen?: Set<unknown>): unknown {
  if (typeof value === 'string')
    return value.length < SHORTEST_SLICE ? value : ` ${value}`.slice(1);
  if (typeof value !== 'object' || value === null || seen?.has(value)) return value;
  // What a handler made of its own classes is left alone.
  if (!isList(value) && Object.getPrototypeOf(value) !== Object.prototype) return value;
  const passed = (seen ?? new Set()).add(value);
  for (const [key, child] of Object.entries(value)) {
    const own = detached(child, passed);
    if (typeof own === 'string' && own.length >= SHORTEST_SLICE) Reflect.set(value, key, own);
  }
  return value;
}
