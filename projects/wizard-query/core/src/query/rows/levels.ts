import { Bindings } from '../../path/bindings';
import { Selection } from '../../path/selection';
import type { Place } from '../../place';
import { rootOf } from '../documents/root-place';
import { within, type Page, type Visit } from '../documents/page';
import type { Pager } from '../paging/pager';
import type { Target } from '../documents/target';
import type { TablePlan } from '../plan/table';
import type { FetchPlan } from '../plan/plan-fetch';
import { describeMiss } from '../documents/report';
import {
  itemAt,
  itemsIn,
  linksIn,
  pageItem,
  runLeg,
  type Item,
  type RowsContext,
  type Selected,
} from './items';
import { BigFile } from './big-file';
import { listOf, type Matcher } from './matcher';
import type { Leg, MatchPlan } from '../plan/plan-route';
import { LATER, each, inBatches, inItsTurn, then, type Soon, type Work } from './work';

/** What becomes of the items of the last level. `itemAt` makes one of them. */
export type ToRows = (
  items: Selection,
  itemAt: (position: number) => Item,
  visit: Visit,
) => Work | undefined;

type OnPage = (page: Page, visit: Visit) => Work | undefined;

/** Goes down a table's levels, through their links and pages, as far as it is asked to. */
export class Levels {
  /** A link that leads to the table itself failed, and was skipped. */
  lostItsLink = false;
  private readonly legs: readonly Leg[];
  private readonly leading: number;
  private readonly bigFiles = new Map<Target, BigFile>();
  private isClosed = false;

  /** The leading legs lead to the pages that the first level runs on. */
  constructor(
    private readonly context: RowsContext,
    private readonly matcher: Matcher,
    private readonly table: TablePlan,
    leadingLegs: readonly Leg[],
    private readonly toRows: ToRows,
    /** The documents of the outer row, which a leading link shares. */
    private readonly held: Visit['held'],
  ) {
    this.legs = [...leadingLegs, ...(table.legs ?? [])];
    this.leading = leadingLegs.length;
  }

  /** Ends the downloads that no row needs any more. */
  close(): void {
    this.isClosed = true;
    for (const file of this.bigFiles.values()) file.close();
  }

  /** The work of the legs from `step` on, on an item. `origin` is the item of the level before. */
  from(step: number, item: Item, origin: Item, visit: Visit): Work | undefined {
    if (!this.legs[step].isOptional) return this.along(step, item, origin, visit);
    return this.keeping(step, origin, visit, (below) =>
      this.along(step, item, { ...origin, below }, visit),
    );
  }

  /** The work of an optional level, and then a row if that found nothing. */
  private keeping(
    step: number,
    origin: Item,
    visit: Visit,
    level: (below: Item['below']) => Work | undefined,
  ): Work {
    const below = { hasItems: false };
    const work = level(below);
    const otherwise = inItsTurn(
      () => this.without(step, origin, visit),
      () => below.hasItems,
    );
    return each(2, (i) => (i === 0 ? work : otherwise));
  }

  /** The one row of an item that has nothing at an optional level. */
  private without(step: number, origin: Item, visit: Visit): Work | undefined {
    const { home, bindings, root } = origin;
    const absent = this.legs
      .slice(step)
      .filter(({ open, match }) => !(open ?? match))
      .reduce<Item>((up) => ({ value: null, root, home, bindings, up, isAbsent: true }), origin);
    return this.toRows(new Selection('items', [null]), () => absent, visit);
  }

  private matching(step: number, match: MatchPlan, origin: Item, visit: Visit): Work {
    const run = (): Soon<Work | undefined> =>
      then(this.matcher.find(match, origin, visit), (records) => {
        const isLeading = step < this.leading;
        this.lostItsLink ||= !records && isLeading;
        if (!records?.count) return undefined;
        if (!isLeading)
          return each(records.count, (i) =>
            this.from(step + 1, records.at(i), origin, within(visit, i)),
          );
        const list = listOf(records, origin);
        return this.from(step + 1, list, list, visit);
      });
    return { kind: 'link', order: visit.order, run };
  }

  private along(step: number, item: Item, origin: Item, visit: Visit): Work | undefined {
    const leg = this.legs[step];
    if (leg.match) return this.matching(step, leg.match, origin, visit);
    const selected = runLeg(leg, [item], visit, this.context);
    const { open } = leg;
    if (open) {
      const links = linksIn(selected);
      this.note(leg, selected, links.length, visit);
      const from = { ...origin, bindings: selected.from.bindings };
      return each(links.length, (i) =>
        this.follow(step + 1, open, links[i], from, within(visit, i)),
      );
    }
    const items = itemsIn(selected, leg);
    this.note(leg, selected, items.values.length, visit);
    if (origin.below && items.values.length > 0) origin.below.hasItems = true;
    const at = (position: number): Item => itemAt(items, position, selected.from, origin);
    if (step + 1 === this.legs.length) return this.toRows(items, at, visit);
    return each(items.values.length, (i) => {
      const next = at(i);
      return this.from(step + 1, next, next, within(visit, i));
    });
  }

