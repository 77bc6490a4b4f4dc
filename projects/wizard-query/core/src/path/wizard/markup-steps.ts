import { invalidQuery } from '../../check-fields';
import { TEXT_KEY } from '../../document';
import { isList, ownValue } from '../../objects';
import { childOf, type Markup, type Place } from '../../place';
import { type Scope } from '../scope';
import { Selection, type Step } from '../selection';
import { byPlace } from './place-steps';

/** For each run, where `*` or `..` found each value. */
export type Ranks = WeakMap<Scope, Map<Place, number>>;

function selectionOf(places: Place[], shape: 'items' | 'groups' = 'items'): Selection {
  return new Selection(
    shape,
    places.map(({ value }) => value),
    places,
  );
}

/**
 * `*` or `..key` in document order, and on data without one `otherwise`. With `ranks`, what one
 * parent holds stays together for an index to pick from, until `backInOrder`.
 */
export function inOrder(
  matches: (key: string) => boolean,
  anyDepth: boolean,
  otherwise: Step,
  ranks?: Ranks,
): Step {
  return (input, scope) => {
    ranks?.delete(scope);
    if (!(scope.source.markup ?? scope.source.isMixed) || scope.source.keepsLists)
      return otherwise(input, scope);
    const { places: starts } = input.items();
    if (starts.length === 0 || !starts.every((place) => scope.markupAt(place)))
      return otherwise(input, scope);
    const found: Place[] = [];
    for (const place of starts) {
      const before = found.length;
      scope.markupAt(place)?.collect(place, matches, anyDepth, found);
      // Descents in a row multiply what they select.
      scope.spend(found.length - before);
    }
    if (!ranks) return selectionOf(found);
    ranks.set(scope, new Map(found.map((place, rank) => [place, rank])));
    const groups = new Map<unknown, Place>();
    for (const place of found) {
      const list = typeof place.key === 'number' ? place.parent : undefined;
      // With its items' own places, by which they are ranked.
      const group = list && (groups.get(list.value) ?? { ...list, parts: [] });
      if (group) (group.parts as Place[])[place.key as number] = place;
      groups.set(list ? list.value : place, group ?? place);
    }
    return selectionOf([...groups.values()], 'groups');
  };
}

export function backInOrder(step: Step, ranks: Ranks): Step {
  return (input, scope) => {
    const output = step(input, scope);
    const known = ranks.get(scope);
    if (!known) return output;
    const rankOf = (place: Place | undefined): number =>
      place ? (known.get(place) ?? rankOf(place.parent)) : 0;
    return selectionOf([...output.items().places].sort((a, b) => rankOf(a) - rankOf(b)));
  };
}

/** The step `#text`: on an element its whole text, whether or not the tree has that key. */
export function textStep(byKey: Step): Step {
  return (input, scope) => {
    if (!(scope.source.markup ?? scope.source.isMixed) || scope.source.keepsLists)
      return byKey(input, scope);
    const toText = (value: unknown, place: Place | undefined): Place => {
      if (isList(value)) {
        const parts = value.map((item, i) => toText(item, place && childOf(place, i, item)));
        return { value: parts.map((part) => part.value), parts, parent: place };
      }
      const text = scope.markupAt(place)?.textOf(value, place) ?? value;
      const isInTree = text === value || text === ownValue(value, TEXT_KEY);
      return isInTree ? (place ?? { value }) : { value: text, parent: place };
    };
    const texts = input.values.map((value, i) => toText(value, input.placeAt(i)));
    const places = input.places.length > 0 ? texts : [];
    return byKey(
      new Selection(
        input.shape,
        texts.map(({ value }) => value),
        places,
      ),
      scope,
    );
  };
}

/** A step with a CSS selector. With `firstIsEnough`, the next step picks the first match. */
export function selectorStepOf(
  { type, selector }: { type: 'css' | 'before' | 'closest'; selector: string },
  check: () => void,
  firstIsEnough = false,
): Step {
  const refusal = (): Error =>
    invalidQuery(
      `[${type}: ${selector}] needs XML or HTML elements, but the value here is no markup. Pass the parsed document, not its data, and name a key that holds markup as text in markupIn.`,
    );
  const step: Step =
    type === 'css'
      ? (input, scope) => {
          const found = byMarkup(input.items(), scope).flatMap(([markup, places]) => {
            const answer = markup?.select(places, selector, firstIsEnough);
            if (answer) return answer;
            throw refusal();
          });
          scope.spend(found.length);
          return selectionOf(found).asList(scope.source.place);
        }
      : byPlace((place, scope) => {
          const markup = scope.markupAt(place);
          if (markup) return markup.nearest(place, selector, type);
          throw refusal();
        });
  let isChecked = false;
  return (input, scope) => {
    // The path may have been compiled before any markup, and with it the selectors' parser, was there.
    if (!isChecked) check();
    isChecked = scope.source.markup !== undefined;
    return step(input, scope);
  };
}

/** The places of some items, by the markup of their documents. */
function byMarkup(items: Selection, scope: Scope): [Markup | undefined, Place[]][] {
  const groups = new Map<Markup | undefined, Place[]>();
  items.values.forEach((value, i) => {
    const place = items.placeAt(i) ?? { value };
    const markup = scope.markupAt(items.placeAt(i));
    if (value !== null && !groups.get(markup)?.push(place)) groups.set(markup, [place]);
  });
  return [...groups];
}
