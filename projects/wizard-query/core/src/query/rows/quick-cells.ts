import type { JsonObject } from '../../objects';
import { Tally } from '../../path/doubts';
import { readBoolean } from '../../values/read-boolean';
import { readDate } from '../../values/read-date';
import { readNumber } from '../../values/read-number';
import { released } from '../documents/links';
import type { Leg } from '../plan/plan-route';
import type { Column } from '../plan/table';
import { plainKeysOf } from './cells';
import { readKeys, startOf, type Item } from './items';
import type { Making } from './row-maker';

// Each of these gives `undefined` where the usual way has to decide, or has something to say.

type Convert = (value: string | number | boolean) => unknown;
export type ReadRecord = (record: unknown) => unknown;

const EXACT_DIGITS = 15;
const POWERS = Array.from({ length: EXACT_DIGITS + 1 }, (_, exponent) => Number(`1e${exponent}`));
const PLAIN_DATE =
  /^\d{4}-(?:0[1-9]|1[0-2])-(?:0[1-9]|1\d|2[0-8])(?:[T ](?:[01]\d|2[0-3]):[0-5]\d:[0-5]\d(?:\.\d{3})?Z?)?$/;
const { hasOwnProperty } = Object.prototype as { hasOwnProperty: (key: string) => boolean };

/** Digits with a sign and a mark. So few of them, divided by a power of ten, round as their text does. */
function plainNumber(text: string, mark: number): number | undefined {
  const start = text.charCodeAt(0) === 0x2d ? 1 : 0;
  const { length } = text;
  if (length === start || length - start > EXACT_DIGITS) return undefined;
  let [digits, decimals] = [0, 0];
  for (let i = start; i < length; i++) {
    const code = text.charCodeAt(i);
    if (code >= 0x30 && code <= 0x39) digits = digits * 10 + code - 0x30;
    else if (code === mark && decimals === 0 && i > start && i < length - 1)
      decimals = length - 1 - i;
    else return undefined;
  }
  const number = decimals === 0 ? digits : digits / POWERS[decimals];
  return start === 0 ? number : 0 - number;
}

function plainDate(text: string): string | undefined {
  if (!PLAIN_DATE.test(text)) return undefined;
  if (text.length === 10) return `${text}T00:00:00.000Z`;
  return `${text.slice(0, 10)}T${text.slice(11, 19)}${text.length > 20 ? text.slice(19, 23) : '.000'}Z`;
}

/** A column's `as`, for values that it can read without a doubt. */
export function converterOf(column: Column, { bindings }: Item): Convert | undefined {
  const { as, how } = column;
  if (as === 'text') return String;
  if (as === 'boolean') return (value) => readBoolean(String(value));
  if (how === 'milliseconds')
    return (value) => (String(value).length === 10 ? undefined : readDate(String(value), how));
  if (as === 'date') return (value) => plainDate(String(value)) ?? readDate(String(value), how);
  if (as !== 'number') return as && (() => undefined);
  const tally = bindings.derive(column, Tally, () => new Tally());
  const mark = how === ',' ? ',' : '.';
  const code = mark.charCodeAt(0);
  return (value) => {
    if (typeof value === 'boolean') return undefined;
    const number =
      typeof value === 'number'
        ? value
        : (plainNumber(value, code) ?? (/[(（]/.test(value) ? undefined : readNumber(value, mark)));
    if (number !== undefined) tally.usual++;
    return number;
  };
}

function keysReader(keys: readonly string[] | undefined): ReadRecord | undefined {
  if (keys?.length !== 1) return keys && ((record) => readKeys(record, keys));
  const [key] = keys;
  // A list has these too.
  if (key === 'length' || /^\d/.test(key)) return (record) => readKeys(record, keys);
  return (record) =>
    typeof record === 'object' && record !== null && hasOwnProperty.call(record, key)
      ? (record as JsonObject)[key]
      : readKeys(record, keys);
}

/** What stands above is the same for all the items. */
function aboveReader(column: Column, first: Item): ReadRecord | undefined {
  const keys = plainKeysOf(column, true);
  const start = startOf(column.legs[0], first);
  const value =
    keys && !start.markup?.needsPlaces && !start.place?.parts && readKeys(start.value, keys);
  if (!value || typeof value === 'object') return undefined;
  const own = released(value, start.home);
  return () => own;
}

function keysOf(legs: readonly Leg[]): readonly string[] | undefined {
  return legs.length === 1 && legs[0].up === 0 ? legs[0].program.keys : undefined;
}

/** The value of a column in a record, for all items of one level and page. `first` is one of them. */
export function readerOf(column: Column, first: Item, making: Making): ReadRecord | undefined {
  const [{ match } = {}, ...path] = column.legs as Partial<Leg>[];
  if (first.markup?.needsPlaces || first.isAbsent) return undefined;
  if (!match && column.legs[0]?.up) return aboveReader(column, first);
  if (!match) return keysReader(plainKeysOf(column));
  const { report } = making.context.navigator;
  const [index, ...others] = making.cells.matcher.atHand(match, first) ?? [];
  const read = keysReader(column.isList || column.table ? undefined : keysOf(path as Leg[]));
  const readers = match.keys.flatMap(({ onItem }) => keysReader(keysOf(onItem)) ?? []);
  const isQuick = index?.isPlain && others.length === 0 && readers.length === match.keys.length;
  if (!isQuick || !read || !report.isCleared(match)) return undefined;
  const cellFor = (values: unknown[]): unknown => {
    if (values.some((value) => value === undefined || (value && typeof value === 'object')))
      return undefined;
    const found = index.find(values);
    if (found.length === 0) return null;
    return found.length === 1 ? read(index.records[found[0]]) : undefined;
  };
  if (readers.length > 1) return (record) => cellFor(readers.map((each) => each(record)));
  const [readKey] = readers;
  const known = first.bindings.derive(index, column, () => new Map<unknown, unknown>());
  return (record) => {
    const value = readKey(record);
    let cell = known.get(value);
    if (cell !== undefined) return cell;
    cell = cellFor([value]);
    // What has no record is not kept, since there may be any number of those.
    if (cell !== undefined && cell !== null) known.set(value, cell);
    return cell;
  };
}
