import { isList } from '../../objects';
import { computedFrom, locate, topOf, type Place } from '../../place';
import { toPath } from '../location';
import type { Scope } from '../scope';
import { Selection, type Step } from '../selection';
import type { PlaceName } from './syntax';

/** A step that gives one value, or nothing, for the place of each selected one. */
export function byPlace(find: (place: Place, scope: Scope) => Place | undefined): Step {
  return (input, scope) => {
    // A list is one value with a place of its own, unless it is an element that repeats.
    const [first] = input.places as [Place?];
    const isRepeated =
      isList(first?.value) && first.parent && scope.markupAt(first)?.elementAt(first.parent);
    const { shape, places } = input.shape === 'one' && !isRepeated ? input : input.items();
    const output = new Selection(shape);
    for (const place of places) {
      const found = find(place, scope);
      if (found) output.add(found.value, found);
    }
    return output;
  };
}

function keyAt(place: Place, scope: Scope): string | undefined {
  const { key, parent } = place.via ?? place;
  if (typeof key === 'string') return key;
  if (parent) return key === undefined ? key : keyAt(parent, scope);
  return (scope.markupAt(place)?.elementAt(place) as { name: string } | undefined)?.name;
}

const READERS: Record<PlaceName, (place: Place, scope: Scope) => unknown> = {
  key: keyAt,
  index(place) {
    const { key, parent } = place.via ?? place;
    if (typeof key === 'number') return key;
    return parent && key === undefined ? key : 0;
  },
  location(place) {
    const { location, exact } = locate(place);
    return exact ? toPath(location) : undefined;
  },
  source(place) {
    const { url } = topOf(place);
    return url === '' ? undefined : url;
  },
};

export function placeStep(name: PlaceName): Step {
  return byPlace((place, scope) => {
    const value = READERS[name](place, scope);
    return value === undefined ? value : computedFrom(place, value);
  });
}
