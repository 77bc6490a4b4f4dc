import { TEXT_KEY } from '../../document';
import type { Cutting } from '../../formats/pieces/cutter';
import type { Facts, Program } from '../../path/program';
import type { Target } from '../documents/target';
import type { FetchPlan } from '../plan/plan-fetch';
import type { Leg } from '../plan/plan-route';
import type { TablePlan } from '../plan/table';
import type { Settings } from '../spec/settings';

/** A file's place in a table: the leg at `step` runs on it. The first `leading` lead to the table. */
export interface Way {
  readonly table: TablePlan;
  readonly legs: readonly Leg[];
  readonly step: number;
  readonly leading: number;
}

/** What an item is to the file: the whole, one of the records that it is cut into, a part of one, or none of it. */
type Standing = 'whole' | 'record' | 'part' | 'other';

const ITEM_BY_ITEM = ['key', 'each', 'expression'];

/** How a big file can be cut into pieces; `undefined` if anything needs it whole. */
export function cuttingOf(
  { pointer, anchor, post }: Target,
  { query, paging, itemCount }: FetchPlan,
  { table, legs, step, leading }: Way,
  { trace }: Settings,
): Cutting | undefined {
  const leg = legs.at(step);
  const needsWhole =
    [pointer, anchor, post, paging, trace, query.deref, query.deepXml, query.markupIn?.length].some(
      Boolean,
    ) || typeof itemCount === 'object';
  if (needsWhole || !leg || leg.up > 0 || leg.match || leg.isOptional) return undefined;
  const { stages, facts } = leg.program;
  const isItemByItem = stages.every(
    ({ type = '', text }, i) =>
      ITEM_BY_ITEM.includes(type) && text !== TEXT_KEY && !mayBePhrase(type, text, i),
  );
  if (!facts || !isItemByItem || facts.saves.size > 0) return undefined;

  const survey = new Survey();
  // The page stands above the first level alone.
  const above: Standing[] = step === leading ? ['whole'] : [];
  survey.table(table, survey.levels(legs.slice(step), above, 'record'));
  if (survey.needsWhole) return undefined;
  const firstOther = stages.findIndex(({ type }) => type !== 'key');
  const keys = stages
    .slice(0, firstOther < 0 ? undefined : firstOther)
    .map(({ reads = [] }) => reads[0][0]);
  return { keys, columns: survey.columns };
}

/** Whether several words are a key depends on all the items. */
function mayBePhrase(type: string, text: string, position: number): boolean {
  return position > 0 && type === 'key' && /^[^[]*\s/.test(text);
}

/** Goes through a table's routes, and notes what they read of one file. */
class Survey {
  needsWhole = false;
  /** The keys that are read of a record; `undefined` for all. */
  columns: Set<string> | undefined = new Set();

  /** Gives the standing of each level's items, the last one last. */
  levels(legs: readonly Leg[], above: readonly Standing[], start?: Standing): Standing[] {
    const levels = [...above];
    let at = start;
    let mayBeAbsent = false;
    for (const leg of legs) {
      at = this.leg(leg, levels, at);
      mayBeAbsent ||= Boolean(leg.isOptional);
      if (leg.open ?? leg.match) continue;
      // An item that is absent has the document of the one above it.
      levels.push(mayBeAbsent && at === 'other' ? 'part' : at);
      at = undefined;
    }
    return levels;
  }

  table(table: TablePlan, levels: readonly Standing[]): void {
    const { columns, conditions, distinct, sortKeys, groups } = table;
    const item = levels.at(-1) ?? 'other';
    const readers = [
      conditions,
      distinct,
      sortKeys,
      groups ? [groups.keys, groups.table.conditions, groups.table.sortKeys].flat() : [],
      columns?.flatMap(({ compute }) => compute ?? []) ?? [],
    ].flat();
    for (const { facts } of [...readers, ...(groups?.totals.map(({ program }) => program) ?? [])])
      this.facts(facts, item);
    if (groups?.table.conditions.concat(groups.table.sortKeys).some(({ facts }) => facts.usesRoot))
      this.needsWhole = true;
    if (!columns) this.value(item);
    for (const { legs, table: inner, compute } of columns ?? []) {
      if (compute) continue;
      const at = this.route(legs, levels);
      const within = legs.length > 0 ? [...levels, at] : levels;
      if (inner) this.table(inner, this.levels(inner.legs ?? [], within));
      else this.value(at);
    }
  }

  private route(legs: readonly Leg[], levels: readonly Standing[]): Standing {
    return (
      legs.reduce<Standing | undefined>((at, leg) => this.leg(leg, levels, at), undefined) ??
      'other'
    );
  }

  /** `from` is what the leg before it led to. */
  private leg(leg: Leg, levels: readonly Standing[], from?: Standing): Standing {
    const { up, match, open, program } = leg;
    const start = up > 0 || !from ? (levels.at(from ? -up : -1 - up) ?? 'other') : from;
    if (match) {
      const { keys, link, file, records } = match;
      for (const route of [link, ...keys.map(({ onItem }) => onItem)])
        this.value(this.route(route, levels));
      const isOwn = !file && link.length === 0;
      if (!isOwn) return 'other';
      if (records.up === 0) this.needsWhole ||= start !== 'other';
      const found = records.up === 0 ? 'other' : this.route([records], levels);
      this.value(found);
      for (const { onRecord } of keys) this.facts(onRecord.program.facts, found);
      return found === 'other' ? found : 'part';
    }
    this.facts(program.facts, start);
    const end = start === 'record' ? this.onRecord(program) : start;
    if (open) this.value(end);
    return open ? 'other' : end;
  }

  private facts(facts: Facts | undefined, item: Standing): void {
    const reachesOut =
      Boolean(facts?.usesRoot) || Boolean(facts?.looksAround) || Boolean(facts?.selectors.size);
    this.needsWhole ||= item === 'whole' || (item !== 'other' && reachesOut);
  }

  /** Notes the keys that a path reads of a record, up to the one that it goes into. */
  private onRecord({ stages, facts }: Program): Standing {
    if (!facts || facts.usesItem) this.columns = undefined;
    for (const { type = '', reads = [] } of stages) {
      if (!ITEM_BY_ITEM.includes(type)) this.columns = undefined;
      for (const [name] of reads) this.columns?.add(name);
      if (type === 'key') return 'part';
    }
    return 'record';
  }

  private value(standing: Standing): void {
    if (standing === 'record') this.columns = undefined;
  }
}
