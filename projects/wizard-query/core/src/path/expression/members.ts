import { isList, isObject, ownValue } from '../../objects';

import { TEXT_KEY, toText, unwrapText } from '../values';

/** `target.key`: an own key, or on a list the list of its items' members. */
export function readMember(target: unknown, key: string): unknown {
  if (isList(target)) {
    return key === 'length' ? target.length : target.flatMap((item) => membersOf(item, key));
  }
  const value = ownValue(target, key);
  if (value !== undefined || (key !== 'length' && key !== TEXT_KEY)) return value;
  const text = unwrapText(target);
  if (typeof text !== 'string') return undefined;
  return key === 'length' ? text.length : text;
}

function membersOf(item: unknown, key: string): unknown {
  const value = readMember(item, key);
  return value === undefined ? [] : value;
}

/** `target[key]`, where the key may be an index. */
export function readComputed(target: unknown, key: unknown): unknown {
  const name = toText(key);
  if (name === undefined) return undefined;
  if (!/^-?\d+$/.test(name)) return readMember(target, name);
  if (isList(target) || typeof target === 'string') return target.at(Number(name));
  return isObject(target) ? ownValue(target, name) : undefined;
}

/** Reads a fixed chain of keys from the item. */
export function itemMembers(keys: readonly string[]): (item: unknown) => unknown {
  const [first, second] = keys;
  if (keys.length === 1) return (item) => readMember(item, first);
  if (keys.length === 2) return (item) => readMember(readMember(item, first), second);
  return (item) => keys.reduce(readMember, item);
}
