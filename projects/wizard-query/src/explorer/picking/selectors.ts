import { ɵrootOf, type ɵElement, type ɵPlace } from 'wizard-query/core';
import { areAlike, classesOf, isHeaderRow, isSturdy, lineOf, siblingsLike } from './cards';

const NEAREST_ANCESTORS = 6;
const CLASSES_TRIED = 3;
const SAMPLED_CARDS = 20;
const PLAIN_LABEL = /^[\p{L}\p{N} .:%/-]{1,40}$/u;
const NAMING_ATTRIBUTES = ['itemprop', 'data-testid', 'name', 'property', 'rel'];

function tagOf({ name }: ɵElement): string {
  return name.replace(/[^\w-]/g, '\\$&');
}

/** The ways to name an element by itself, the sturdiest first and its bare tag last. */
function namesOf(element: ɵElement, withId: boolean): string[] {
  const [tag, id] = [tagOf(element), element.attribute('id') ?? ''];
  const byAttribute = NAMING_ATTRIBUTES.flatMap((name) => {
    const value = element.attribute(name) ?? '';
    return /^[a-z][\w:-]*$/i.test(value) ? `${tag}[${name}="${value}"]` : [];
  });
  const byClass = classesOf(element)
    .slice(0, CLASSES_TRIED)
    .map((name) => `${tag}.${name}`);
  return [...(withId && isSturdy(id) ? [`#${id}`] : []), ...byAttribute, ...byClass, tag];
}

function positionOf(element: ɵElement): string {
  const namesakes = element.parent?.children.filter(({ name }) => name === element.name) ?? [];
  const tag = tagOf(element);
  return namesakes.length > 1 ? `${tag}:nth-of-type(${namesakes.indexOf(element) + 1})` : tag;
}

/** Whether two elements stand in the same setting: alike, in parents that are alike, and so on up. */
function areAkin(one: ɵElement | undefined, other: ɵElement | undefined): boolean {
  if (one === other) return true;
  return Boolean(one && other && areAlike(one, other) && areAkin(one.parent, other.parent));
}

/** Writes short selectors for the elements of one document, and tries each on it. */
export class Selectors {
  private readonly root: ɵPlace;

  constructor(place: ɵPlace) {
    this.root = ɵrootOf(place);
  }

  matches(context: ɵElement, selector: string): ɵElement[] {
    const places = this.root.markup?.select([this.placeOf(context)], selector) ?? [];
    return places.map(({ element }) => (element as ɵElement | undefined) ?? context);
  }

  textOf(element: ɵElement): string {
    const text = this.root.markup?.textOf(element.value, this.placeOf(element));
    return typeof text === 'string' ? text : '';
  }

  /** For an element and all that are like it. */
  forAll(element: ɵElement, context: ɵElement): string {
    const siblings = siblingsLike(element);
    const skipsHeader = element.parent?.children.some(isHeaderRow) ? ':has(> td)' : '';
    const fits = (selector: string): boolean => {
      const found = this.matches(context, selector);
      const all = new Set(found);
      // A class of its own says that two are of one kind, wherever they stand.
      const isNamed = /^[\w-]+[.[]\S+$/.test(selector);
      return (
        siblings.every((sibling) => all.has(sibling)) &&
        found.every(
          (other) =>
            areAkin(other, element) ||
            (isNamed && other.firstChild?.name === element.firstChild?.name),
        )
      );
    };
    const { parent } = element;
    const own = namesOf(element, false).find((name) => {
      const all = new Set(this.matches(parent ?? context, `> ${name}`));
      return siblings.every((sibling) => all.has(sibling));
    });
    return (
      this.candidates(element, context, false)
        .map((text) => text + skipsHeader)
        .find(fits) ??
      `${parent && parent !== context ? this.forOne(parent, context) : ''} > ${own ?? tagOf(element)}${skipsHeader}`.trim()
    );
  }

  /** For one element, and for its counterpart in each card like `context`. */
  forOne(element: ɵElement, context: ɵElement): string {
    const isInCard = context.parent !== undefined;
    const cards = isInCard ? siblingsLike(context).slice(0, SAMPLED_CARDS) : [];
    const counts = (selector: string): number[] =>
      cards.map((card) => this.matches(card, selector).length);
    const fits = (selector: string): boolean => {
      const found = this.matches(context, selector);
      return found.length === 1 && found[0] === element && counts(selector).every((n) => n <= 1);
    };
    // Of its own names, the one that most cards have is no mere state, as `sold-out` is.
    const reach = (selector: string): number => counts(selector).filter(Boolean).length;
    const own = namesOf(element, !isInCard).slice(0, -1).filter(fits);
    const best = own.sort((a, b) => reach(b) - reach(a)).at(0);
    const others = [...this.byLabel(element), ...this.candidates(element, context, !isInCard)];
    const { parent } = element;
    return (
      best ??
      others.find(fits) ??
      `${parent && parent !== context ? this.forOne(parent, context) : ''} > ${positionOf(element)}`.trim()
    );
  }

  /** A selector that matches the same as `selector`, but not this card, nor others of its own kind. */
  excluding(selector: string, card: ɵElement, context: ɵElement): string {
    const base = /^[^,]*$|^:is\(/.test(selector) ? selector : `:is(${selector})`;
    const count = this.matches(context, selector).length;
    const marks = [
      ...classesOf(card).map((name) => `.${name}`),
      ...lineOf(card, context)
        .slice(1)
        .flatMap((above) => namesOf(above, true).map((name) => `${name} *`)),
    ];
    const keepsMost = (narrowed: string): boolean =>
      this.matches(context, narrowed).length >= count / 2;
    return (
      marks.map((mark) => `${base}:not(${mark})`).find(keepsMost) ??
      `${base}:not(${this.forOne(card, lineOf(card).at(-1) ?? card).replace(/^> /, '')})`
    );
  }

  /** The text of the `th` or `dt` that says what an element is. */
  labelOf({ name, previous }: ɵElement): string | undefined {
    const isLabelled = previous && ['th td', 'dt dd'].includes(`${previous.name} ${name}`);
    return isLabelled ? this.textOf(previous) : undefined;
  }

  private byLabel(element: ɵElement): string[] {
    const label = this.labelOf(element) ?? '';
    return element.previous && PLAIN_LABEL.test(label)
      ? [`${element.previous.name}:contains("${label}") + ${element.name}`]
      : [];
  }

  private candidates(element: ɵElement, context: ɵElement, withId: boolean): string[] {
    const own = namesOf(element, withId);
    const above = lineOf(element, context).slice(1, NEAREST_ANCESTORS + 1);
    const inside = above.flatMap((ancestor, distance) =>
      namesOf(ancestor, context.parent === undefined)
        .filter((name) => distance === 0 || !/^(?:div|span|tbody)$/.test(name))
        .flatMap((name) => own.map((last) => `${name}${distance === 0 ? ' > ' : ' '}${last}`)),
    );
    return [
      ...own,
      ...(element.parent === context ? own.map((name) => `> ${name}`) : []),
      ...inside,
    ];
  }

  private placeOf(element: ɵElement): ɵPlace {
    return { value: element.value, parent: this.root, element };
  }
}