  /** The work on a first page and those that follow it. */
  fromPages(
    step: number,
    fetching: FetchPlan,
    first: Page,
    origin: Item | undefined,
    visit: Visit,
  ): Work | undefined {
    const onPage = this.onPage(step, origin, origin?.bindings ?? visit.bindings);
    const { navigator, Pager } = this.context;
    const file = this.bigFileAt(first, visit);
    if (file) return this.fromPieces(file, fetching, onPage, visit);
    if (!fetching.paging || !Pager) return onPage(first, visit);
    const opening = this.legs.findIndex((leg, i) => i >= step && (leg.open ?? leg.match));
    const paths = this.legs
      .slice(step, opening < 0 ? undefined : opening + 1)
      .map(({ program }) => program);
    const bindings = new Bindings(fetching.vars, origin?.bindings);
    const pager = new Pager(navigator, fetching, [paths], first, { ...visit, bindings });
    if (!this.legs[step].isOptional)
      return pagesOf(pager, onPage, opening < 0 && paths.length === 1);
    const own = origin?.bindings ?? visit.bindings;
    return this.keeping(step, pageItem(first, own, origin, this.context), visit, (below) =>
      pagesOf(pager, this.onPage(step, origin, own, below), false),
    );
  }

  private onPage(
    step: number,
    origin: Item | undefined,
    bindings: Bindings,
    below?: Item['below'],
  ): OnPage {
    return (page, visit) => {
      if (page.value === undefined || page.isBlank) return undefined;
      const item = pageItem(page, bindings, origin, this.context);
      if (below) return this.along(step, item, { ...item, below }, visit);
      return this.from(step, item, step === this.leading || !origin ? item : origin, visit);
    };
  }

  private bigFileAt(page: Page, visit: Visit): BigFile | undefined {
    const pieces = page.inPieces?.pieces;
    if (!pieces) return undefined;
    const file =
      this.bigFiles.get(page.target) ?? new BigFile(this.context.navigator, page, pieces, visit);
    this.bigFiles.set(page.target, file);
    if (this.isClosed) file.close();
    return file;
  }

  private fromPieces(file: BigFile, fetching: FetchPlan, onPage: OnPage, visit: Visit): Work {
    const { navigator } = this.context;
    const { target } = file.first;
    const next = (): Promise<Page | undefined> =>
      file.next().catch((error: unknown) => {
        navigator.loader.noteFailure(error);
        throw error;
      });
    let position = 0;
    return inBatches(visit.order, async () => {
      const page = await navigator.attempt(
        { ...fetching, skipsErrors: false },
        target.linkedFrom,
        visit,
        next,
      );
      if (!page) this.bigFiles.delete(target);
      return { work: page && onPage(page, within(visit, position++)), isLast: !page };
    });
  }

  private follow(step: number, fetching: FetchPlan, link: Place, origin: Item, visit: Visit): Work {
    const { navigator } = this.context;
    const { table, legs, leading } = this;
    const inPieces = async (wanted: Target): Promise<object | undefined> =>
      (await import('./cutting')).cuttingOf(
        wanted,
        fetching,
        { table, legs, step, leading },
        navigator.settings,
      );
    const inner = step <= leading ? { ...visit, held: this.held } : visit;
    const open = async (): Promise<Page[]> => {
      const found = navigator.requestFor(link, fetching);
      if (!found) return [];
      const target = { ...found, inPieces };
      try {
        const first = await navigator.open(target, fetching, inner);
        const file = fetching.skipsErrors && this.bigFileAt(first, inner);
        if (!file) return [first];
        // A file that is skipped gives no row, so all of it has to be there before any is used.
        return await file.all((page) => {
          const item = pageItem(page, origin.bindings, origin, this.context);
          const selected = runLeg(legs[step], [item], inner, this.context);
          file.note(legs[step], selected, itemsIn(selected, legs[step]).values.length);
        });
      } catch (error) {
        this.bigFiles.delete(target);
        // None of its rows was used, so it alone is read again.
        if (!navigator.loader.contradictions.has(error as object)) throw error;
        return [await navigator.open(target, fetching, inner)];
      }
    };
    const run = async (): Promise<Work | undefined> => {
      const pages = await navigator.attempt(fetching, rootOf(link).url, visit, open);
      this.lostItsLink ||= !pages && step <= leading;
      if (!pages?.length) return undefined;
      const on = (at: Visit): Work | undefined =>
        this.fromPages(step, fetching, pages.splice(0, 1)[0], origin, at);
      if (pages.length > 1) return each(pages.length, (i) => on(within(visit, i)));
      const file = this.bigFileAt(pages[0], visit);
      if (!file) return on(visit);
      return inItsTurn(() => {
        if (!file.hasIdled) return on(visit);
        file.close();
        navigator.loader.forget(file.first.target);
        return { kind: 'link', order: visit.order, run };
      });
    };
    return { kind: 'link', order: visit.order, run };
  }

  /** A level that gives no item at all is a warning. */
  private note(leg: Leg, selected: Selected, count: number, visit: Visit): void {
    const { report, itemCount } = this.context.navigator;
    const { url, from } = selected;
    const file = from.value === from.root && this.bigFiles.get(rootOf(from.home).target);
    const miss = file ? file.note(leg, selected, count) : selected.miss;
    // A search without a hit says so itself.
    if (count > 0 || itemCount === 0) report.clear(leg);
    else
      report.warn(
        () => `A level of rows has no items. ${describeMiss(leg.program, url, miss)}`,
        { order: visit.order },
        leg,
      );
  }
}

/** With `itemsAreRows`, no item gives more than one row. */
function pagesOf(pager: Pager, onPage: OnPage, itemsAreRows: boolean): Work {
  return {
    kind: 'parts',
    next() {
      const turn = pager.take();
      if (!turn) return pager.isDone ? undefined : LATER;
      const run = async (): Promise<Work | undefined> => {
        const page = await turn.open();
        return page && onPage(page, turn.visit);
      };
      return {
        kind: 'page',
        order: turn.visit.order,
        run,
        mostRows: itemsAreRows ? turn.items : undefined,
      };
    },
  };
}
