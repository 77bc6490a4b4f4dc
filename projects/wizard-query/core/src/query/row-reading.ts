import type { Selection } from '../path/selection';
import type { Place } from '../place';
import { NULL_ANSWER } from './documents/result-parts';
import type { Engine } from './engine';
import { rootOf } from './documents/links';
import type { Observer } from './documents/observer';
import type { Page, Visit } from './documents/page';
import type { Plan } from './plan/plan-query';
import { Cells } from './rows/cells';
import { pageItem, type Item, type RowsContext } from './rows/items';
import { Levels, type ToRows } from './rows/levels';
import { Pipeline } from './rows/pipeline';
import type { Leg } from './plan/plan-route';
import type { Column, TablePlan } from './plan/plan-table';
import { RowMaker, type ReadCell } from './rows/row-maker';
import { candidacy, inSortedOrder } from './rows/sorting';
import { then, type Soon, type Work } from './rows/work';

/** Where a table's work starts. */
interface Start {
  readonly visit: Visit;
  /** The legs that lead to the pages of its first level. */
  readonly leading: readonly Leg[];
  readonly work: (levels: Levels, visit: Visit) => Work | undefined;
  readonly isOutermost: boolean;
  /** Its rows are read as they come. */
  readonly isStreamed?: boolean;
  /** Its reader asks for so many rows at a time. */
  readonly isBatched?: boolean;
}

/** The rows of one query, from its first page on. */
export class RowReading {
  private readonly plan: Plan;
  private readonly context: RowsContext;
  private readonly cells: Cells;
  private pipeline: Pipeline | undefined;

  constructor(
    { plans, navigator, programs }: Engine,
    private readonly table: TablePlan,
    private readonly first: Page,
    private readonly visit: Visit,
    observer: Observer,
    Pager: RowsContext['Pager'],
  ) {
    [this.plan] = plans;
    const tracksPlaces =
      Boolean(navigator.settings.trace) || programs.some(({ facts }) => facts?.needsPlaces);
    this.context = { navigator, observer, tracksPlaces, Pager };
    this.cells = new Cells(this.context, (table, item, inner) => this.objectOf(table, item, inner));
  }

  get hasMore(): boolean {
    return this.pipeline?.hasMore ?? true;
  }

  /** The next rows; none once there are no more, or `wanted` have been given in all. */
  take(wanted: number): Promise<Selection | undefined> {
    return (this.pipeline ??= this.startTop({
      isStreamed: true,
      isBatched: wanted < Infinity,
    })).take(wanted);
  }

  /** The whole result. */
  async all(): Promise<Place> {
    const { plan, first, visit } = this;
    if (this.table.legs) return toAnswer(await this.startTop({}).drain(), first.place);
    const object = await this.objectOf(
      this.table,
      pageItem(first, visit.bindings, undefined, this.context),
      visit,
    );
    const schema = plan.finish ? undefined : plan.query.schema;
    return schema
      ? { ...object, value: await this.context.navigator.validate(schema, object.value, first.url) }
      : object;
  }

  private startTop(how: Pick<Start, 'isStreamed' | 'isBatched'>): Pipeline {
    const { plan, first, visit } = this;
    const work: Start['work'] = (levels, inner) =>
      levels.fromPages(0, plan, first, undefined, inner);
    return this.start(this.table, { ...how, visit, work, leading: [], isOutermost: true }).pipeline;
  }

  private start(table: TablePlan, start: Start): { pipeline: Pipeline; levels: Levels } {
    const { context, plan } = this;
    const { navigator } = context;
    const { leading, isOutermost, isStreamed = false, isBatched = false } = start;
    const { limit, sortKeys } = table;
    const keepsPlaces =
      Boolean(navigator.settings.trace) || (isOutermost && plan.finish !== undefined);
    const maker = new RowMaker(
      context,
      table,
      isOutermost ? this.readKnownCell : this.readCell,
      keepsPlaces,
      isOutermost ? plan.query.schema : undefined,
    );
    const pipeline = new Pipeline(navigator, { limit, isOutermost, failsFast: !isStreamed });
    const isCut = limit < Infinity || isBatched;

    const isSorted = sortKeys.length > 0;
    const outer = start.visit.counts;
    // Rows hold their own documents: those of all a nested table's rows would be too many.
    const visit: Visit = {
      ...start.visit,
      held: undefined,
      counts: (order) => (isSorted || pipeline.reaches(order)) && (outer?.(order) ?? true),
    };
    let toRows: ToRows = maker.passing((draft) =>
      isSorted
        ? candidacy(draft, maker, table, isCut)
        : maker.giving(draft.visit.order, () => maker.complete(draft)),
    );
    if (!isSorted && !isCut && !keepsPlaces) toRows = maker.inBulk(toRows);
    const levels = new Levels(
      context,
      [...leading, ...(table.legs ?? [])],
      leading.length,
      toRows,
      start.visit.held,
    );
    const work = start.work(levels, visit);
    if (!isSorted) return { pipeline: pipeline.begin(work), levels };
    const candidates = new Pipeline(navigator, { limit: Infinity, isOutermost, failsFast: true });
    pipeline.begin(
      inSortedOrder(candidates.begin(work), maker, table, navigator.report, visit.order),
    );
    return { pipeline, levels };
  }

  private readonly readCell: ReadCell = (column, item, visit) =>
    column.table?.legs
      ? this.nestedTable(column, column.table, item, visit)
      : this.cells.read(column, item, visit);

  /** A sort or a search changes no cell, so a resource knows most of them from its last run. */
  private readonly readKnownCell: ReadCell = (column, item, visit) => {
    const { navigator, observer } = this.context;
    const known = column.isLocal || navigator.settings.trace ? undefined : observer.cacheUse?.cells;
    if (!known) return this.readCell(column, item, visit);
    const place = `${visit.order.join()} ${rootOf(item.home).url}`;
    const value = known.get(place, item.value);
    if (value !== undefined) {
      navigator.report.clear(column);
      return { value };
    }
    return then(this.readCell(column, item, visit), (cell) => {
      // The next run would have the cell without what was said of it.
      if (!navigator.report.hasFindings) known.set(place, item.value, cell.value);
      return cell;
    });
  };

  private async nestedTable(
    { legs: leading }: Column,
    table: TablePlan,
    item: Item,
    visit: Visit,
  ): Promise<Place> {
    const work: Start['work'] = (levels, inner) => levels.from(0, item, item, inner);
    const { pipeline, levels } = this.start(table, { visit, leading, work, isOutermost: false });
    const rows = await pipeline.drain();
    if (rows.values.length === 0 && levels.lostItsLink) return NULL_ANSWER;
    return toAnswer(rows, this.context.navigator.settings.trace ? item.home : undefined);
  }

  private objectOf(table: TablePlan, item: Item, visit: Visit): Soon<Place> {
    const maker = new RowMaker(this.context, table, this.readCell, false);
    return maker.complete(maker.draft(item, visit));
  }
}

function toAnswer({ values, places }: Selection, origin: Place | undefined): Place {
  return { value: values, parts: places, parent: origin };
}
