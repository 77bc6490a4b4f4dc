import { ɵisPlainObject, type ɵCache } from 'wizard-query/core';
import { keyOf } from './value-key';

const PICKING = /^(?:where|distinct|groupBy|totals|having|orderBy|limit|finish|vars)$/;

/** A rows query without what only picks and orders its rows; `undefined` for any other query. */
export function tableOf(query: unknown): object | undefined {
  // `data` may have been changed in place.
  if (!ɵisPlainObject(query) || query['rows'] === undefined || query['data'] !== undefined)
    return undefined;
  const table = Object.fromEntries(Object.entries(query).filter(([name]) => !PICKING.test(name)));
  const paths = keyOf(table);
  // `is_in` names a variable by a text.
  const isRead = (name: string): boolean => paths.includes(`$${name}`) || paths.includes('is_in');
  const vars = Object.entries(query['vars'] ?? {}).filter(([name]) => isRead(name));
  return { ...table, vars };
}

/** The cells of one table that one run knows: those of the run before, and its own. */
export class KnownCells {
  private readonly cells: Map<string, { item: unknown; value: unknown }>;

  constructor(
    /** That of the table, with the run's options. */
    readonly key: string,
    private readonly documents: ɵCache,
    earlier?: KnownCells,
  ) {
    this.cells = new Map(earlier?.cells);
  }

  get(place: string, item: unknown): unknown {
    const cell = this.cells.get(place);
    return cell && cell.item === item ? this.copy(cell.value) : undefined;
  }

  set(place: string, item: unknown, value: unknown): void {
    this.cells.set(place, { item, value: this.copy(value) });
  }

  forget(): void {
    this.cells.clear();
  }

  private copy(value: unknown): unknown {
    return typeof value === 'object' ? this.documents.copy(value) : value;
  }
}
