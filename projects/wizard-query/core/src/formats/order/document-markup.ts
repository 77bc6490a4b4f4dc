import { TEXT_KEY, selectorSyntax } from '../../document';
import { limitError, type Limits } from '../../limits';
import { hasKey, isList, isObject, ownValue, setOwn, toList, type JsonObject } from '../../objects';
import { childOf, lineageOf, type Markup, type Place, type TextUse } from '../../place';
import { tryUrl } from '../../try-url';
import { columnNames } from '../../values/column-names';
import { KeyOrder } from '../markup/key-order';
import { FREE_REPEATS, type Islands, type Recording } from '../markup/recording';
import type { Tree } from '../reading';
import { checkSelector, compileSelector, type Finder } from './css';
import type { Element, Outline } from './elements';
import { OrderedSearch } from './in-order';
import { Locator } from './locator';
import { NEAREST } from './nearest';
import { gridOf, headerOf } from './tables';
import { hasOnlyPlainChildren, textFor } from './text-uses';
import { escapeText, innerMarkup, wholeText } from './whole-text';

// The explorer keeps a document while selector after selector is typed.
const KEPT_SELECTORS = 64;

export function withMarkup(recording: Recording, limits: Required<Limits>): Tree {
  const { data, rootName, islands = new Map() as Islands } = recording;
  return { data, rootName, markup: new DocumentMarkup(recording, islands, limits) };
}

export class DocumentMarkup implements Markup {
  readonly needsPlaces: boolean;
  private readonly order: KeyOrder;
  private readonly locator: Locator;
  private readonly finders = new Map<string, Finder>();
  /** All that a selector matches, so that `nearest` searches a document once. */
  private readonly matches = new WeakMap<Finder, Map<Outline, Element[]>>();
  /** The characters that whole texts, or one table, may come to. */
  private readonly allowance: number;
  private readonly spendOnText: (characters: number) => void;

  constructor(
    private readonly main: Recording | undefined,
    islands: Islands,
    private readonly limits: Required<Limits>,
  ) {
    const recordings = [
      main ?? [],
      [...(main?.embedded?.values() ?? [])],
      ...[...islands.values()].map((byKey) => [...byKey.values()]),
    ].flat();
    this.order = main?.order ?? new KeyOrder();
    for (const { order } of recordings) if (order !== this.order) this.order.include(order);
    this.needsPlaces = recordings.some(({ hasXhtml }) => hasXhtml);
    this.allowance = recordings.reduce((sum, { size }) => sum + FREE_REPEATS * size, limits.growth);
    this.spendOnText = this.budget();
    this.locator = new Locator(main, islands);
    selectorSyntax.check = checkSelector;
  }

  textOf(value: unknown, place?: Place, use?: TextUse): unknown {
    if (isList(value))
      return value.map((item, i) => this.textOf(item, place && childOf(place, i, item), use));
    const isFigure = use !== undefined && use !== 'own' && use !== 'compared';
    if (!isObject(value)) {
      // A table's cell is text, but has its element.
      if (!this.needsPlaces && !(isFigure && place?.element)) return value;
    } else if (hasKey(value, TEXT_KEY)) {
      if (!this.needsPlaces && (!isFigure || hasOnlyPlainChildren(value))) return value[TEXT_KEY];
    }
    const element = this.find(value, place);
    if (!element) return value;
    const { wholeText: whole, markedText: marked } = this;
    return use ? textFor(use, element, value, { whole, marked }) : whole(element);
  }

  elementAt(place: Place): Element | undefined {
    return this.locator.elementAt(place);
  }

  innerOf(value: unknown, place?: Place): string | undefined {
    const element = this.find(value, place);
    if (element) return innerMarkup(element);
    return typeof value === 'string' ? escapeText(value, this.main?.isHtml ?? true) : undefined;
  }

  collect(
    place: Place,
    matches: (key: string) => boolean,
    anyDepth: boolean,
    found: Place[],
  ): void {
    new OrderedSearch(place, this.order, matches, anyDepth, found).search(place.value);
  }

