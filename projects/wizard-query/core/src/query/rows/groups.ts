import { isList, setOwn, type JsonObject } from '../../objects';
import { Bindings } from '../../path/bindings';
import { selectExplained } from '../../path/explain';
import { guarded } from '../../path/program';
import { Scope } from '../../path/scope';
import { Selection } from '../../path/selection';
import { childOf, type Place } from '../../place';
import { detached } from '../../values/detach';
import { unwrapElement } from '../../values/scalars';
import { NULL_ANSWER, listAnswer } from '../documents/result-parts';
import type { GroupsPlan, Total } from '../plan/table';
import { Fold, Sum } from './folds';
import type { Flow } from './items';
import { KeyedMap } from './keyed-map';
import type { Pipeline } from './pipeline';
import type { Candidate, RowMaker } from './row-maker';

interface Group {
  readonly keys: unknown[];
  readonly sums: Sum[];
  /** Only for a total that needs them all at once, or for a trace. */
  readonly rows: Place[];
  last?: Candidate;
}

/** Gathers a table's rows into groups, and works out their totals. */
export class Groups {
  private readonly byKeys = new KeyedMap<Group>();
  private readonly groups: Group[] = [];
  private readonly folds: (Fold | undefined)[];
  private readonly isTraced: boolean;
  private readonly keepsRows: boolean;
  private readonly scopes: Scope[];
  private readonly bindings: Bindings;
  private sample: Place | undefined;

  constructor(
    private readonly plan: GroupsPlan,
    private readonly maker: RowMaker,
    private readonly flow: Flow,
  ) {
    const { settings } = maker.making.context.navigator;
    this.bindings = new Bindings(maker.plan.vars, flow.origin.bindings);
    this.folds = plan.totals.map((total) => Fold.of(total, settings));
    this.isTraced = Boolean(settings.trace);
    this.keepsRows = this.isTraced || this.folds.includes(undefined);
    const source = { value: undefined, isMixed: true, wordsAreKeys: true };
    this.scopes = plan.totals.map(() =>
      Object.assign(new Scope(source, this.bindings), { notes: new Map() }),
    );
    if (plan.keys.length === 0) this.groupOf([]);
  }

  /** The grouped rows, with their places under a trace. */
  async of(candidates: Pipeline): Promise<Selection> {
    const { breaks, report, settings } = this.maker.making.context.navigator;
    for (let batch; (batch = await candidates.take());) {
      const since = performance.now();
      for (const candidate of batch.values as Candidate[])
        this.add(candidate, candidate.keys ?? []);
      breaks.spend(0, since);
    }
    this.plan.totals.forEach((total, i) => {
      const { name } = total;
      // For the sake of its warning.
      if (this.folds[i]?.hasFound === false && this.sample)
        this.totalOf(total, [this.sample], this.flow.origin.home);
      const { notes = new Map() } = this.scopes[i];
      const complaint = this.folds[i]?.complaint;
      if (complaint) report.warn(`The total "${name}" ${complaint}`, this.flow.visit);
      report.noteAll(`The total "${name}"`, name, notes, this.flow.visit);
    });
    const rows = this.groups.map((group) => this.rowOf(group));
    return new Selection(
      'items',
      rows.map(({ value }) => value),
      settings.trace ? rows : [],
    );
  }

