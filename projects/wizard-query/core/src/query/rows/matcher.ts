import { requestKey } from '../../net/wanted';
import { toList } from '../../objects';
import { Bindings } from '../../path/bindings';
import type { Place } from '../../place';
import { Recent } from '../../recent';
import { rootOf } from '../documents/root-place';
import { within, type Visit } from '../documents/page';
import { describeMiss } from '../documents/report';
import type { Target } from '../documents/target';
import type { FetchPlan } from '../plan/plan-fetch';
import { fetches, type Leg, type MatchPlan } from '../plan/plan-route';
import type { Column } from '../plan/table';
import {
  dependsOnSaved,
  itemAt,
  itemsIn,
  linksIn,
  pageItem,
  pagesFrom,
  readKeys,
  runLeg,
  startOf,
  textsIn,
  type Item,
  type RowsContext,
} from './items';
import { lookupsOf } from './key-values';
import { RecordIndex, hasValue } from './record-index';
import { all, then, type Soon } from './work';

// Each row may link to a file of its own, and the last few stay whatever their size.
const KEPT_RECORDS = 1_000_000;
const FEWEST_FILES = 4;
const RECORDS_PER_FILE = 100;

/** `undefined` stands for a file that failed, and was skipped. */
type Indexes = (RecordIndex | undefined)[];

/** The records for one item. There may be many of which only the first is needed. */
export interface Found {
  readonly count: number;
  readonly at: (position: number) => Item;
  /** The same for all items that find these very records. */
  readonly identity?: object;
}

const NOTHING_FOUND = { count: 0, at: () => undefined as never };

interface Known {
  readonly keys: Column[];
  readonly file: FetchPlan | undefined;
  readonly byUrl: Recent<Soon<RecordIndex>>;
  /** By the document or level that decides which file is meant. */
  readonly byOrigin: WeakMap<object, Indexes>;
}

/** Finds the records of each `match`, and indexes each of their files once. */
export class Matcher {
  private readonly known = new Map<MatchPlan, Known>();

  constructor(
    private readonly context: RowsContext,
    private readonly readList: (column: Column, item: Item, visit: Visit) => Soon<Place>,
  ) {}

  /** The records for an item; `undefined` if their file failed, and was skipped. */
  find(match: MatchPlan, item: Item, visit: Visit): Soon<Found | undefined> {
    const lists = this.knownOf(match).keys.map((key) => this.readList(key, item, visit));
    return then(all(lists), (cells) => {
      const values = cells.map(({ value }) => toList(value).flat(Infinity).filter(hasValue));
      if (values.some(({ length }) => length === 0)) return NOTHING_FOUND;
      return then(this.indexesFor(match, item, visit), (indexes) => {
        const lookups = lookupsOf(match, item, values);
        const hits = indexes.flatMap((index) =>
          index ? lookups.map((each) => ({ index, positions: index.find(each) })) : [],
        );
        const records = foundIn(hits, item);
        if (records.count > 0) this.context.navigator.report.clear(match);
        else if (indexes.includes(undefined)) return undefined;
        else if (indexes[0]) this.noteMiss(match, values, indexes[0], visit);
        return records;
      });
    });
  }

  /** The indexes for an item and all others of its level and page, if they are there and no key takes a request. */
  atHand(match: MatchPlan, item: Item): Indexes | undefined {
    const origin = originOf(match, item);
    if (!origin || match.keys.some(({ onItem }) => fetches(onItem))) return undefined;
    return this.knownOf(match).byOrigin.get(origin);
  }

  private knownOf(match: MatchPlan): Known {
    const { subject, keys, file } = match;
    const known = this.known.get(match) ?? {
      keys: keys.map(({ onItem, onRecord }) => {
        const name = onRecord.program.scanner.text;
        const about = `The value for "${name}" of ${subject}`;
        return { name, subject: about, legs: onItem, isList: true, isLocal: !fetches(onItem) };
      }),
      // Its `in` is the link.
      file: file && { ...file, query: { ...file.query, in: '' } },
      byUrl: new Recent(KEPT_RECORDS, FEWEST_FILES),
      byOrigin: new WeakMap(),
    };
    this.known.set(match, known);
    return known;
  }

