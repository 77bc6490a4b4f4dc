import type { Selection } from '../path/selection';
import type { Place } from '../place';
import { NULL_ANSWER } from './documents/result-parts';
import type { Engine } from './engine';
import { rootOf } from './documents/root-place';
import type { Observer } from './documents/observer';
import { firstVisit, type Page, type Visit } from './documents/page';
import { Navigator, type First } from './documents/navigator';
import { finished, toOutcome, type Outcome } from './finish';
import type { Plan } from './plan/plan-query';
import { Cells } from './rows/cells';
import { pageItem, startOf, type Item, type RowsContext } from './rows/items';
import { Levels } from './rows/levels';
import { Pipeline } from './rows/pipeline';
import type { Leg } from './plan/plan-route';
import type { Column, TablePlan } from './plan/table';
import { RowMaker, type ReadCell } from './rows/row-maker';
import { Stages } from './rows/stages';
import { then, type Soon, type Work } from './rows/work';

/** Where a table's work starts. */
interface Start {
  readonly visit: Visit;
  readonly origin: Item;
  /** The legs that lead to the pages of its first level. */
  readonly leading: readonly Leg[];
  readonly work: (levels: Levels, visit: Visit) => Work | undefined;
  readonly isOutermost: boolean;
  /** Its rows are read as they come. */
  readonly isStreamed?: boolean;
  /** Its reader asks for so many rows at a time. */
  readonly isBatched?: boolean;
}

export async function readRows(
  engine: Engine,
  table: TablePlan,
  first: Promise<First>,
  observer: Observer,
  Pager: RowsContext['Pager'],
): Promise<RowReading> {
  const {
    plans: [plan],
    loader,
    programs,
  } = engine;
  const [navigator, visit] = [
    (engine.navigator = new Navigator(loader, programs)),
    firstVisit(plan),
  ];
  const page = await navigator.start(plan, first, visit).catch((error: unknown) => {
    loader.noteFailure(error);
    throw error;
  });
  return new RowReading(engine, navigator, table, page, visit, observer, Pager);
}

/** The rows of one query, from its first page on. */
export class RowReading {
  private readonly plan: Plan;
  private readonly context: RowsContext;
  private readonly cells: Cells;
  private pipeline: Pipeline | undefined;

  constructor(
    { plans, programs }: Engine,
    navigator: Navigator,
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
  async all(): Promise<Outcome> {
    const { navigator } = this.context;
    return toOutcome(
      await finished(await this.whole(), this.plan, this.visit, navigator),
      navigator,
    );
  }

  private async whole(): Promise<Place> {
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
    const origin = pageItem(first, visit.bindings, undefined, this.context);
    return this.start(this.table, { ...how, visit, origin, work, leading: [], isOutermost: true })
      .pipeline;
  }

  private start(table: TablePlan, start: Start): { pipeline: Pipeline; levels: Levels } {
    const { context, plan } = this;
    const { navigator } = context;
    const { leading, isOutermost, isStreamed = false, isBatched = false } = start;
    const { limit } = table.groups?.table ?? table;
    const making = {
      context,
      cells: this.cells,
      readCell: isOutermost ? this.readKnownCell : this.readCell,
      keepsPlaces: Boolean(navigator.settings.trace) || (isOutermost && plan.finish !== undefined),
      schema: isOutermost ? plan.query.schema : undefined,
    };
    const pacing = { limit, isOutermost, failsFast: !isStreamed };
    const pipeline = new Pipeline(navigator, pacing);
    const readsAll = table.sortKeys.length > 0 || table.groups !== undefined;
    const outer = start.visit.counts;
    // Rows hold their own documents: those of all a nested table's rows would be too many.
    const visit: Visit = {
      ...start.visit,
      held: undefined,
      counts: (order) => (readsAll || pipeline.reaches(order)) && (outer?.(order) ?? true),
    };
    const flow = { ...pacing, visit, origin: start.origin, isCut: limit < Infinity || isBatched };
    let levels!: Levels;
    const work = new Stages(table, making, flow).after((toRows) => {
      levels = new Levels(context, this.cells.matcher, table, leading, toRows, start.visit.held);
      return start.work(levels, visit);
    });
    return { pipeline: pipeline.begin(work), levels };
  }

  private readonly readCell: ReadCell = (column, item, visit) => {
    if (item.isAbsent && startOf({ up: reachOf(column) }, item).isAbsent)
      return this.context.navigator.settings.trace
        ? { value: null, parent: item.home }
        : NULL_ANSWER;
    return column.table?.legs
      ? this.nestedTable(column, column.table, item, visit)
      : this.cells.read(column, item, visit);
  };

  /** A sort or a search changes no cell, so a resource knows most of them from its last run. */
  private readonly readKnownCell: ReadCell = (column, item, visit) => {
    const { navigator, observer } = this.context;
    const isCheap = column.isLocal || column.legs.at(0)?.match !== undefined;
    const known = isCheap || navigator.settings.trace ? undefined : observer.cacheUse?.cells;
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
    const { pipeline, levels } = this.start(table, {
      visit,
      origin: item,
      leading,
      work,
      isOutermost: false,
    });
    const rows = await pipeline.drain().finally(() => levels.close());
    if (rows.values.length === 0 && levels.lostItsLink) return NULL_ANSWER;
    return toAnswer(rows, this.context.navigator.settings.trace ? item.home : undefined);
  }

  private objectOf(table: TablePlan, item: Item, visit: Visit): Soon<Place> {
    const maker = new RowMaker(table, {
      context: this.context,
      cells: this.cells,
      readCell: this.readCell,
    });
    return maker.complete(maker.draft(item, visit));
  }
}

function toAnswer({ values, places }: Selection, origin: Place | undefined): Place {
  return { value: values, parts: places, parent: origin };
}

/** The most levels above its item that a column starts from. */
function reachOf({ legs, table }: Pick<Column, 'legs' | 'table'>): number {
  const leg = legs.at(0) ?? table?.legs?.[0];
  const inner =
    leg?.match?.keys.map(({ onItem }) => ({ legs: onItem })) ?? (leg ? [] : table?.columns);
  return Math.max(leg?.up ?? 0, ...(inner ?? []).map(reachOf));
}
