import { isList, isPlainObject, setOwn, type JsonObject } from '../../../objects';

const SLOT_BYTES = 16;

const isPlain = (value: object): boolean => isList(value) || isPlainObject(value);

/** A deep copy, in which what was shared stays shared. An instance of a class stays what it is. */
export function copyOf<T>(value: T, copies = new Map<unknown, unknown>()): T {
  if (typeof value !== 'object' || value === null) return value;
  if (value instanceof Date) return new Date(value) as T;
  const known = isPlain(value) ? copies.get(value) : value;
  if (known) return known as T;
  const copy = (isList(value) ? [] : {}) as JsonObject;
  copies.set(value, copy);
  if (isList(value)) value.forEach((item, i) => (copy[i] = copyOf(item, copies)));
  else
    for (const key of Object.keys(value))
      setOwn(copy, key, copyOf((value as JsonObject)[key], copies));
  return copy as T;
}

/** About the bytes that a copy takes; `Infinity` for what cannot be copied. */
export function bytesOf(value: unknown, seen = new Set<unknown>()): number {
  if (typeof value === 'string') return SLOT_BYTES + value.length;
  if (typeof value !== 'object' || value === null || value instanceof Date) return SLOT_BYTES;
  if (!isPlain(value)) return Infinity;
  if (seen.size === seen.add(value).size) return SLOT_BYTES;
  return Object.values(value).reduce<number>(
    (sum, child) => sum + bytesOf(child, seen),
    SLOT_BYTES,
  );
}
