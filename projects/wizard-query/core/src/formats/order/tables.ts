import { quoted } from '../../suggest';
import type { Element } from './elements';
import type { Spend } from './whole-text';

const WIDEST_SPAN = 1000;
// A page that means "all the rest" writes 99, 100 or 100%.
const ENDLESS_SPAN = 50;
const GROUPED_NUMBER = /^[1-9]\d{0,2}(?:,\d{3})+$/m;

/** A row with its cells by column. A cell that spans stands in each of its slots. */
export interface GridRow {
  readonly row: Element;
  readonly cells: (Element | undefined)[];
}

const named = (parent: Element, ...names: string[]): Element[] =>
  parent.children.filter(({ localName }) => names.includes(localName));

function spanOf(cell: Element, attribute: string): number {
  const span = parseInt(cell.attribute(attribute) ?? '', 10);
  return span >= 0 ? span : 1;
}

/** Lays out one group of rows. No cell reaches beyond its group. */
function layOut(rows: Element[], spend: Spend): GridRow[] {
  const grid: GridRow[] = rows.map((row) => ({ row, cells: [] }));
  grid.forEach(({ row, cells }, top) => {
    let left = 0;
    for (const cell of named(row, 'td', 'th')) {
      while (cells[left]) left++;
      const width = Math.min(spanOf(cell, 'colspan') || 1, WIDEST_SPAN);
      const covered = grid.slice(top, top + (spanOf(cell, 'rowspan') || rows.length));
      spend(width * covered.length);
      for (const each of covered) for (let i = 0; i < width; i++) each.cells[left + i] ??= cell;
      left += width;
    }
  });
  return grid.filter(({ cells }) => cells.length > 0);
}

type TextOf = (cell: Element) => string;

const cellsIn = (row: GridRow | undefined): number => new Set(row?.cells).size;

/** Cuts off the columns that only a cell across the table, or across all the rest, reaches. Gives the rows that were cut. */
function cutToWidth(rows: GridRow[]): Set<GridRow> {
  const extentOf = (row: GridRow): number => {
    const start = row.cells.indexOf(row.cells.at(-1));
    return start === 0 || row.cells.length - start >= ENDLESS_SPAN ? start + 1 : row.cells.length;
  };
  const width = rows.reduce((most, row) => Math.max(most, extentOf(row)), 0);
  const cut = new Set(rows.filter(({ cells }) => cells.length > width));
  for (const { cells } of cut) cells.length = width;
  return cut;
}

function isHeader({ cells }: GridRow, textOf: TextOf): boolean {
  // The corner above a column of labels or of buttons is often an empty `td`.
  const filled = cells.filter((cell) => cell && (cell.localName === 'th' || textOf(cell) !== ''));
  // One `th` before empty cells is the label of a row.
  const isLabel = filled.length === 1 && cells.at(-1) !== filled[0];
  return filled.length > 0 && !isLabel && filled.every((cell) => cell?.localName === 'th');
}

/** Takes the leading rows of `th` out of the body, with any title above them. */
function takeHeader(body: GridRow[], textOf: TextOf): GridRow[] {
  const isTitle = (row: GridRow): boolean =>
    cellsIn(row) === 1 || row.cells.every((cell) => !cell || textOf(cell) === '');
  const names = body.findIndex((row) => !isTitle(row));
  if (names > 0 && isHeader(body[names], textOf)) {
    const above = body.slice(0, names).map((row) => isHeader(row, textOf));
    body.splice(0, above.lastIndexOf(false) + 1);
  }
  // One cell across the table, below the names of its columns, heads a section.
  const count = body.findIndex(
    (row, i) => !isHeader(row, textOf) || (cellsIn(row) === 1 && cellsIn(body[i - 1]) > 1),
  );
  return body.splice(0, count < 0 ? 1 : count);
}

/** A table's header rows and body rows. Without a `thead`, the header is the leading rows of `th`. */
export function gridOf(
  table: Element,
  textOf: TextOf,
  spend: Spend,
  warnings: Set<string>,
): { head: GridRow[]; body: GridRow[] } {
  const rowsIn = (group: Element): GridRow[] => layOut(named(group, 'tr'), spend);
  const all = [table, ...named(table, 'tbody')].flatMap(rowsIn);
  const [first = [], ...further] = named(table, 'thead').map(rowsIn);
  const cut = cutToWidth([first, ...further, all].flat());
  const textsOf = ({ cells }: GridRow): string =>
    cells.map((cell) => cell && textOf(cell)).join('\n');

  let head = first;
  const sections: GridRow[] = [];
  for (const row of further.flat()) {
    const isAbove = row.row.position < (all.at(0)?.row.position ?? Infinity);
    if (head.some((other) => textsOf(other) === textsOf(row))) continue;
    (isAbove && cellsIn(row) > 1 ? head : sections).push(row);
  }
  if (head.every((row) => cellsIn(row) === 1)) {
    const hasNames = all.length > 1 && cellsIn(all[0]) > 1 && isHeader(all[0], textOf);
    if (head.length === 0 || hasNames) head = takeHeader(all, textOf);
  }
  // Wider than the table, a cell is a title and no part of the names.
  if (head.some((row) => cellsIn(row) > 1))
    head = head.filter((row) => cellsIn(row) > 1 || !cut.has(row));

  const headers = new Set(head.map(textsOf));
  // A long table may repeat its header.
  const body = all.filter((row) => !(isHeader(row, textOf) && headers.has(textsOf(row))));
  const sampleOf = (rows: GridRow[]): string | undefined =>
    rows.map((row) => textsOf(row).split('\n')[0]).find(Boolean);
  const left = sampleOf(sections);
  if (left)
    warnings.add(
      `A further <thead>, ${quoted(left)}, gave no record and no names. To read the sections apart, select their rows: [css: tbody][css: tr].`,
    );
  const totals = sampleOf(head.slice(1).filter((row) => GROUPED_NUMBER.test(textsOf(row))));
  if (totals)
    warnings.add(
      `The header's row ${quoted(totals)} has figures, which became part of the names. If it is a record, select the rows: [css: tr].`,
    );
  const across = sampleOf(body.filter((row) => row.cells.length > 1 && cellsIn(row) === 1));
  if (across)
    warnings.add(
      `The row ${quoted(across)} is one cell across the table, so each column has that text. If it is a heading or a note, keep only the records in which two columns differ.`,
    );
  return { head, body };
}

/** For each column, the texts of its header cells from top to bottom. */
export function headerOf(head: GridRow[], textOf: TextOf): string[] {
  const width = head.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  return Array.from({ length: width }, (_, column) =>
    [...new Set(head.map(({ cells }) => cells[column]))]
      .map((cell) => cell && textOf(cell))
      .filter(Boolean)
      .join(' '),
  );
}
