import { TEXT_KEY } from '../../document';
import { hasKey, isMissing, isObject, setOwn, type JsonObject } from '../../objects';
import { Bindings } from '../../path/bindings';
import { sampleOf } from '../../path/doubts';
import { isTruthy } from '../../path/expression/members';
import { guarded } from '../../path/program';
import { Scanner } from '../../path/scanner';
import { Scope } from '../../path/scope';
import { Selection } from '../../path/selection';
import type { Place } from '../../place';
import { suggest } from '../../suggest';
import { isNumeric } from '../../values/scalars';
import { isIsoDate } from '../../values/times';
import { released } from '../documents/links';
import { rootOf } from '../documents/root-place';
import { within, type Visit } from '../documents/page';
import type { Order } from '../documents/report';
import type { Column, RowReader, TablePlan } from '../plan/table';
import type { StandardSchema } from '../spec/schema';
import type { Cells } from './cells';
import type { Item, RowsContext } from './items';
import { hasValue } from './record-index';
import { all, then, type Soon, type Work } from './work';

/** A row with the cells that were needed so far. */
export interface Draft {
  readonly item: Item;
  readonly visit: Visit;
  readonly row: JsonObject;
  /** The cells that are there or on their way, with their places. */
  readonly cells: Map<Column, Soon<Place>>;
}

/** A row on its way through `distinct`, groups and the sort. */
export interface Candidate {
  readonly order: Order;
  /** With its hidden columns. Without `fields` it is the item. */
  readonly row: unknown;
  /** The values of its `distinct`. */
  readonly identity?: unknown[];
  /** Those of its `groupBy` or `orderBy`. */
  readonly keys?: unknown[];
  /** Until it has all its cells. */
  readonly draft?: Draft;
  readonly place?: Place;
}

export type ReadCell = (column: Column, item: Item, visit: Visit) => Soon<Place>;

export interface Making {
  readonly context: RowsContext;
  readonly cells: Cells;
  readonly readCell: ReadCell;
  /** Rows come with their places, for a trace or for the path of `finish`. */
  readonly keepsPlaces?: boolean;
  readonly schema?: StandardSchema;
}

/** Turns the items of a table's last level into rows, with no cell before it is needed. */
export class RowMaker {
  /** Every column, so that each row has them all and in order. */
  readonly template: JsonObject = {};
  /** Used again for each row, since few have any. */
  readonly notes: NonNullable<Scope['notes']> = new Map();
  /** A hidden column is worked out only for what reads it. */
  readonly visible: readonly Column[];
  private readonly shownTemplate: JsonObject = {};

  constructor(
    readonly plan: TablePlan,
    readonly making: Making,
  ) {
    for (const { name } of plan.columns ?? []) setOwn(this.template, name, null);
    this.visible = plan.columns?.filter(({ hidden }) => !hidden) ?? [];
    for (const name of plan.shown ?? []) setOwn(this.shownTemplate, name, null);
  }

  draft(item: Item, visit: Visit): Draft {
    return {
      item,
      visit: { ...visit, held: visit.held ?? new Map() },
      row: { ...this.template },
      cells: new Map(),
    };
  }

  /** The work for a row if it passes `where`. `kept` makes that of one that does. */
  passing(draft: Draft, kept: (draft: Draft) => Work): Work {
    if (this.plan.conditions.length === 0) return kept(draft);
    const run = (): Soon<Work | undefined> =>
      then(this.passes(draft, 0), (passes) => (passes ? kept(draft) : undefined));
    return { kind: 'test', order: draft.visit.order, run };
  }

  /** The work that completes a row, and gives it out. */
  giving({ order, row, draft, place }: Candidate): Work {
    const { schema, keepsPlaces, context } = this.making;
    const ready = (done: Place): Work => ({
      kind: 'ready',
      order,
      rows: Selection.of(done.value, keepsPlaces ? done : undefined, 'items'),
    });
    const run = (): Soon<Work> =>
      then(draft ? this.complete(draft) : this.placeShown(place ?? { value: row }), (done) =>
        schema
          ? context.navigator
              .validate(schema, done.value)
              .then((value) => ready({ ...done, value }))
          : ready(done),
      );
    return { kind: 'row', order, run };
  }

  /** The work that gives out these rows. Those that lack nothing go together. */
  givingAll(candidates: readonly Candidate[]): Work {
    let next = 0;
    const isDone = ({ draft, place }: Candidate): boolean =>
      !(draft ?? place ?? this.making.schema);
    return {
      kind: 'parts',
      next: () => {
        const start = next;
        while (next < candidates.length && isDone(candidates[next])) next++;
        if (next === start)
          return next < candidates.length ? this.giving(candidates[next++]) : undefined;
        const done = candidates.slice(start, next);
        return this.ready(
          done.map(({ row }) => this.shown(row)),
          done[0].order,
          done.map(({ order }) => order),
        );
      },
    };
  }

  ready(rows: unknown[], order: Order, orders?: Order[]): Work {
    const places = this.making.keepsPlaces ? rows.map((value) => ({ value })) : [];
    return { kind: 'ready', order, orders, rows: new Selection('items', rows, places) };
  }

  /** A row with all its cells but the hidden ones, which does not hold on to its documents. */
  complete(draft: Draft): Soon<Place> {
    return then(this.withCells(draft, this.visible), (place) => this.placeShown(place));
  }