  private indexesFor(match: MatchPlan, item: Item, visit: Visit): Soon<Indexes> {
    const { byOrigin, file } = this.knownOf(match);
    const origin = originOf(match, item);
    const known = origin && byOrigin.get(origin);
    if (known) return known;
    let indexes: Soon<Indexes>;
    if (file)
      indexes = all([
        this.indexAt(match, file, { value: match.file?.query.in, parent: item.home }, item, visit),
      ]);
    else if (match.link.length > 0) indexes = this.behindLinks(match, 0, item, visit);
    else
      indexes = [
        this.indexOf(match, [match.records.up > 0 ? item : documentOf(item, this.context)], visit),
      ];
    return then(indexes, (found) => {
      if (origin && !found.includes(undefined)) byOrigin.set(origin, found);
      return found;
    });
  }

  private behindLinks(match: MatchPlan, step: number, item: Item, visit: Visit): Soon<Indexes> {
    const { navigator } = this.context;
    const leg = match.link[step] as Required<Leg>;
    const selected = runLeg(leg, [item], visit, this.context);
    navigator.report.noteOutcome(leg.program, selected.url, { miss: selected.miss }, visit);
    const follow = async (link: Place, inner: Visit): Promise<Indexes> => {
      const opened = await navigator.attempt(leg.open, selected.url, inner, async () => {
        const target = navigator.requestFor(link, leg.open);
        return target ? [await navigator.open(target, leg.open, inner)] : [];
      });
      if (!opened?.length) return opened ? [] : [undefined];
      const page = pageItem(opened[0], item.bindings, item, this.context);
      return this.behindLinks(match, step + 1, page, inner);
    };
    const lists = linksIn(selected).map((link, i): Soon<Indexes> =>
      step + 1 < match.link.length
        ? follow(link, within(visit, i))
        : all([this.indexAt(match, leg.open, link, item, within(visit, i))]),
    );
    return then(all(lists), (found) => found.flat());
  }

  private indexAt(
    match: MatchPlan,
    fetching: FetchPlan,
    link: Place,
    item: Item,
    visit: Visit,
  ): Soon<RecordIndex | undefined> {
    const { navigator } = this.context;
    const { byUrl } = this.knownOf(match);
    return navigator.attempt(fetching, rootOf(link).url, visit, () => {
      const target = navigator.requestFor(link, fetching);
      if (!target) return new RecordIndex(match.keys.length);
      const key = `${requestKey(target)}#${target.pointer ?? ''}`;
      const known = dependsOnRow(match) ? undefined : byUrl.get(key);
      if (known) return known;
      const loading = this.load(match, fetching, target, item, visit).then((index) => {
        byUrl.set(key, index, index.records.length + RECORDS_PER_FILE);
        return index;
      });
      byUrl.set(key, loading, RECORDS_PER_FILE);
      return loading;
    });
  }

  private async load(
    match: MatchPlan,
    fetching: FetchPlan,
    target: Target,
    item: Item,
    { order }: Visit,
  ): Promise<RecordIndex> {
    const bindings = new Bindings(fetching.vars, item.bindings);
    // The file serves all rows, whether or not the first that asked is given out.
    const visit = { order, bindings, counts: () => true };
    const first = await this.context.navigator.open(target, fetching, visit);
    const pages = await pagesFrom(first, fetching, match.records, visit, this.context);
    const items = pages
      .filter(({ value, isBlank }) => value !== undefined && !isBlank)
      .map((page) => pageItem(page, bindings, undefined, this.context));
    return this.indexOf(match, items, visit);
  }

