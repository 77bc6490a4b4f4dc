import { WizardQueryError, messageOf } from '../../error';
import { isList } from '../../objects';
import { computedFrom, keyedPlace, locate, type Place } from '../../place';
import { rootOf } from '../documents/root-place';
import { itemsOf, listAnswer } from '../documents/result-parts';
import type { Query } from '../spec/query';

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
