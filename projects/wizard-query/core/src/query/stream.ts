import { invalidQuery } from '../check-fields';
import type { WizardQueryError } from '../error';
import { detectHost, type Host } from '../net/settings';
import { isList } from '../objects';
import { Selection } from '../path/selection';
import { startEngine, type Engine } from './engine';
import type { Exact, RowOf } from './spec/inference';
import type { Observer } from './documents/observer';
import type { GivenOptions } from './spec/query';
import type { RowsQuery } from './spec/rows-query';
import type { TablePlan } from './plan/table';
import type { RowReading } from './row-reading';
import { startRows } from './start-rows';

/**
 * The rows of a query, in order, each as soon as it is complete. It can be read once.
 *
 * @example
 * const berries: RowStream<{ name: string }> = stream({ in: '/berries', rows: 'results' });
 */
export interface RowStream<Row> extends AsyncIterable<Row> {
  /** The links that were skipped so far. */
  readonly errors: readonly WizardQueryError[];
  readonly warnings: readonly string[];
  /** What the query's `itemCount` found, once the first page is there. */
  readonly itemCount?: number;
}

/** Rows on demand. Nothing is checked or fetched before the first `take`. */
export class RowCursor {
  private engine: Engine | undefined;
  private reading: RowReading | undefined;
  private isOver = false;
  private hasGiven = false;
  private noted = 0;
  private readonly notes = { errors: [] as WizardQueryError[], warnings: [] as string[] };

  constructor(
    private readonly query: unknown,
    private readonly options: GivenOptions,
    private readonly host: Host,
    private readonly observer: Observer = {},
    private earlier?: Engine,
  ) {}

  get itemCount(): number | undefined {
    return this.engine?.navigator?.itemCount;
  }

  /** The same rows from the start. What this cursor got is not asked for anew, while it still has it. */
  again(): RowCursor {
    return new RowCursor(
      this.query,
      this.options,
      this.host,
      this.observer,
      this.engine ?? this.earlier,
    );
  }

  get hasMore(): boolean {
    return !this.isOver;
  }

  /** The skipped links and the warnings so far, in lists that stay the same objects. */
  report(isFinal = this.isOver): { errors: WizardQueryError[]; warnings: string[] } {
    const { engine, notes } = this;
    if (engine) {
      this.noted = engine.navigator?.report.version ?? 0;
      refill(notes.errors, engine.errors);
      refill(notes.warnings, engine.warnings(isFinal));
    }
    return notes;
  }

  /** The next rows; none once there are no more, or `wanted` have been given. Only those are fetched for. */
  async take(wanted = Infinity): Promise<Selection | undefined> {
    if (this.isOver) return undefined;
    try {
      const engine = (this.engine ??= startEngine(
        this.query,
        this.options,
        this.host,
        this.observer,
        this.earlier,
      ));
      this.earlier = undefined;
      const rows = await engine.perform(async () =>
        (this.reading ??= await startRows(engine, this.tableOf(engine), this.observer)).take(
          wanted,
        ),
      );
      if (!rows && !this.reading?.hasMore) this.close();
      else if (engine.navigator?.report.version !== this.noted) this.report();
      this.hasGiven ||= rows !== undefined;
      return rows && new Selection('items', engine.navigator?.own(rows.values), rows.places);
    } catch (error) {
      if (this.engine?.mayTryWhole && !this.hasGiven && this.hasMore) {
        [this.earlier, this.engine, this.reading] = [this.engine, undefined, undefined];
        return this.take(wanted);
      }
      this.close();
      throw error;
    }
  }

  close(): void {
    this.isOver = true;
    this.report();
    this.engine?.stop();
  }

  private tableOf({ plans }: Engine): TablePlan {
    const plan = isList(this.query) ? undefined : plans[0];
    if (plan?.table?.legs && !plan.finish) return plan.table;
    throw invalidQuery(
      'Only a query with "rows", and without "finish", can be streamed. Use run() for any other.',
    );
  }
}

function refill<T>(list: T[], entries: readonly T[]): void {
  list.length = 0;
  for (const entry of entries) list.push(entry);
}

/**
 * Gives a query's rows as they arrive. Leaving the loop cancels, and a reader that pauses stops the
 * fetching. A type argument is that of one row.
 *
 * @example
 * for await (const { name } of stream({ in: '/berries', rows: 'results', fields: { name: 'name' } })) show(name);
 */
export function stream<const Q extends RowsQuery, Row extends RowOf<Q>>(
  query: Exact<Q>,
  options?: GivenOptions,
): RowStream<NoInfer<Row>>;
export function stream<Row = unknown>(query: RowsQuery, options?: GivenOptions): RowStream<Row>;
export function stream(query: RowsQuery, options: GivenOptions = {}): RowStream<unknown> {
  const cursor = new RowCursor(query, options, detectHost());
  let [isRead, isLeft] = [false, false];
  async function* read(): AsyncGenerator<unknown, void> {
    if (isRead)
      throw invalidQuery('A stream can be read once. Call stream() again for the rows anew.');
    isRead = true;
    try {
      for (let rows; (rows = await cursor.take());) {
        for (const row of rows.values) {
          options.signal?.throwIfAborted();
          yield row;
        }
      }
    } catch (error) {
      if (!isLeft) throw error;
    } finally {
      cursor.close();
    }
  }
  return {
    get errors() {
      return cursor.report().errors;
    },
    get warnings() {
      return cursor.report().warnings;
    },
    get itemCount() {
      return cursor.itemCount;
    },
    [Symbol.asyncIterator]() {
      const rows = read();
      const leave = rows.return.bind(rows);
      // A generator would first wait for the row that it is working on.
      rows.return = (value) => {
        isLeft = true;
        cursor.close();
        return leave(value);
      };
      return rows;
    },
  };
}