  private indexOf({ records, keys }: MatchPlan, pages: Item[], visit: Visit): RecordIndex {
    const index = new RecordIndex(keys.length);
    for (const page of pages) {
      const selected = runLeg(records, [page], visit, this.context);
      const { from } = selected;
      const items = itemsIn(selected, records);
      index.add(items, from, (key, position) => {
        const leg = keys[key].onRecord;
        const plain =
          !from.markup && leg.program.keys && readKeys(items.values[position], leg.program.keys);
        if (plain !== undefined && plain !== false) return plain;
        return textsIn(
          runLeg(leg, [itemAt(items, position, from, undefined)], visit, this.context),
          leg,
        );
      });
    }
    return index;
  }

  private noteMiss(match: MatchPlan, values: unknown[][], index: RecordIndex, visit: Visit): void {
    const { report } = this.context.navigator;
    const { from } = index;
    if (report.isCleared(match) || !from) return;
    const why = (): string => {
      const lack = (leg: Leg, item: Item): string => {
        const { miss, url } = runLeg(leg, [item], visit, this.context);
        return describeMiss(leg.program, url, miss);
      };
      if (index.records.length === 0)
        return `There is none. ${lack(match.records, { ...from, up: undefined })}`;
      const samples = index.values.map((list) => list.flat().find(hasValue));
      const lacking = samples.indexOf(undefined);
      if (lacking >= 0)
        return `${lack(match.keys[lacking].onRecord, index.itemAt(0, from))} If those are not the records, name them in "records".`;
      const show = (list: unknown[]): string =>
        list.map((value) => JSON.stringify(value).slice(0, 60)).join(' and ');
      const advice =
        index.records.length === 1
          ? ' It is the only record: for the values of an object, end "records" in *.'
          : '';
      return `An item has ${show(values.map(([value]) => value))}, and a record has ${show(samples)}.${advice}`;
    };
    report.warn(
      () => `No item found a record by ${match.subject}. ${why()}`,
      { order: visit.order },
      match,
    );
  }
}

function foundIn(hits: { index: RecordIndex; positions: readonly number[] }[], item: Item): Found {
  if (hits.length === 1) {
    const [{ index, positions }] = hits;
    return {
      count: positions.length,
      at: (i) => index.itemAt(positions[i], item),
      identity: positions,
    };
  }
  const records = hits.flatMap(({ index, positions }) =>
    positions.map((position) => ({ index, position })),
  );
  return { count: records.length, at: (i) => records[i].index.itemAt(records[i].position, item) };
}

export function recordsIn({ count, at }: Found): Item[] {
  const records = new Array<Item>(count);
  for (let i = 0; i < count; i++) records[i] = at(i);
  return records;
}

function dependsOnRow({ records, keys, link }: MatchPlan): boolean {
  return [records, ...link, ...keys.map(({ onRecord }) => onRecord)].some(dependsOnSaved);
}

/** What items have in common if their records are the same: their document, or an item above them. */
function originOf(match: MatchPlan, item: Item): object | undefined {
  const { up } = match.link.at(0) ?? match.records;
  if (dependsOnRow(match) || (up === 0 && match.link.length > 0)) return undefined;
  const { value, home } = startOf({ up }, item);
  // The pieces of a big file have one target.
  if (up === 0) return match.file ? rootOf(home).target : rootOf(home);
  return typeof value === 'object' && value ? value : undefined;
}

function documentOf(item: Item, { tracksPlaces }: RowsContext): Item {
  const home = rootOf(item.home);
  const { value, markup, document } = home;
  const place = tracksPlaces || markup || home.parts ? home : undefined;
  return {
    value,
    root: value,
    rootName: document.rootName,
    markup,
    home,
    place,
    bindings: item.bindings,
  };
}

/** Some records as one list, for `rows` to run on. They may be of several pages. */
export function listOf(found: Found, origin: Item): Item {
  const records = recordsIn(found);
  const first = records.at(0) ?? { ...origin, up: origin };
  const value = records.map((record) => record.value);
  const parts = records.map(({ place, value: own, home }) => place ?? { value: own, parent: home });
  const place = { value, parts, parent: first.home };
  return { ...first, value, place, home: place, rootName: undefined };
}
