import { ɵrootOf, type ɵElement, type ɵPlace } from 'wizard-query/core';
import {
  areAlike,
  classesOf,
  isHeaderRow,
  isSturdy,
  lineOf,
  siblingsLike,
  siblingsUpTo,
} from './cards';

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

function stepsAlong(siblings: readonly ɵElement[]): string {
  return siblings.map((sibling) => `+ ${tagOf(sibling)}`).join(' ');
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
    try {
      const places = this.root.markup?.select([this.placeOf(context)], selector) ?? [];
      return places.map(({ element }) => (element as ɵElement | undefined) ?? context);
    } catch {
      // It may be the user's, and half typed. The run reports it.
      return [];
    }
  }

  textOf(element: ɵElement): string {
    const text = this.root.markup?.textOf(element.value, this.placeOf(element));
    return typeof text === 'string' ? text : '';
  }

  /** For an element and all that are like it. */
  forAll(element: ɵElement, context: ɵElement): string {
    const run = siblingsUpTo(element, context);
    if (run.length > 0) return `${stepsAlong(run)} ${this.forAll(element, run[run.length - 1])}`;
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
    const run = siblingsUpTo(element, context);
    const beside = run.at(-1);
    if (beside)
      return stepsAlong(run) + (beside === element ? '' : ` ${this.forOne(element, beside)}`);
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
    const others = [
      ...this.byLabel(element, context),
      ...this.candidates(element, context, !isInCard),
    ];
    return best ?? others.find(fits) ?? this.byPosition(element, context, counts);
  }

  private byPosition(
    element: ɵElement,
    context: ɵElement,
    counts: (selector: string) => number[],
  ): string {
    const { parent, name } = element;
    const within = `${parent && parent !== context ? this.forOne(parent, context) : ''} >`.trim();
    const namesakes = parent?.children.filter((other) => other.name === name) ?? [];
    if (namesakes.length < 2) return `${within} ${tagOf(element)}`;
    const position = namesakes.indexOf(element);
    const selector = `${within} ${tagOf(element)}:nth-of-type(${position + 1})`;
    // In a card with one fewer, a neighbour would take its place. An empty cell is better than that.
    const varies =
      name !== 'td' &&
      counts(`${within} ${tagOf(element)}`).some((n) => n > 0 && n < namesakes.length);
    return varies ? `${selector}:nth-last-of-type(${namesakes.length - position})` : selector;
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

  /** The text before an element that says what it is. Where each row has its own, that is data. */
  labelOf({ name, previous, parent }: ɵElement, row?: ɵElement): string | undefined {
    if (
      !previous ||
      (row?.parent && (row === previous || (row === parent && /^(?:tr|dl|li)$/.test(row.name))))
    )
      return undefined;
    const text = this.textOf(previous);
    const isLabel =
      ['th td', 'dt dd'].includes(`${previous.name} ${name}`) || /^.{1,40}:$/.test(text);
    return isLabel ? text : undefined;
  }

  private byLabel(element: ɵElement, context: ɵElement): string[] {
    const label = this.labelOf(element, context) ?? '';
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
