import { TEXT_KEY } from '../../document';
import { hasKey, isObject, setOwn, type JsonObject } from '../../objects';
import { Bindings } from '../../path/bindings';
import { isTruthy } from '../../path/expression/members';
import { guarded } from '../../path/program';
import { Scanner } from '../../path/scanner';
import { Scope } from '../../path/scope';
import { Selection } from '../../path/selection';
import type { Place } from '../../place';
import { suggest } from '../../suggest';
import { released, rootOf } from '../documents/links';
import { within, type Visit } from '../documents/page';
import type { Order } from '../documents/report';
import type { StandardSchema } from '../spec/schema';
import { plainKeysOf } from './cells';
import type { Item, RowsContext } from './items';
import type { ToRows } from './levels';
import { plainRows } from './plain-rows';
import type { Column, RowReader, TablePlan } from '../plan/plan-table';
import { all, each, then, type Soon, type Work } from './work';

// Few enough for a run to give way in time.
const PLAIN_ROWS_AT_ONCE = 20_000;
const ROWS_AT_ONCE = 100;

/** A row with the cells that were needed so far. */
export interface Draft {
  readonly item: Item;
  readonly visit: Visit;
  readonly row: JsonObject;
  /** The cells that are there, with their places. */
  readonly cells: Map<Column, Place>;
}

export type ReadCell = (column: Column, item: Item, visit: Visit) => Soon<Place>;

/** Turns the items of a table's last level into rows, with no cell before it is needed. */
export class RowMaker {
  /** Every column, so that each row has them all and in order. */
  private readonly template: JsonObject = {};
  /** Used again for each row, since few have any. */
  private readonly notes: NonNullable<Scope['notes']> = new Map();

  constructor(
    private readonly context: RowsContext,
    private readonly plan: TablePlan,
    private readonly readCell: ReadCell,
    /** Rows come with their places, for a trace or for the path of `finish`. */
    private readonly keepsPlaces: boolean,
    private readonly schema?: StandardSchema,
  ) {
    for (const { name } of plan.columns ?? []) setOwn(this.template, name, null);
  }

  /** The work for the items that pass `where`. `kept` makes that of one. */
  passing(kept: (draft: Draft) => Work): ToRows {
    const { conditions } = this.plan;
    return (items, itemAt, visit) =>
      each(items.values.length, (i) => {
        const draft = this.draft(itemAt(i), within(visit, i));
        if (conditions.length === 0) return kept(draft);
        const run = (): Soon<Work | undefined> =>
          then(this.passes(draft, 0), (passes) => (passes ? kept(draft) : undefined));
        return { kind: 'test', order: draft.visit.order, run };
      });
  }

  /** Whole pages of records at once, where no row needs a request, a test or a place. */
  inBulk(otherwise: ToRows): ToRows {
    const { columns = [], conditions } = this.plan;
    const plain = columns.map((column) => ({
      name: column.name,
      keys: column.as ? undefined : plainKeysOf(column),
    }));
    if (
      columns.some(({ isLocal, table }) => !isLocal || table) ||
      conditions.length > 0 ||
      this.schema
    )
      return otherwise;
    const size = plain.every(({ keys }) => keys) ? PLAIN_ROWS_AT_ONCE : ROWS_AT_ONCE;
    return (items, itemAt, visit) => {
      if (items.values.length === 0) return undefined;
      if (items.places.length > 0) return otherwise(items, itemAt, visit);
      const rowsFrom = (start: number): Work => {
        let values = items.values.slice(start, start + size);
        if (columns.length > 0) {
          const cell = (i: number, j: number): unknown =>
            (this.readCell(columns[j], itemAt(start + i), within(visit, start + i)) as Place).value;
          const { rows, isFilled } = plainRows(values, this.template, plain, cell);
          for (const column of columns.filter((_, j) => isFilled[j]))
            this.context.navigator.report.clear(column);
          values = rows;
        }
        const rows = new Selection('items', released(values, itemAt(0).home) as unknown[]);
        return { kind: 'ready', order: visit.order, rows };
      };
      return each(Math.ceil(items.values.length / size), (part) => rowsFrom(part * size));
    };
  }