  /** The place of a row that has these cells. */
  withCells(draft: Draft, columns: readonly Column[]): Soon<Place> {
    const { item, row } = draft;
    const { trace } = this.making.context.navigator.settings;
    if (!this.plan.columns) {
      const needsPlace = this.plan.groups
        ? item.place
        : this.making.keepsPlaces && (item.markup ?? item.place);
      if (!trace && !needsPlace) return { value: released(item.value, item.home) };
      return item.isAbsent ? { value: null, parent: item.home } : item.home;
    }
    return then(this.fill(draft, columns), (cells) => {
      if (!trace) return { value: row };
      const parts = Object.fromEntries(columns.map(({ name }, i) => [name, cells[i]]));
      return { value: row, parts, parent: item.home };
    });
  }

  /** A row without its hidden columns. */
  shown(row: unknown): unknown {
    const { shown: names } = this.plan;
    if (!names) return row;
    const shown = { ...this.shownTemplate };
    for (const name of names) shown[name] = (row as JsonObject)[name];
    return shown;
  }

  /** Works out the columns that a reader names, and gives its value. */
  evaluate(draft: Draft, reader: RowReader): Soon<unknown> {
    const { item, row, visit } = draft;
    this.noteKeys(reader, item.value, visit.order);
    return then(this.plan.columns && this.fill(draft, reader.columns), () => {
      // An expression may keep the row, which is not complete yet.
      const value = reader.facts.usesItem ? { ...row } : row;
      const source = this.plan.columns
        ? { ...item, value, place: { value, parent: item.home } }
        : item;
      const scope = new Scope(source, new Bindings(this.plan.vars, item.bindings));
      scope.place = source.place;
      scope.notes = this.notes;
      const read = guarded(reader.text, () => reader.read(source.value, scope));
      this.takeNotes(reader, item, visit);
      // To a sort an element is its text, and to a test it is true.
      return reader.descending === undefined
        ? read
        : released(scope.textOf(read, 'operand'), item.home);
    });
  }

  /** Reports what a reader could not read. */
  takeNotes({ text }: RowReader, { home }: Item, visit: Visit): void {
    if (this.notes.size === 0) return;
    const { report } = this.making.context.navigator;
    report.noteUnread({ scanner: new Scanner(text) }, rootOf(home).url, this.notes, visit);
    this.notes.clear();
  }

  /** A key that no item has is a warning, since a reader then gives the same for them all. */
  noteKeys({ keys }: Pick<RowReader, 'keys'>, value: unknown, order: Order): void {
    const { report } = this.making.context.navigator;
    for (const key of keys) {
      if (report.isCleared(key) || value === null) continue;
      const mayHaveIt = !isObject(value) && (key.field === 'where' || key.field === 'totals');
      if (mayHaveIt || hasKey(value, key.name) || ['length', TEXT_KEY].includes(key.name)) {
        report.clear(key);
        continue;
      }
      const why = (): string =>
        `"${key.field}" reads "${key.name}", which no row has.${isObject(value) ? suggest(key.name, Object.keys(value)) : " For the item itself, write '@'."}`;
      report.warn(why, { order }, key);
    }
  }

  /** The cell for what a column's `compute` gave on a row. */
  computed(column: Column, value: unknown, row: JsonObject, item: Item, visit: Visit): Place {
    const { report, settings } = this.making.context.navigator;
    const inputs = column.compute?.columns ?? [];
    const isNothing = isMissing(value) || (typeof value === 'number' && !Number.isFinite(value));
    const cells = isNothing ? inputs.map(({ name }) => row[name]) : [];
    const odd =
      Number.isNaN(value) && cells.every(hasValue)
        ? cells.findIndex((cell) => !isNumeric(cell) && !isIsoDate(cell))
        : -1;
    if (odd >= 0)
      report.warn(
        `The field "${column.name}" is no number where "${inputs[odd].name}" is ${sampleOf(cells[odd])}. Give that column as: 'number' or as: 'date'.`,
        visit,
        inputs,
      );
    if (!isNothing || odd >= 0) report.clear(column);
    else if (!report.isCleared(column))
      report.warn(
        () => `The field "${column.name}" is empty in every row.`,
        { order: [Infinity] },
        column,
      );
    const cell = isNothing ? null : value;
    const source = {
      ...item,
      value: cell,
      markup: undefined,
      home: { value: cell, parent: item.home },
    };
    const place = this.making.cells.toCell(column, source, cell, visit);
    return settings.trace ? { value: place.value, parent: item.home } : place;
  }

  private placeShown(place: Place): Place {
    return this.plan.shown ? { ...place, value: this.shown(place.value) } : place;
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

  private fill(draft: Draft, columns: readonly Column[]): Soon<Place[]> {
    const { item, row, cells } = draft;
    return all(
      columns.map((column) => {
        const known = cells.get(column);
        if (known) return known;
        const visit = within(draft.visit, this.plan.columns?.indexOf(column) ?? 0);
        const reading = column.compute
          ? then(this.evaluate(draft, column.compute), (value) =>
              this.computed(column, value, row, item, visit),
            )
          : this.making.readCell(column, item, visit);
        const cell = then(reading, (place) => {
          row[column.name] = place.value;
          return place;
        });
        cells.set(column, cell);
        return cell;
      }),
    );
  }
}
