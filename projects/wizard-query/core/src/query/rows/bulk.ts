import { type JsonObject } from '../../objects';
import { Bindings } from '../../path/bindings';
import { isTruthy } from '../../path/expression/members';
import { guarded } from '../../path/program';
import { Scope } from '../../path/scope';
import { Selection } from '../../path/selection';
import type { Place } from '../../place';
import { detached } from '../../values/detach';
import { holdsSlices } from '../documents/links';
import { within, type Visit } from '../documents/page';
import type { Order } from '../documents/report';
import type { Column, RowReader } from '../plan/table';
import type { Item } from './items';
import type { Needs } from './needs';
import { converterOf, readerOf, type ReadRecord } from './quick-cells';
import type { Candidate, Draft, RowMaker } from './row-maker';
import { NOTHING, type Work } from './work';

// Few enough for a run to give way in time.
const MOST_ROWS = 20_000;
const MOST_MS = 4;
const ROWS_PER_LOOK_AT_CLOCK = 32;

/** A column, as it is read on the items in hand. */
interface Quick {
  readonly column: Column;
  readonly name: string;
  readonly read: ReadRecord | undefined;
  readonly convert: ReturnType<typeof converterOf>;
  /** The usual way to its cell takes no wait. */
  readonly isAtHand: boolean;
  /** The kinds of empty cell, `null` and `''`, that the report has heard of. */
  readonly noted: unknown[];
  isFilled: boolean;
}

/** What becomes of an item that one of these cannot do in bulk. */
export interface Otherwise {
  readonly whole: (draft: Draft) => Work;
  /** For one that has passed `where`. */
  readonly kept: (draft: Draft) => Work;
}

/**
 * Makes the rows of many items in one tight loop, with the same result as one by one. Most cells are
 * keys of a record; any other goes the usual way, and a row that has to wait leaves the loop.
 */
export class Bulk {
  private position = 0;
  private readonly first: Item;
  private readonly scope: Scope;
  private readonly isSliced: boolean;
  /** For each condition, and then for the keys and for the rest: the columns that they add. */
  private stages: Quick[][] = [];
  private isSettled = false;
  private following: Work | undefined;
  /** The reader at work, which an error names. */
  private text = '';
  private hasGoneUsualWay = false;

  constructor(
    private readonly maker: RowMaker,
    private readonly needs: Needs,
    private readonly otherwise: Otherwise,
    private readonly items: Selection,
    private readonly itemAt: (position: number) => Item,
    private readonly visit: Visit,
  ) {
    const first = (this.first = itemAt(0));
    this.scope = new Scope(
      { ...first, rootName: undefined },
      new Bindings(maker.plan.vars, first.bindings),
    );
    this.scope.notes = maker.notes;
    this.isSliced = holdsSlices(first.home);
  }

  readonly next = (room: number): Work | undefined => {
    const { following, position } = this;
    this.following = undefined;
    if (following ?? position === this.items.values.length) return following;
    if (!this.isSettled) this.prepare();
    const waits = this.stages.slice(0, -1).some((stage) => stage.some(({ isAtHand }) => !isAtHand));
    if (waits) return this.otherwise.whole(this.draftAt(this.position++));
    const [made, orders]: [unknown[], Order[]] = [[], []];
    try {
      this.loop(made, orders, room);
    } catch (error) {
      // In its turn, which a limit may keep from coming.
      const { text } = this;
      const run = (): never =>
        guarded(text, () => {
          throw error;
        });
      this.following = { kind: 'test', order: this.orderAt(this.position++), run };
    }
    // Each item is work, whether or not it gives a row.
    this.maker.making.context.navigator.breaks.spend(this.position - position, performance.now());
    if (made.length === 0) return NOTHING;
    const { order } = this.visit;
    if (!this.needs.hasStages) return this.maker.ready(made, order, orders);
    const rows = new Selection('items', made);
    return this.needs.isLast
      ? this.maker.givingAll(made as Candidate[])
      : { kind: 'ready', order, rows };
  };

  private prepare(): void {
    const { first, maker } = this;
    const { report } = maker.making.context.navigator;
    this.stages = this.needs.columns.map((stage) =>
      stage.map((column) => ({
        column,
        name: column.name,
        read: column.compute ? undefined : readerOf(column, first, maker.making),
        convert: converterOf(column, first),
        isAtHand: this.isAtHand(column),
        noted: [],
        isFilled: report.isCleared(column),
      })),
    );
    // The file of a match may yet come.
    this.isSettled = !this.stages.some((stage) =>
      stage.some(({ column, read }) => column.legs[0]?.match && !read),
    );
  }

  private isAtHand({ legs, table, compute }: Column, isInner = false): boolean {
    if (compute) return true;
    const { matcher } = this.maker.making.cells;
    return (
      legs.every(
        ({ open, match }) => !open && (!match || (!isInner && matcher.atHand(match, this.first))),
      ) &&
      !table?.legs &&
      (table?.columns ?? []).every((inner) => this.isAtHand(inner, true))
    );
  }

