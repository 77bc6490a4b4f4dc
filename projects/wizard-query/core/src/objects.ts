export type JsonObject = Record<string, unknown>;

// Typed to narrow to `unknown[]`, where `Array.isArray` narrows to `any[]`.
export const isList: (value: unknown) => value is unknown[] = Array.isArray;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !isList(value);
}

/** No instance of a class. It goes by the depth of its prototypes, since it may be of another realm. */
export function isPlainObject(value: unknown): value is JsonObject {
  if (!isObject(value)) return false;
  const prototype = Object.getPrototypeOf(value) as object | null;
  return !prototype || !Object.getPrototypeOf(prototype);
}

export function isMissing(value: unknown): value is null | undefined {
  return value === undefined || value === null;
}

// eslint-disable-next-line @typescript-eslint/unbound-method -- called with `call`; faster than `Object.hasOwn`
const { hasOwnProperty } = Object.prototype;

/** Whether a value is an object with this own key. */
export function hasKey(holder: unknown, key: string): holder is JsonObject {
  return isObject(holder) && hasOwnProperty.call(holder, key);
}

/** The value under an own key of an object; `undefined` for anything else. */
export function ownValue(holder: unknown, key: string): unknown {
  return hasKey(holder, key) ? holder[key] : undefined;
}

/** Assigns an own key, even `__proto__`. */
export function setOwn(target: JsonObject, key: string, value: unknown): void {
  if (key === '__proto__') {
    Object.defineProperty(target, key, {
      value,
      writable: true,
      enumerable: true,
      configurable: true,
    });
  } else {
    target[key] = value;
  }
}

/** A list as it is, a lone value as a list of one, and nothing as an empty list. */
export function toList(value: unknown): unknown[] {
  if (isList(value)) return value;
  return value === undefined ? [] : [value];
}

/** The name of a JSON value's type; `'undefined'` for a missing one. */
export function typeOf(value: unknown): string {
  if (value === null) return 'null';
  return isList(value) ? 'array' : typeof value;
}

/** So that a change to one result's default does not show in the next. */
export function freshCopy(value: unknown): unknown {
  if (isList(value)) return value.map(freshCopy);
  if (!isObject(value) || Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value).map(([key, child]) => [key, freshCopy(child)]));
}
