import { ɵcompileReader, ɵisObject } from 'wizard-query/core';

type Read = (item: unknown) => unknown;

export function firstKeyOf(path: string): string {
  return path.split(/[.[]/, 1)[0];
}

/**
 * `select('u.a')` makes a key with a dot in it. This reads such a key, or what lies below it, from
 * an item that has it; `undefined` for a path that has no more than one key.
 */
function selectedKeyReader(
  path: string,
): ((item: unknown) => { value: unknown } | undefined) | undefined {
  const first = firstKeyOf(path);
  if (first === path && !path.startsWith('/')) return undefined;
  const ends = [
    path.length,
    ...Array.from(path.matchAll(/(?<=[^.])\.(?=[\w#])/g), ({ index }) => index).reverse(),
  ];
  const keys = ends
    .filter((end) => end > first.length || end === path.length)
    .map((end) => path.slice(0, end));
  const below = new Map<string, Read>();
  return (item) => {
    if (!ɵisObject(item) || (first !== path && Object.hasOwn(item, first))) return undefined;
    const key = keys.find((each) => Object.hasOwn(item, each));
    if (key === undefined) return undefined;
    const read = below.get(key) ?? ɵcompileReader(path.slice(key.length + 1));
    below.set(key, read);
    return { value: read(item[key]) };
  };
}

/** Reads a key of a collection from an item. */
export function keyReader(path: string): Read {
  const read = ɵcompileReader(path);
  const selected = selectedKeyReader(path);
  return selected
    ? (item) => (selected(item) ?? { value: read(item) }).value
    : (item) => read(item);
}
