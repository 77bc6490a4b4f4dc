import { requestKey } from '../../net/wanted';
import { isList, isObject } from '../../objects';
import { Bindings } from '../../path/bindings';
import { Tally } from '../../path/doubts';
import { readAs, useOf } from '../../path/expression/read-as';
import { Scope } from '../../path/scope';
import type { Selection } from '../../path/selection';
import type { Place } from '../../place';
import { Recent } from '../../recent';
import { isNumeric } from '../../values/scalars';
import { NULL_ANSWER, listAnswer } from '../documents/result-parts';
import { released } from '../documents/links';
import { rootOf } from '../documents/root-place';
import { within, type Page, type Visit } from '../documents/page';
import type { FetchPlan } from '../plan/plan-fetch';
import { compareOrders, describeMiss, type Order } from '../documents/report';
import type { Target } from '../documents/target';
import {
  dependsOnSaved,
  isRepeatedElement,
  itemAt,
  itemsIn,
  linksIn,
  pageItem,
  pagesFrom,
  readKeys,
  runLeg,
  type Item,
  type RowsContext,
  type Selected,
} from './items';
import type { Column, TablePlan } from '../plan/table';
import { Matcher, listOf, recordsIn, type Found } from './matcher';
import { all, then, type Soon } from './work';

// In characters. An answer costs at least as much as its key and its entry.
const REMEMBERED = 2_000_000;
const SMALL_ANSWER = 2000;
const ENTRY_SIZE = 400;
// A row holds its documents until it is complete, unless a list leads it to more than this.
const MOST_HELD_LINKS = 8;

/** What a cell's route found. A cell of one value takes the first. */
type Matches = Place[] & {
  /** Where the route ended, if it found nothing. */ readonly end?: Place;
};

/** Gives the object of a hop with `fields`, on an item. */
export type ReadObject = (table: TablePlan, item: Item, visit: Visit) => Soon<Place>;

/** The keys of a column that is nothing but keys on the item itself, or with `orAbove` on any level's. */
export function plainKeysOf(
  { legs, table, isList }: Column,
  orAbove = false,
): readonly string[] | undefined {
  return legs.length === 1 && (orAbove || legs[0].up === 0) && !table && !isList
    ? legs[0].program.keys
    : undefined;
}

/** Works out the cells of the columns that are no tables. */
export class Cells {
  /** What the rest of a route gave behind a URL, so that a much-linked file is needed once. */
  private readonly answers = new Recent<{ matches: Matches; order: Order }>(REMEMBERED);
  private readonly ids = new Map<Column, number>();
  private readonly wasThere = new Map<Column, boolean>();
  readonly matcher: Matcher;

  constructor(
    private readonly context: RowsContext,
    private readonly readObject: ReadObject,
  ) {
    this.matcher = new Matcher(context, (column, item, visit) => this.read(column, item, visit));
  }

  read(column: Column, item: Item, visit: Visit): Soon<Place> {
    const { report, settings } = this.context.navigator;
    const keys = item.place || !report.isCleared(column) ? undefined : plainKeysOf(column);
    const value = keys && readKeys(item.value, keys);
    if (value !== undefined) return this.toCell(column, item, value, visit);
    return then(this.gather(column, 0, [item], item, visit), (matches) => {
      const origin = settings.trace ? item.home : undefined;
      if (column.isList) return listAnswer(matches, origin);
      return (
        matches.at(0) ?? (origin ? { value: null, parent: matches.end ?? origin } : NULL_ANSWER)
      );
    });
  }

  /** Runs the legs from `step` on. Several items are the pages of one list. */
  private gather(
    column: Column,
    step: number,
    items: Item[],
    origin: Item,
    visit: Visit,
  ): Soon<Matches> {
    const leg = column.legs.at(step);
    if (!leg) {
      this.context.navigator.report.clear(column);
      return column.table
        ? then(this.readObject(column.table, items[0], visit), (object) => [object])
        : [];
    }
    if (leg.match)
      return then(this.matcher.find(leg.match, origin, visit), (records) =>
        this.onRecords(column, records, origin, visit),
      );
    const selected = runLeg(leg, items, visit, this.context);
    const { open } = leg;
    if (!open) return this.valuesOf(column, selected, visit);

    const links = linksIn(selected);
    if (links.length === 0) this.noteEmpty(column, step, selected, visit);
    const from = { ...origin, bindings: selected.from.bindings };
    const shared = links.length > MOST_HELD_LINKS ? { ...visit, held: undefined } : visit;
    const follow = (i: number): Promise<Matches> =>
      this.follow(column, step + 1, open, links[i], from, within(shared, i));
    if (column.isList)
      return then(all(links.map((_, i): Soon<Matches> => follow(i))), (lists) => lists.flat());
    // The first match is the cell, so further links are followed only for want of one.
    const firstFrom = async (i: number): Promise<Matches> => {
      const matches = await follow(i);
      if (i + 1 === links.length) return matches;
      if (matches.length === 0) return firstFrom(i + 1);
      this.noteSeveral(column, selected.url, visit);
      return matches;
    };
    return links.length > 0 ? firstFrom(0) : this.endingAt(selected.from.home);
  }

