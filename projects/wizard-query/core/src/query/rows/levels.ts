import { Bindings } from '../../path/bindings';
import type { Selection } from '../../path/selection';
import type { Place } from '../../place';
import { rootOf } from '../documents/links';
import { within, type Page, type Visit } from '../documents/page';
import type { Pager } from '../paging/pager';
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
import type { Leg } from '../plan/plan-route';
import { LATER, each, type Work } from './work';

/** What becomes of the items of the last level. `itemAt` makes one of them. */
export type ToRows = (
  items: Selection,
  itemAt: (position: number) => Item,
  visit: Visit,
) => Work | undefined;

/** Goes down a table's levels, through their links and pages, as far as it is asked to. */
export class Levels {
  /** A link that leads to the table itself failed, and was skipped. */
  lostItsLink = false;

  /** The first `leading` legs lead to the pages that the first level runs on. */
  constructor(
    private readonly context: RowsContext,
    private readonly legs: readonly Leg[],
    private readonly leading: number,
    private readonly toRows: ToRows,
    /** The documents of the outer row, which a leading link shares. */
    private readonly held: Visit['held'],
  ) {}

  /** The work of the legs from `step` on, on an item. `origin` is the item of the level before. */
  from(step: number, item: Item, origin: Item, visit: Visit): Work | undefined {
    const leg = this.legs[step];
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
    if (!fetching.paging || !Pager) return onPage(first, visit);
    const opening = this.legs.findIndex((leg, i) => i >= step && leg.open);
    const paths = this.legs
      .slice(step, opening < 0 ? undefined : opening + 1)
      .map(({ program }) => program);
    const bindings = new Bindings(fetching.vars, origin?.bindings);
    return pagesOf(
      new Pager(navigator, fetching, [paths], first, { ...visit, bindings }),
      onPage,
      opening < 0 && paths.length === 1,
    );
  }

  private onPage(
    step: number,
    origin: Item | undefined,
    bindings: Bindings,
  ): (page: Page, visit: Visit) => Work | undefined {
    return (page, visit) => {
      if (page.value === undefined || page.isBlank) return undefined;
      const item = pageItem(page, bindings, origin, this.context);
      return this.from(step, item, step === this.leading || !origin ? item : origin, visit);
    };
  }

  private follow(step: number, fetching: FetchPlan, link: Place, origin: Item, visit: Visit): Work {
    const { navigator } = this.context;
    const run = async (): Promise<Work | undefined> => {
      const opened = await navigator.attempt(fetching, rootOf(link).url, visit, async () => {
        const target = navigator.requestFor(link, fetching);
        return {
          page:
            target &&
            (await navigator.open(
              target,
              fetching,
              step <= this.leading ? { ...visit, held: this.held } : visit,
            )),
        };
      });
      this.lostItsLink ||= !opened && step <= this.leading;
      return opened?.page && this.fromPages(step, fetching, opened.page, origin, visit);
    };
    return { kind: 'link', order: visit.order, run };
  }

  /** A level that gives no item at all is a warning. */
  private note(leg: Leg, { miss, url }: Selected, count: number, visit: Visit): void {
    const { report, itemCount } = this.context.navigator;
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
function pagesOf(
  pager: Pager,
  onPage: (page: Page, visit: Visit) => Work | undefined,
  itemsAreRows: boolean,
): Work {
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
