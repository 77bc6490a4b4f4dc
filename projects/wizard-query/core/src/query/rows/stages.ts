import { Selection } from '../../path/selection';
import { detached } from '../../values/detach';
import { within } from '../documents/page';
import type { TablePlan } from '../plan/table';
import { Bulk } from './bulk';
import { Groups } from './groups';
import { itemAt, type Flow, type Item } from './items';
import { KeyedMap } from './keyed-map';
import type { ToRows } from './levels';
import { needsOf, type Needs } from './needs';
import { Pipeline } from './pipeline';
import { RowMaker, type Candidate, type Draft, type Making } from './row-maker';
import { inSortedOrder } from './sorting';
import { all, each, inBatches, then, type Soon, type Work } from './work';

// Up to so many duplicates in a row, no more rows are asked for than are missing.
const FEW_DUPLICATES = 1000;

/** Takes a table's items through `where`, `distinct`, groups and the sort, and fetches for each only what it needs. */
export class Stages {
  private readonly maker: RowMaker;
  private readonly needs: Needs;

  constructor(
    private readonly plan: TablePlan,
    private readonly making: Making,
    private readonly flow: Flow,
  ) {
    this.maker = new RowMaker(plan, making);
    this.needs = needsOf(plan, flow.isCut, making.schema !== undefined);
  }

  /** The work for the table's rows. `source` makes that of its items. */
  after(source: (toRows: ToRows) => Work | undefined): Work | undefined {
    const { plan, maker, flow } = this;
    const { groups, sortKeys, distinct } = plan;
    const isWhole = groups !== undefined || sortKeys.length > 0;
    let work = source(this.toRows);
    if (distinct.length > 0) work = this.distinct(this.pipelineOf(work, isWhole), isWhole);
    if (!isWhole) return work;
    const candidates = this.pipelineOf(work, true);
    const { order } = flow.visit;
    const run = async (): Promise<Work | undefined> => {
      if (!groups)
        return maker.givingAll(await inSortedOrder(candidates, plan, this.making, order));
      const rows = await new Groups(groups, maker, flow).of(candidates);
      const from = { ...flow.origin, markup: undefined };
      const at = (position: number): Item => itemAt(rows, position, from, undefined);
      return new Stages(groups.table, this.making, flow).after((toRows) =>
        toRows(rows, at, flow.visit),
      );
    };
    return { kind: 'link', order, run };
  }

  private pipelineOf(work: Work | undefined, isWhole: boolean): Pipeline {
    const { isOutermost, failsFast } = this.flow;
    const pacing = { limit: Infinity, isOutermost, failsFast: failsFast || isWhole };
    return new Pipeline(this.making.context.navigator, pacing).begin(work);
  }

  private readonly toRows: ToRows = (items, at, visit) => {
    const { maker, needs, kept } = this;
    if (items.values.length === 0) return undefined;
    const whole = (draft: Draft): Work => maker.passing(draft, kept);
    if (!this.suitsBulk(items))
      return each(items.values.length, (i) => whole(maker.draft(at(i), within(visit, i))));
    return { kind: 'parts', next: new Bulk(maker, needs, { whole, kept }, items, at, visit).next };
  };

  private suitsBulk({ places }: Selection): boolean {
    const { readers, hasStages } = this.needs;
    const { keepsPlaces, context } = this.making;
    const isPlaced = places.length > 0 && !this.plan.columns;
    return !(
      Boolean(context.navigator.settings.trace) ||
      (isPlaced && (readers.length > 0 || hasStages || keepsPlaces === true)) ||
      readers.some(
        ({ facts }) =>
          facts.needsPlaces || facts.saves.size > 0 || (this.plan.columns && facts.usesItem),
      )
    );
  }

  /** The work for a row that has passed `where`. */
  private readonly kept = (draft: Draft): Work => {
    const { maker, plan } = this;
    const candidate = { order: draft.visit.order, row: draft.row, draft };
    if (this.needs.isLast) return maker.giving(candidate);
    if (plan.distinct.length === 0) return this.withKeys(candidate);
    return readying(candidate, () =>
      then(all(plan.distinct.map((reader) => maker.evaluate(draft, reader))), (identity) => ({
        ...candidate,
        identity,
      })),
    );
  };

  /** The work that reads what the groups or the sort need of a row. */
  private withKeys(candidate: Candidate): Work {
    const { maker, needs, plan, flow } = this;
    const { order, draft } = candidate;
    return readying(candidate, () => {
      if (!draft || candidate.keys) return candidate;
      const keys = (): Soon<unknown[]> => all(needs.keys.map((key) => maker.evaluate(draft, key)));
      if (flow.isCut && !plan.groups)
        return then(keys(), (read) => {
          draft.visit.held?.clear();
          return { ...candidate, keys: read };
        });
      const columns = plan.groups ? needs.columns.flat() : maker.visible;
      return then(maker.withCells(draft, columns), (place) =>
        then(keys(), (read) => ({
          order,
          row: place.value,
          keys: read,
          place: place.parent || place.url !== undefined ? place : undefined,
        })),
      );
    });
  }

  private distinct(candidates: Pipeline, isWhole: boolean): Work {
    const seen = new KeyedMap<true>();
    let [taken, duplicates] = [0, 0];
    const isNew = ({ identity = [] }: Candidate): boolean => {
      const isKnown = seen.get(identity) !== undefined;
      if (!isKnown) seen.set(detached(identity) as unknown[], true);
      duplicates = isKnown ? duplicates + 1 : 0;
      return !isKnown;
    };
    return inBatches(this.flow.visit.order, async (room) => {
      const batch = await candidates.take(
        taken + room + (duplicates > FEW_DUPLICATES ? duplicates : 0),
      );
      taken += batch?.values.length ?? 0;
      const firsts = ((batch?.values ?? []) as Candidate[]).filter(isNew);
      const isLast = !batch || !candidates.hasMore;
      if (!isWhole) return { isLast, work: this.maker.givingAll(firsts) };
      if (firsts.length === 0) return { isLast };
      if (firsts.some(({ draft, keys }) => draft && !keys))
        return { isLast, work: each(firsts.length, (i) => this.withKeys(firsts[i])) };
      return {
        isLast,
        work: { kind: 'ready', order: firsts[0].order, rows: new Selection('items', firsts) },
      };
    });
  }
}

function readying({ order }: Candidate, make: () => Soon<Candidate>): Work {
  const run = (): Soon<Work> =>
    then(make(), (made) => ({ kind: 'ready', order, rows: new Selection('items', [made]) }));
  return { kind: 'row', order, run };
}