  draft(item: Item, visit: Visit): Draft {
    return {
      item,
      visit: { ...visit, held: visit.held ?? new Map() },
      row: { ...this.template },
      cells: new Map(),
    };
  }

  /** The work that gives out a row, once `row` has made it. */
  giving(order: Order, row: () => Soon<Place>): Work {
    const { schema } = this;
    const ready = (place: Place): Work => ({
      kind: 'ready',
      order,
      rows: Selection.of(place.value, this.keepsPlaces ? place : undefined, 'items'),
    });
    const run = (): Soon<Work> =>
      then(row(), (place) =>
        schema
          ? this.context.navigator
              .validate(schema, place.value)
              .then((value) => ready({ ...place, value }))
          : ready(place),
      );
    return { kind: 'row', order, run };
  }

  /** A row with all its cells, which does not hold on to its documents. */
  complete(draft: Draft): Soon<Place> {
    const { item, row, cells } = draft;
    const { columns } = this.plan;
    const { trace } = this.context.navigator.settings;
    if (!columns) {
      const isPlaced = Boolean(trace) || (this.keepsPlaces && item.markup !== undefined);
      return isPlaced ? item.home : { value: released(item.value, item.home) };
    }
    return then(this.fill(draft, columns), () => {
      if (!trace) return { value: row };
      const parts = Object.fromEntries(Array.from(cells, ([{ name }, cell]) => [name, cell]));
      return { value: row, parts, parent: item.home };
    });
  }

  /** Works out the columns that a condition or sort key names, and gives its value. */
  evaluate(draft: Draft, { text, read, columns, keys, descending }: RowReader): Soon<unknown> {
    const { item, row, visit } = draft;
    for (const key of keys) this.noteKey(key, item.value, visit);
    return then(this.fill(draft, columns), () => {
      const source = this.plan.columns
        ? { ...item, value: row, place: { value: row, parent: item.home } }
        : item;
      const scope = new Scope(source, new Bindings(this.plan.vars, item.bindings));
      scope.place = source.place;
      scope.notes = this.notes;
      const value = guarded(text, () => read(source.value, scope));
      const { report } = this.context.navigator;
      if (this.notes.size > 0) {
        report.noteUnread({ scanner: new Scanner(text) }, rootOf(item.home).url, this.notes, visit);
        this.notes.clear();
      }
      // To a sort an element is its text, and to a test it is true.
      return descending === undefined ? value : released(scope.textOf(value, 'operand'), item.home);
    });
  }

  /** A key that no item has is a warning, since the condition then fails or holds for them all. */
  private noteKey(key: { name: string }, value: unknown, { order }: Visit): void {
    const { report } = this.context.navigator;
    if (report.isCleared(key)) return;
    if (!isObject(value) || hasKey(value, key.name) || ['length', TEXT_KEY].includes(key.name)) {
      report.clear(key);
      return;
    }
    const why = (): string =>
      `"where" reads "${key.name}", which no row has.${suggest(key.name, Object.keys(value))}`;
    report.warn(why, { order }, key);
  }

  private passes(draft: Draft, position: number): Soon<boolean> {
    const condition = this.plan.conditions.at(position);
    return (
      !condition ||
      then(
        this.evaluate(draft, condition),
        (value) => isTruthy(value) && this.passes(draft, position + 1),
      )
    );
  }

  private fill({ item, visit, row, cells }: Draft, columns: readonly Column[]): Soon<unknown> {
    const missing = columns.filter((column) => !cells.has(column));
    return all(
      missing.map((column) =>
        then(
          this.readCell(column, item, within(visit, this.plan.columns?.indexOf(column) ?? 0)),
          (cell) => {
            cells.set(column, cell);
            row[column.name] = cell.value;
          },
        ),
      ),
    );
  }
}