  select(places: readonly Place[], selector: string, firstIsEnough = false): Place[] | undefined {
    const groups = new Map<Outline, { contexts: Element[]; place: Place }>();
    for (const place of places) {
      const element = this.locator.elementAt(place);
      if (element) {
        const group = groups.get(element.outline) ?? { contexts: [], place };
        groups.set(element.outline, group);
        group.contexts.push(element);
      } else if (place.value !== null && place.value !== '') {
        return undefined;
      }
    }
    const find = this.finderOf(selector);
    return [...groups.values()].flatMap(({ contexts, place }) =>
      find(contexts, firstIsEnough).map(this.locator.placesAround(contexts[0], place)),
    );
  }

  nearest(place: Place, selector: string, side: 'before' | 'closest'): Place | undefined {
    const element = this.locator.elementAt(place);
    // An attribute or a text stands where its element does.
    if (!element) return place.parent && this.nearest(place.parent, selector, side);
    const find = this.finderOf(selector);
    const known = this.matches.get(find) ?? new Map<Outline, Element[]>();
    const matches = known.get(element.outline) ?? find([element.outline.elements[0]]);
    this.matches.set(find, known.set(element.outline, matches));
    const found = NEAREST[side](matches, element);
    return found && this.locator.placesAround(element, place)(found);
  }

  recordsAt(place: Place, warnings: Set<string>): Place[] | undefined {
    const table = this.locator.elementAt(place);
    if (table?.localName !== 'table') return undefined;
    const spend = this.budget();
    const { head, body } = gridOf(table, this.wholeText, spend, warnings);
    const rows = body.map(({ cells }) =>
      Array.from(cells, (cell) => (cell ? this.wholeText(cell) : '')),
    );
    const names = columnNames(headerOf(head, this.wholeText), rows, warnings, 'Table');
    spend(names.length * rows.length);
    const placeOf = this.locator.placesAround(table, place);
    return body.map(({ row, cells }, i) => {
      const [value, parts]: [JsonObject, Record<string, Place>] = [{}, {}];
      names.forEach((name, column) => {
        if (name === undefined) return;
        const [text, cell] = [rows[i].at(column) ?? '', cells.at(column)];
        spend(text.length);
        setOwn(value, name, text);
        // With its element, so that a selector can go on into the cell.
        setOwn(parts, name, { value: text, parent: placeOf(cell ?? row), element: cell });
      });
      return { value, parts, parent: placeOf(row), element: row };
    });
  }

  baseAt(place: Place, url: string | undefined): string | undefined {
    if (!this.main) return url;
    const bases = this.main.isHtml
      ? toList(ownValue(ownValue(this.main.data, 'head'), 'base'))
          .map((base) => ownValue(base, 'href'))
          .filter(Boolean)
          .slice(0, 1)
      : lineageOf(place).map(({ value }) => ownValue(value, 'xml:base'));
    return bases.reduce<string | undefined>(
      (base, next) =>
        typeof next === 'string' ? ((tryUrl(next, base) ?? tryUrl(next))?.href ?? base) : base,
      url,
    );
  }

  private finderOf(selector: string): Finder {
    if (this.finders.size > KEPT_SELECTORS) this.finders.clear();
    const find = this.finders.get(selector) ?? compileSelector(selector, this.wholeText);
    this.finders.set(selector, find);
    return find;
  }

  private find(value: unknown, place: Place | undefined): Element | undefined {
    const element = place ? this.locator.elementAt(place) : this.locator.elementOf(value);
    // A table's record has its row's element, but is data.
    return element?.value === value || typeof value === 'string' ? element : undefined;
  }

  private readonly wholeText = once((element) => wholeText(element, this.spendOnText));
  private readonly markedText = once((element) => wholeText(element, this.spendOnText, true));

  private budget(): (characters: number) => void {
    let left = this.allowance;
    return (characters) => {
      if ((left -= characters) < 0) throw limitError('growth', this.limits.growth);
    };
  }
}

function once(textOf: (element: Element) => string): (element: Element) => string {
  const texts = new Map<Element, string>();
  return (element) => {
    const text = texts.get(element) ?? textOf(element);
    texts.set(element, text);
    return text;
  };
}