  private onRecords(
    column: Column,
    records: Found | undefined,
    origin: Item,
    visit: Visit,
  ): Soon<Matches> {
    const { report } = this.context.navigator;
    if (!records) return [NULL_ANSWER];
    const on = (record: Item, i: number): Soon<Matches> =>
      this.gather(column, 1, [record], origin, within(visit, i));
    const stages = column.legs.at(1)?.program.stages ?? [];
    const last = stages.at(-1)?.type ?? '';
    // These would make no sense on one record.
    const takesAll =
      stages.find(({ type }) => type !== 'expression')?.whole === true ||
      (!column.isList && /^(?:first|last)$/.test(last));
    if (takesAll && (records.count > 0 || last === 'aggregate')) {
      const sum = (): Soon<Matches> => on(listOf(records, origin), 0);
      // Many rows may find the same many records.
      const [, leg] = column.legs;
      const isShared =
        last === 'aggregate' && column.legs.length === 2 && leg.up === 0 && !dependsOnSaved(leg);
      return isShared ? origin.bindings.derive(records.identity, column, sum) : sum();
    }
    if (column.isList) return then(all(recordsIn(records).map(on)), (lists) => lists.flat());
    if (records.count > 1)
      report.warn(
        `The field "${column.name}" has several matches in ${rootOf(records.at(0).home).url || 'the data'}, and took the first record. Add a key to "match", add [first] to its path if that is meant, or put its path in a list for all of them: ['…'].`,
        visit,
        column.legs[0],
      );
    return records.count > 0 ? on(records.at(0), 0) : this.endingAt(origin.home);
  }

  private async follow(
    column: Column,
    step: number,
    fetching: FetchPlan,
    link: Place,
    origin: Item,
    visit: Visit,
  ): Promise<Matches> {
    const { navigator } = this.context;
    let key: string | undefined;
    const opened = await navigator.attempt(
      fetching,
      rootOf(link).url,
      visit,
      async (): Promise<{ pages?: Page[]; matches?: Matches }> => {
        const target = navigator.requestFor(link, fetching);
        key = target && this.keyOf(column, step, target);
        const known = key === undefined ? undefined : this.answers.get(key);
        // A later row may lie beyond the limit, and its warnings with it.
        if (known && compareOrders(known.order, visit.order) <= 0)
          return { matches: known.matches };
        return { pages: target && [await navigator.open(target, fetching, visit)] };
      },
    );
    if (!opened) {
      // Its error says why the column is empty.
      navigator.report.clear(column);
      return [{ value: null, parent: navigator.settings.trace ? link : undefined }];
    }
    const first = opened.pages?.[0];
    if (first?.value === undefined || first.isBlank)
      return opened.matches ?? this.endingAt(first?.place ?? link);
    const bindings = new Bindings(fetching.vars, origin.bindings);
    const pages = fetching.paging
      ? await pagesFrom(first, fetching, column.legs[step], { ...visit, bindings }, this.context)
      : [first];
    const items = pages.map((page) => ({
      ...pageItem(page, bindings, origin, this.context),
      wordsAreKeys: typeof page.value !== 'string',
    }));
    const gather = (): Soon<Matches> => this.gather(column, step, items, origin, visit);
    const matches = items.length > 0 ? await navigator.breaks.inTurn(gather) : [];
    const size = sizeIfPlain(matches);
    if (key !== undefined && size <= SMALL_ANSWER)
      this.answers.set(key, { matches, order: visit.order }, size + key.length + ENTRY_SIZE);
    return matches;
  }

  /** Names the rest of a route behind a URL, unless that depends on the row that it was reached from. */
  private keyOf(column: Column, step: number, target: Target): string | undefined {
    const dependsOnRow = column.legs.slice(step).some((leg) => leg.up > 0 || dependsOnSaved(leg));
    if (dependsOnRow || column.table || target.home || this.context.navigator.settings.trace)
      return undefined;
    if (!this.ids.has(column)) this.ids.set(column, this.ids.size);
    return [this.ids.get(column), step, requestKey(target), target.pointer].join(' ');
  }

