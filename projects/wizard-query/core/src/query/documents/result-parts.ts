import { isList, setOwn, type JsonObject } from '../../objects';
import { childOf, locate, partAt, type Location, type Place } from '../../place';
import type { ValueSource } from '../spec/query';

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

export function sourceOf(answer: Place, location: Readonly<Location>): ValueSource | undefined {
  const { url, location: origin } = locate(partAt(answer, location) ?? NULL_ANSWER);
  return url === undefined ? undefined : { url, location: origin };
}
