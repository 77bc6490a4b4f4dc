import { hasKey, isList, isObject } from '../../objects';
import { Bindings } from '../../path/bindings';
import { selectExplained, type Explained } from '../../path/explain';
import { maskQuoted } from '../../path/scanner';
import type { Source } from '../../path/scope';
import { Selection } from '../../path/selection';
import { topOf, type Place } from '../../place';
import { rootOf } from '../documents/root-place';
import type { Navigator } from '../documents/navigator';
import type { Observer } from '../documents/observer';
import type { Page, Visit } from '../documents/page';
import type { Pager } from '../paging/pager';
import type { FetchPlan } from '../plan/plan-fetch';
import type { Leg } from '../plan/plan-route';

/** What a route runs on: a page, or what a level selected. */
export interface Item extends Source {
  /** Its own place if places are tracked, else that of its page. Links resolve against it. */
  readonly home: Place;
  readonly bindings: Bindings;
  /** What `^` means. */
  readonly up?: Item;
  /** It stands in for what an optional level did not find. */
  readonly isAbsent?: boolean;
  /** While an optional level runs on it: whether that has found anything. */
  readonly below?: { hasItems: boolean };
}

/** What all the work on one query's rows shares. */
export interface RowsContext {
  readonly navigator: Navigator;
  readonly observer: Observer;
  /** Whether places are tracked in every document. In markup they always are. */
  readonly tracksPlaces: boolean;
  /** Loaded only for a query that pages. */
  readonly Pager: typeof Pager | undefined;
}

export function pageItem(
  page: Page,
  bindings: Bindings,
  up: Item | undefined,
  { tracksPlaces }: RowsContext,
): Item {
  const { value, rootName, markup, place: home, wordsAreKeys } = page;
  return {
    value,
    root: value,
    rootName,
    markup,
    home,
    place: tracksPlaces || markup || home.parts ? home : undefined,
    bindings,
    up,
    wordsAreKeys,
  };
}

/** What one leg selected. */
export interface Selected extends Explained {
  /** The item that it started from, with what the leg saved. */
  readonly from: Item;
  readonly url: string;
}

export function startOf({ up }: Pick<Leg, 'up'>, item: Item): Item {
  let start = item;
  for (let levels = up; levels > 0; levels--) start = start.up ?? start;
  return start;
}

/** Whether a leg reads or fills a saved list, which differs from row to row. */
export function dependsOnSaved({ program: { facts }, vars }: Leg): boolean {
  if (!facts) return false;
  const { saves, searches, variables } = facts;
  return (
    saves.size + searches.size > 0 ||
    [...variables.keys()].some((name) => !Object.hasOwn(vars, name))
  );
}

/** Runs a leg on an item, or on the pages of one list. */
export function runLeg(
  leg: Leg,
  items: readonly Item[],
  visit: Visit,
  { navigator, observer }: RowsContext,
): Selected {
  const { program, vars } = leg;
  const starts = leg.up > 0 ? [startOf(leg, items[0])] : items;
  const isPaged = starts.length > 1;
  let { bindings } = items[0];
  // What a route saves is for its own later paths, and the levels below it.
  if (bindings.vars !== vars || program.facts?.saves.size) bindings = new Bindings(vars, bindings);
  const sources = isPaged ? starts.map((page) => ({ ...page, place: page.home })) : starts;
  const select = (): Explained => selectExplained(program, sources, bindings, isPaged);
  // What stands above is the same for all its rows.
  const explained =
    leg.up > 0 && !dependsOnSaved(leg) ? bindings.derive(starts[0], leg, select) : select();
  const { url } = rootOf(starts[0].home);
  navigator.report.noteUnread(program, url, explained.notes, visit);
  observer.onLeg?.(leg.address, starts[0], explained.selection);
  // Named one by one, since a spread here costs more than most paths.
  return {
    selection: explained.selection,
    miss: explained.miss,
    notes: explained.notes,
    url,
    from: bindings === starts[0].bindings ? starts[0] : { ...starts[0], bindings },
  };
}

/** The selected values as items. A list is spread one level deep, and a lone `null` is none. */
export function itemsIn({ selection }: Selected, { program }: Leg): Selection {
  const { values } = selection;
  // JSONPath gives a list of nodes, also where it names just one.
  const namesOne =
    !program.facts && values.length === 1 && !/[*?:]|\.\./.test(maskQuoted(program.scanner.text));
  if (values[0] === null && (namesOne || selection.shape === 'one')) return new Selection('items');
  return namesOne ? selection.spread() : selection.items();
}

export function itemAt(items: Selection, position: number, from: Item, up: Item | undefined): Item {
  const [value, place] = [items.values[position], items.placeAt(position)];
  const { root, rootName, bindings } = from;
  const top = place && topOf(place);
  // Over several pages, or through a `$ref`, it may be of another document.
  const markup = top ? top.markup : from.markup;
  return {
    value,
    root,
    rootName: value === root ? rootName : undefined,
    markup,
    place,
    home: place ?? from.home,
    wordsAreKeys: true,
    bindings,
    up,
  };
}

/** What a leg selected, with each element as its text. */
export function textsIn(selected: Selected, leg: Leg): unknown[] {
  const found = itemsIn(selected, leg);
  return found.values.map((value, i) => {
    const { markup, place } = itemAt(found, i, selected.from, undefined);
    return markup ? markup.textOf(value, place) : value;
  });
}

/** The links that a leg selected, out of any lists. */
export function linksIn({ selection, from }: Selected): Place[] {
  let links = selection.items();
  while (links.values.some(isList)) links = links.spread();
  return links.values.flatMap((value, i) =>
    value === null || value === '' ? [] : (links.placeAt(i) ?? { value, parent: from.home }),
  );
}

/** Whether a list that a key holds is an element that repeats, rather than one value. */
export function isRepeatedElement({ parent, key, value }: Place): boolean {
  if (!isList(value) || typeof key !== 'string' || !parent) return false;
  const { document, markup } = rootOf(parent);
  return (
    document.rootName !== undefined || typeof markup?.textOf(parent.value, parent) === 'string'
  );
}

/** The value of a field of plain keys, if they lead through objects; else `undefined`. */
export function readKeys(start: unknown, keys: readonly string[]): unknown {
  let value = start;
  for (const key of keys) {
    if (!hasKey(value, key)) return isObject(value) || value === null ? null : undefined;
    value = value[key];
  }
  return value;
}

/** A first page and all that follow it. `leg` is what runs on them. */
export async function pagesFrom(
  first: Page,
  fetching: FetchPlan,
  leg: Leg | undefined,
  visit: Visit,
  { navigator, Pager }: RowsContext,
): Promise<Page[]> {
  if (!Pager || !fetching.paging || !leg) return [first];
  const pager = new Pager(navigator, fetching, [[leg.program]], first, visit);
  const pages: (Page | undefined)[] = [];
  for (let turn; (turn = pager.take());) pages.push(await turn.open());
  return pages.filter((page) => page !== undefined);
}

/** Where a table's rows go, and how they are asked for. */
export interface Flow {
  readonly visit: Visit;
  /** What the table's first level runs on, or the item of the row that holds it. */
  readonly origin: Item;
  readonly isOutermost: boolean;
  /** A limit or a reader may want only the first rows. */
  readonly isCut: boolean;
  readonly failsFast: boolean;
}
