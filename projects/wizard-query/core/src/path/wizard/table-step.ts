import { invalidQuery } from '../../check-fields';
import { isList, isObject, ownValue, setOwn, type JsonObject } from '../../objects';
import { childOf, type Place } from '../../place';
import { columnNames } from '../../values/column-names';
import { toText } from '../../values/scalars';
import { isIsoDate, isYear } from '../../values/times';
import { Selection, type Step } from '../selection';

const REFUSAL =
  '[table] needs <table> elements ([css: table][table]), { columns, data }, a list of lists under a header row (values[table]), or an object of parallel lists. A list of records needs no [table].';

/** A table of data: its header, its rows, and the place of a cell. */
type Grid = [header: unknown[], rows: unknown[][], cellAt: (row: number, column: number) => Place];

const isListOfLists = (value: unknown): value is unknown[][] =>
  isList(value) && value.every(isList);
const at = (place: Place, key: string | number): Place =>
  childOf(place, key, (place.value as JsonObject)[key]);

function gridOf(place: Place, warnings: Set<string>): Grid | undefined {
  const { value } = place;
  if (isListOfLists(value) && !isList(value[0]?.[0])) {
    const [header = [], ...rows] = value;
    if (
      header.some((cell) =>
        typeof cell === 'string' ? isIsoDate(cell) : cell !== null && !isYear(cell),
      )
    )
      warnings.add(
        "The first row of [table] looks like a record, but was taken for the header. If it is one, leave [table] out, and name each column by its index, as in time: '[0]'.",
      );
    return [header, rows, (row, column) => at(at(place, row + 1), column)];
  }
  if (!isObject(value)) return undefined;
  const names = Object.keys(value).filter((name) => isList(value[name]));
  const lists = names.map((name) => value[name] as unknown[]);
  const body = ['data', 'rows', 'values'].find((name) => names.includes(name));
  if (body && names.includes('columns')) {
    const [columns, rows] = [value['columns'], value[body]] as unknown[][];
    const header = columns.map((column) => ownValue(column, 'name') ?? column);
    if (header.some(isObject) || rows.some(isObject)) return undefined;
    if (isListOfLists(rows))
      return [header, rows, (row, column) => at(at(at(place, body), row), column)];
  }
  // Rows whose header has another name.
  if (body && isList((value[body] as unknown[])[0])) return undefined;
  // One list of lists or records is a table by itself, and no column.
  if (lists.length < 2 && (lists.at(0)?.some((cell) => cell && typeof cell === 'object') ?? true))
    return undefined;
  const longest = lists.reduce((a, b) => (b.length > a.length ? b : a));
  if (lists.some(({ length }) => length < longest.length))
    warnings.add(
      `The lists of [table] differ in length, so the missing cells are null: ${names.map((name, i) => `"${name}" has ${lists[i].length}`).join(', ')}.`,
    );
  const rows = longest.map((_, row) => lists.map((list) => list[row]));
  return [names, rows, (row, column) => at(at(place, names[column]), row)];
}

function recordsOf(place: Place, warnings: Set<string>, isTracked: boolean): Place[] | undefined {
  const grid = gridOf(place, warnings);
  if (!grid) return undefined;
  const [header, rows, cellAt] = grid;
  const written = header.map((cell) => toText(cell) ?? '');
  const names = columnNames(written, rows, warnings, 'Table');
  return rows.map((cells, row) => {
    const [value, parts]: [JsonObject, JsonObject] = [{}, {}];
    names.forEach((name, column) => {
      if (name === undefined) return;
      setOwn(value, name, cells[column] ?? null);
      if (isTracked && cells[column] !== undefined) setOwn(parts, name, cellAt(row, column));
    });
    return { value, parts: parts as Place['parts'], parent: place };
  });
}

export const tableStep: Step = (input, scope) => {
  const [records, warnings] = [new Selection('items'), new Set<string>()];
  const isTracked = input.places.length > 0;
  const add = (place: Place): void => {
    const { value } = place;
    if (value === null) return;
    const markup = scope.markupAt(isTracked ? place : undefined);
    const table = markup?.elementAt(place)
      ? markup.recordsAt(place, warnings)
      : recordsOf(place, warnings, isTracked);
    table?.forEach((record, key) => {
      records.add(record.value, isTracked ? { ...record, via: { value: null, key } } : undefined);
    });
    scope.spend(table?.length ?? 0);
    if (table) return;
    // A list of tables. A record that has a list in it would pass for parallel lists.
    const holdsTables =
      isList(value) &&
      (markup ??
        (input.shape !== 'one' ||
          value.every((item) => isList(ownValue(item, 'columns') ?? item))));
    if (!holdsTables) throw invalidQuery(REFUSAL);
    value.forEach((_, i) => {
      add(at(place, i));
    });
  };
  input.values.forEach((value, i) => {
    add(input.placeAt(i) ?? { value });
  });
  // One of a kind is enough, whatever it quotes.
  for (const warning of warnings) scope.note(warning.replace(/".*/, ''), warning);
  return records.asList(scope.source.place);
};