  /** A row whose key is a list is in the group of each item, as it is for `[group-by]`. */
  private add(candidate: Candidate, keys: unknown[]): void {
    const listed = keys.findIndex(isList);
    if (listed >= 0) {
      const items = (keys[listed] as unknown[]).flat(Infinity);
      for (const item of items.length > 0 ? items : [null])
        this.add(
          candidate,
          keys.map((key, i) => (i === listed ? item : key)),
        );
      return;
    }
    const group = this.byKeys.get(keys) ?? this.groupOf(keys);
    const { row, place, order } = candidate;
    if (keys !== candidate.keys && keys.length > 0) {
      if (group.last === candidate) return;
      group.last = candidate;
    }
    this.sample ??= placeOf(candidate);
    if (this.keepsRows) group.rows.push(placeOf(candidate));
    const { totals } = this.plan;
    for (let i = 0; i < totals.length; i++) {
      const [fold, scope] = [this.folds[i], this.scopes[i]];
      if (totals[i].keys.length > 0) this.maker.noteKeys(totals[i], row, order);
      if (!fold) continue;
      scope.place = place;
      scope.renew();
      try {
        fold.add(group.sums[i], row, scope);
      } catch (error) {
        guarded(totals[i].program.scanner.text, () => {
          throw error;
        });
      }
    }
  }

  private groupOf(given: unknown[]): Group {
    const keys = given.map((key) => detached(unwrapElement(key) ?? null));
    const group = { keys, sums: this.folds.map(() => new Sum()), rows: [] };
    this.byKeys.set(keys, group);
    this.groups.push(group);
    return group;
  }

  private rowOf({ keys, sums, rows }: Group): Place {
    const { named, totals } = this.plan;
    const first = rows.at(0);
    const origin = this.isTraced && first ? first : this.flow.origin.home;
    const cells = [
      ...keys.map((value, i) => {
        const cell = first && this.isTraced ? childOf(first, named[i].name, value) : undefined;
        return cell && cell.value === value ? cell : { value, parent: cell ?? origin };
      }),
      ...totals.map((total, i) => {
        const fold = this.folds[i];
        return fold
          ? { value: fold.resultOf(sums[i]), parent: origin }
          : this.totalOf(total, rows, origin);
      }),
    ];
    const [value, parts]: [JsonObject, JsonObject] = [{}, {}];
    named.forEach(({ name }, i) => {
      setOwn(value, name, cells[i].value);
      setOwn(parts, name, cells[i]);
    });
    return { value, parts: parts as Place['parts'], parent: origin };
  }

  private totalOf({ name, program, keys }: Total, rows: Place[], origin: Place): Place {
    const place = listAnswer(rows, origin);
    const source = { value: place.value, place, isMixed: true, wordsAreKeys: true };
    const { selection, miss, notes } = selectExplained(program, [source], this.bindings, false);
    const { report } = this.maker.making.context.navigator;
    // A column that is wrong has a warning of its own, and so has a first key.
    const isWrong =
      miss?.lacksKey &&
      keys.every((key) => report.isCleared(key)) &&
      rows.some(({ value }) => value);
    if (isWrong)
      report.warn(() => `The total "${name}": ${miss.describe()}`, { order: [Infinity] }, program);
    else report.clear(program);
    if (notes) report.noteAll(`The total "${name}"`, name, notes, this.flow.visit);
    const found = selection.isSingle
      ? selection.placeAt(0)
      : listAnswer(selection.items().places, origin);
    return found
      ? { ...found, value: this.withoutHidden(found.value, rows) }
      : { value: null, parent: origin };
  }

  /** A total may give whole rows. */
  private withoutHidden(total: unknown, rows: Place[]): unknown {
    const hidden =
      this.maker.plan.columns?.filter((column) => column.hidden).map(({ name }) => name) ?? [];
    if (hidden.length === 0) return total;
    const own = new Set(rows.map(({ value }) => value));
    const shown = (value: unknown): unknown => {
      if (isList(value)) return value.map(shown);
      if (typeof value !== 'object' || value === null || value instanceof Date) return value;
      const entries = Object.entries(value);
      return Object.fromEntries(
        own.has(value)
          ? entries.filter(([name]) => !hidden.includes(name))
          : entries.map(([name, inner]) => [name, shown(inner)]),
      );
    };
    return shown(total);
  }
}

/** A row that was made stands nowhere. */
function placeOf({ place, row }: Candidate): Place {
  return place ?? { value: row, parent: NULL_ANSWER };
}
