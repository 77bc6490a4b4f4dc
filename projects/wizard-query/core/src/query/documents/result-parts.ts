import { WizardQueryError, messageOf } from '../../error';
import { isList, setOwn, type JsonObject } from '../../objects';
import { childOf, computedFrom, keyedPlace, locate, type Location, type Place } from '../../place';
import { rootOf } from './links';
import type { Query, ValueSource } from '../spec/query';

// A part of the result is a `Place`: its value, and enough to tell where it came from.

export const NULL_ANSWER: Place = { value: null };

export function listAnswer(parts: Place[], origin?: Place): Place {
  return { value: parts.map(({ value }) => value), parts, parent: origin };
}

export function objectAnswer(
  entries: readonly (readonly [string, Place])[],
  origin?: Place,
): Place {
  const value: JsonObject = {};
  for (const [key, part] of entries) setOwn(value, key, part.value);
  return { value, parts: Object.fromEntries(entries), parent: origin };
}

/** The items of an answer, with a lone value as a list of one. */
export function itemsOf(answer: Place): Place[] {
  return isList(answer.value) ? answer.value.map((item, i) => childOf(answer, i, item)) : [answer];
}

/** The part of an answer at a location in its value. */
export function partAt(answer: Place, location: Readonly<Location>): Place | undefined {
  let place = answer;
  for (const key of location) {
    const { value } = place;
    if (typeof value !== 'object' || value === null || !Object.hasOwn(value, key)) return undefined;
    place = childOf(place, isList(value) ? Number(key) : String(key), (value as JsonObject)[key]);
  }
  return place;
}

export function sourceOf(answer: Place, location: Readonly<Location>): ValueSource | undefined {
  const { url, location: origin } = locate(partAt(answer, location) ?? NULL_ANSWER);
  return url === undefined ? undefined : { url, location: origin };
}

/** Calls a handler for each selected value, in order. A lone value that it drops leaves an empty list. */
export async function applyHandler(
  handler: NonNullable<Query['handler']>,
  selected: Place,
  path: string,
): Promise<Place> {
  const kept: Place[] = [];
  for (const place of itemsOf(selected)) {
    const root = rootOf(place);
    const keyed = keyedPlace(place);
    const source = { url: root.url, location: locate(place).location };
    try {
      let value = handler(
        (keyed?.parent ?? root).value,
        String(keyed?.key ?? ''),
        place.value,
        source,
      );
      if (typeof (value as Partial<PromiseLike<unknown>> | null | undefined)?.then === 'function')
        value = await value;
      if (value !== undefined)
        kept.push(value === place.value ? place : computedFrom(place, value));
    } catch (cause) {
      const message = `The handler threw on a value of "${path}" in ${root.url}: ${messageOf(cause)}`;
      throw new WizardQueryError('handler', message, { url: root.url, path, cause });
    }
  }
  return isList(selected.value) || kept.length === 0 ? listAnswer(kept, selected) : kept[0];
}