  private loop(made: unknown[], orders: Order[], room: number): void {
    const { maker, needs, stages, items } = this;
    const { template, plan } = maker;
    const { conditions } = plan;
    const { values } = items;
    const hasColumns = plan.columns !== undefined;
    const [early, late] = stages.slice(-2);
    const end = Math.min(values.length, this.position + MOST_ROWS);
    const deadline = performance.now() + MOST_MS;
    let row: JsonObject = { ...template };
    rows: for (let i = this.position; i < end && made.length < room; this.position = ++i) {
      if (i % ROWS_PER_LOOK_AT_CLOCK === ROWS_PER_LOOK_AT_CLOCK - 1 || this.hasGoneUsualWay) {
        this.hasGoneUsualWay = false;
        if (performance.now() > deadline) return;
      }
      const record = values[i];
      const subject = hasColumns ? row : record;
      for (let c = 0; c < conditions.length; c++) {
        this.fill(stages[c], row, record, false);
        if (!isTruthy(this.evaluate(conditions[c], subject))) continue rows;
      }
      if (early.length > 0) this.fill(early, row, record, false);
      const isComplete = this.fill(late, row, record, needs.defers);
      if (!isComplete && (needs.isLast || !needs.hasStages || !needs.defers)) {
        this.following = this.otherwise.kept(this.draftAt(this.position++, row));
        return;
      }
      if (this.isSliced) this.release(row);
      const whole = hasColumns ? row : this.isSliced ? detached(record) : record;
      if (needs.hasStages) {
        made.push({
          order: needs.isCut ? this.orderAt(i) : this.visit.order,
          row: whole,
          identity: this.valuesOf(plan.distinct, whole),
          keys:
            isComplete || plan.distinct.length === 0 ? this.valuesOf(needs.keys, whole) : undefined,
          draft: isComplete ? undefined : this.draftAt(i, row),
        } satisfies Candidate);
      } else {
        made.push(plan.shown ? maker.shown(whole) : whole);
        if (needs.isCut) orders.push(this.orderAt(i));
      }
      if (hasColumns) row = { ...template };
    }
  }

  /** It is false if a cell has to wait. With `isQuiet`, so has one that might warn. */
  private fill(stage: Quick[], row: JsonObject, record: unknown, isQuiet: boolean): boolean {
    // eslint-disable-next-line @typescript-eslint/prefer-for-of -- slower here
    for (let j = 0; j < stage.length; j++) {
      const quick = stage[j];
      const { read, convert, column } = quick;
      if (column.compute && isQuiet) return false;
      const found = read ? read(record) : column.compute && this.evaluate(column.compute, row);
      let cell = found;
      if (found === null || found === '') {
        if (!quick.isFilled && (isQuiet || !quick.noted.includes(found))) cell = undefined;
        else if (convert && column.as !== 'text') cell = null;
        if (read && this.items.places.length > 0 && record === this.first.root) cell = undefined;
      } else if (typeof found === 'object') {
        if (convert || !read || this.first.markup) cell = undefined;
      } else if (found !== undefined) {
        if (typeof found === 'number' && !read && !Number.isFinite(found)) cell = undefined;
        else if (convert) cell = this.isTableRecord() ? undefined : convert(found as string);
      }
      if (cell === undefined) {
        if (isQuiet || !quick.isAtHand) return false;
        cell = this.usualCell(quick, found, row);
      } else if (!quick.isFilled && found !== null && found !== '') {
        quick.isFilled = true;
        this.maker.making.context.navigator.report.clear(column);
      }
      row[quick.name] = cell;
    }
    return true;
  }

  /** Its cells are texts, but a number or date is read from their elements. */
  private isTableRecord(): boolean {
    return (
      this.first.markup !== undefined && this.items.placeAt(this.position)?.parts !== undefined
    );
  }

  private usualCell(quick: Quick, found: unknown, row: JsonObject): unknown {
    const { maker, position } = this;
    const { column } = quick;
    const item = this.itemAt(position);
    const visit = within(within(this.visit, position), maker.plan.columns?.indexOf(column) ?? 0);
    this.hasGoneUsualWay = true;
    if ((found === null || found === '') && !quick.noted.includes(found)) quick.noted.push(found);
    if (column.compute) return maker.computed(column, found, row, item, visit).value;
    return (maker.making.readCell(column, item, visit) as Place).value;
  }

  private evaluate(reader: RowReader, subject: unknown): unknown {
    const { maker, scope, position } = this;
    this.text = reader.text;
    if (reader.keys.length > 0) maker.noteKeys(reader, subject, this.visit.order);
    scope.renew();
    const value = reader.read(subject, scope);
    if (maker.notes.size > 0) maker.takeNotes(reader, this.first, within(this.visit, position));
    return value;
  }

  private valuesOf(readers: readonly RowReader[], subject: unknown): unknown[] | undefined {
    if (readers.length === 0) return undefined;
    const values = new Array<unknown>(readers.length);
    for (let k = 0; k < readers.length; k++) values[k] = this.evaluate(readers[k], subject);
    return values;
  }

  private release(row: JsonObject): void {
    for (const stage of this.stages)
      for (const { name, read, convert, column } of stage)
        if (read && (!convert || column.as === 'text')) row[name] = detached(row[name]);
  }

  private orderAt(position: number): Order {
    return [...this.visit.order, position];
  }

  /** With `row`, it has the cells of the conditions and keys. */
  private draftAt(position: number, row?: JsonObject): Draft {
    const draft = this.maker.draft(this.itemAt(position), within(this.visit, position));
    for (const { column, name } of row ? this.stages.slice(0, -1).flat() : [])
      draft.cells.set(column, { value: (draft.row[name] = row?.[name]) });
    return draft;
  }
}
