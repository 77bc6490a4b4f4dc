import {
  ɵisList,
  ɵisObject,
  ɵownValue,
  ɵtoText,
  type DocumentInfo,
  type Location,
} from 'wizard-query/core';

export interface Table {
  readonly columns: readonly string[];
  readonly rowCount: number;
  valueAt(row: number, column: number): unknown;
  /** Where a cell is in the result. */
  locationOf?(row: number, column: number): Location;
  /** The class of a row that is not as it should be. */
  toneOf?(row: number): string;
  /** A bar to draw in a cell, in percent of its width. */
  barAt?(row: number, column: number): { start: number; length: number } | undefined;
}

/** A value that makes a row, and the way to it. */
interface Item {
  readonly value: unknown;
  readonly key?: string | number;
  readonly parent?: Item;
}

/** A result as rows. Joins nest their answers in lists, and those are flattened. */
export function tableOf(result: unknown): Table {
  const root = { value: result };
  if (ɵisObject(result)) return keyedTable(result);
  const items = flatten(root, []);
  const keys = new Set<string>();
  for (const { value } of items) {
    if (ɵisObject(value)) for (const key of Object.keys(value)) keys.add(key);
  }
  const hasLoose = items.some(
    ({ value }) => !ɵisObject(value) && (value !== null || keys.size === 0),
  );
  const columnKeys = [...(hasLoose ? [undefined] : []), ...keys];
  return {
    columns: columnKeys.map((key) => key ?? 'value'),
    rowCount: items.length,
    valueAt(row, column) {
      const [{ value }, key] = [items[row], columnKeys[column]];
      if (key === undefined) return ɵisObject(value) ? undefined : value;
      return ɵownValue(value, key);
    },
    locationOf(row, column) {
      const key = columnKeys[column];
      return [...locationOf(items[row]), ...(key === undefined ? [] : [key])];
    },
  };
}

/** The rows of a query with these columns, or its one object. */
export function tableOfRows(result: unknown, columns: readonly string[]): Table {
  const rows = ɵisList(result) ? result : [result];
  return {
    columns,
    rowCount: rows.length,
    valueAt: (row, column) => ɵownValue(rows[row], columns[column]),
    locationOf: (row, column) => [...(rows === result ? [row] : []), columns[column]],
  };
}

function flatten(item: Item, items: Item[]): Item[] {
  const { value } = item;
  if (ɵisList(value))
    value.forEach((child, key) => flatten({ value: child, key, parent: item }, items));
  else items.push(item);
  return items;
}

function locationOf({ key, parent }: Item): Location {
  return parent && key !== undefined ? [...locationOf(parent), key] : [];
}

function keyedTable(object: Record<string, unknown>): Table {
  const keys = Object.keys(object);
  return {
    columns: ['key', 'value'],
    rowCount: keys.length,
    valueAt: (row, column) => (column === 0 ? keys[row] : object[keys[row]]),
    locationOf: (row) => [keys[row]],
  };
}

/** The requests of a run, with a bar for when each was under way. */
export function tableOfFiles(
  documents: readonly DocumentInfo[],
  shorten: (url: string) => string,
  isRunning: boolean,
): Table {
  const end = documents.reduce(
    (latest, { start, duration }) => Math.max(latest, start + duration),
    1,
  );
  const folder = documents.at(0)?.url.replace(/[^/]*(?:\?.*)?$/, '') ?? '';
  const nameOf = (url: string): string =>
    url.startsWith(folder) && url !== folder ? url.slice(folder.length) : shorten(url);
  const cells: Record<string, (info: DocumentInfo) => unknown> = {
    File: ({ url }) => nameOf(url),
    Status: (info) => statusOf(info, isRunning),
    Format: ({ format }) => format,
    Bytes: ({ size }) => size,
    'Time (ms)': ({ duration }) => Math.round(duration),
    'Linked from': ({ parent }) => parent && nameOf(parent),
  };
  const columns = Object.keys(cells);
  return {
    columns,
    rowCount: documents.length,
    valueAt: (row, column) => cells[columns[column]](documents[row]),
    toneOf(row) {
      const { format, status, duration } = documents[row];
      if (format) return '';
      return status === undefined && duration === 0 ? 'wq-unfinished' : 'wq-failed';
    },
    barAt(row, column) {
      const { start, duration } = documents[row];
      return columns[column].startsWith('Time')
        ? { start: (100 * start) / end, length: (100 * duration) / end }
        : undefined;
    },
  };
}

function statusOf({ status, format, duration }: DocumentInfo, isRunning: boolean): number | string {
  if (status === undefined && duration === 0) return isRunning ? 'waiting' : 'abandoned';
  if (status === undefined) return 'no answer';
  if (status >= 300) return `${status} failed`;
  return format ? status : 'unreadable';
}

/** A cell as text: JSON for a list or an object. */
export function cellText(value: unknown): string {
  if (value === undefined || value === null) return '';
  return typeof value === 'object' ? JSON.stringify(value) : (ɵtoText(value) ?? '');
}