  private valuesOf(column: Column, selected: Selected, visit: Visit): Matches {
    const { selection, from, url } = selected;
    const step = column.legs.length - 1;
    const place = selection.placeAt(0);
    const isOneValue =
      !column.isList && selection.shape === 'one' && !(place && isRepeatedElement(place));
    const found: Selection = isOneValue
      ? selection
      : column.isList
        ? itemsIn(selected, column.legs[step])
        : selection.items();
    if (!column.isList && found.values.length > 1) this.noteSeveral(column, url, visit);
    if (found.values[0] === from.value) this.noteFilter(column, from.value, visit);
    const items = found.values
      .slice(0, column.isList ? undefined : 1)
      .map((_, i) => itemAt(found, i, from, undefined));
    const texts = items.map(({ value, place: at, markup }) =>
      markup ? markup.textOf(value, at, useOf(column.as)) : value,
    );
    if (texts.some((text) => text !== null && text !== ''))
      this.context.navigator.report.clear(column);
    else if (from.markup && this.isFlag(column, items.length > 0))
      this.context.navigator.report.clear(column);
    else this.noteEmpty(column, step, selected, visit);
    if (items.length === 0) return this.endingAt(from.home);
    return items.map((item, i) => this.toCell(column, item, texts[i], visit));
  }

  /** An empty element that some rows have and others lack, as `<skipped/>`, tells them apart. */
  private isFlag(column: Column, isThere: boolean): boolean {
    if (!this.wasThere.has(column)) this.wasThere.set(column, isThere);
    return this.wasThere.get(column) !== isThere;
  }

  /** No matches. Only a trace may hold on to their document. */
  private endingAt(end: Place): Matches {
    return this.context.navigator.settings.trace ? Object.assign([], { end }) : [];
  }

  toCell(column: Column, item: Item, text: unknown, visit: Visit): Place {
    const { report, settings } = this.context.navigator;
    let value = text;
    if (column.as) {
      const scope = new Scope({ ...item, place: item.home }, item.bindings);
      const notes = (scope.notes = new Map());
      const tally = item.bindings.derive(column, Tally, () => new Tally());
      value = readAs(column.as, text, scope, tally, column.how) ?? null;
      if (notes.size > 0) {
        const subject = `The field "${column.name}" in ${rootOf(item.home).url || 'the data'}`;
        report.noteAll(subject, column.name, notes, visit);
      }
    } else if (isObject(item.value) && isNumeric(text)) {
      this.noteFalseNumber(column, item, text, visit);
    }
    if (!settings.trace) return { value: released(value, item.home) };
    return value === item.value ? item.home : { value, parent: item.home };
  }

  /** A column without a value in any row is a warning. The furthest that its route came says why. */
  private noteEmpty(column: Column, step: number, { miss, url }: Selected, { order }: Visit): void {
    const { report } = this.context.navigator;
    if (report.isCleared(column)) return;
    const { program } = column.legs[step];
    const why = (): string => (miss ? ` ${describeMiss(program, url, miss)}` : '');
    const rank = [Infinity, -step, miss ? Number(!miss.lacksKey) : -1, ...order];
    report.warn(
      () => `${column.subject ?? `The field "${column.name}"`} is empty in every row.${why()}`,
      { order: rank },
      column,
    );
  }

  /** A condition, and so `[@.a || @.b]`, reads as a value, but is a test that keeps the item. */
  private noteFilter({ name, legs }: Column, item: unknown, visit: Visit): void {
    const { stages } = legs[legs.length - 1].program;
    if (stages.length !== 1) return;
    const [{ type, text, isCondition }] = stages;
    if (!isCondition && !(type === 'expression' && isObject(item) && text !== '[@]')) return;
    const advice = /\|\||\?\?/.test(text) ? 'For a value, write [@.a ? @.a : @.b]. ' : '';
    this.context.navigator.report.warn(
      `The field "${name}" holds a whole item, since ${text} worked as a filter. ${advice}For true and false, write { compute: '…' } on other columns, or { path: '[… ? 1 : 0]', as: 'boolean' }.`,
      visit,
    );
  }

  /** The cell is text, and whatever reads it later cannot know how its digits came together. */
  private noteFalseNumber(column: Column, item: Item, text: unknown, visit: Visit): void {
    const figures = item.markup?.textOf(item.value, item.place, 'operand') ?? text;
    if (figures !== text)
      this.context.navigator.report.warn(
        `The field "${column.name}" has ${JSON.stringify(text)}, which is no one number but the texts of several elements. Select one of them, or set as: 'number' or 'text'.`,
        visit,
        column.legs,
      );
  }

  private noteSeveral({ name, legs }: Column, url: string, visit: Visit): void {
    const warning = `The field "${name}" has several matches in ${url || 'the data'}, and took the first. Add [first] to its path if that is meant, or put its route in a list for all of them: ['…'].`;
    this.context.navigator.report.warn(warning, visit, legs[0]);
  }
}

/** Rows must not share a list or object that a reader may change. */
function sizeIfPlain(matches: Matches): number {
  return matches.reduce((size, { value }) => {
    if (isList(value) || isObject(value)) return Infinity;
    return size + (typeof value === 'string' ? value.length : 0) + 16;
  }, 0);
}
