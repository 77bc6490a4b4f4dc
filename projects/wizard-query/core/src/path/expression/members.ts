import { TEXT_KEY } from '../../document';
import { hasKey, isList, isObject, ownValue } from '../../objects';
import { toText, unwrapText } from '../../values/scalars';
import { Tally, noteLoneElement } from '../doubts';
import type { Evaluate } from '../scope';

/** The empty lists that mean "no item has this member". */
const LACKING = /* @__PURE__ */ new WeakSet();

/** JavaScript's truthiness, except that a member which a list's items lack is false, as it is for one item. */
export function isTruthy(value: unknown): boolean {
  return typeof value === 'object' ? value !== null && !LACKING.has(value) : Boolean(value);
}

/** `target.key`: an own key, or on a list the list of its items' members. */
function readMember(target: unknown, key: string): unknown {
  if (isList(target)) {
    if (key === 'length') return target.length;
    const members = target.flatMap((item) => membersOf(item, key));
    if (members.length === 0) LACKING.add(members);
    return members;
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
  // A lone element is a list of one, unless it is a map with such keys.
  const isOnlyItem =
    isObject(target) &&
    (key === 0 || key === -1) &&
    !Object.keys(target).some((own) => /^\d+$/.test(own));
  return isOnlyItem ? target : ownValue(target, name);
}

/** Reads a fixed chain of keys from the item. */
export function itemMembers(keys: readonly string[]): (item: unknown) => unknown {
  const [first, second] = keys;
  if (keys.length === 1) return (item) => readMember(item, first);
  if (keys.length === 2) return (item) => readMember(readMember(item, first), second);
  return (item) => keys.reduce(readMember, item);
}

/** As `itemMembers`, where a last `#text` is an element's whole text. */
export function membersIn(keys: readonly string[], use?: 'own'): Evaluate {
  const last = keys.at(-1);
  if (last !== TEXT_KEY && last !== 'length') return itemMembers(keys);
  const readHolder = itemMembers(keys.slice(0, -1));
  if (last === TEXT_KEY)
    return (item, scope) => readMember(scope.textOf(readHolder(item), use), last);
  const tally = new Tally();
  return (item, scope) => {
    const holder = readHolder(item);
    // An element may have a child of this name.
    if (!hasKey(holder, last)) noteLoneElement(tally, holder, scope);
    return readMember(holder, last);
  };
}
