import type { Element } from './elements';
import type { Spend } from './whole-text';

const WIDEST_SPAN = 1000;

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

/** A table's header rows and body rows. Without a `thead`, the header is the leading rows of `th`. */
export function gridOf(
  table: Element,
  textOf: (cell: Element) => string,
  spend: Spend,
): { head: GridRow[]; body: GridRow[] } {
  const rowsIn = (groups: Element[]): GridRow[] =>
    groups.flatMap((group) => layOut(named(group, 'tr'), spend));
  const head = rowsIn(named(table, 'thead'));
  const body = rowsIn([table, ...named(table, 'tbody')]);
  const isHeader = ({ cells }: GridRow): boolean => {
    // The corner above a column of labels or of buttons is often an empty `td`.
    const filled = cells.filter((cell) => cell && (cell.localName === 'th' || textOf(cell) !== ''));
    // One `th` before empty cells is the label of a row.
    const isLabel = filled.length === 1 && cells.at(-1) !== filled[0];
    return filled.length > 0 && !isLabel && filled.every((cell) => cell?.localName === 'th');
  };
  if (head.length === 0) {
    // One cell across the table, below the names of its columns, heads a section.
    const cellsIn = (row: GridRow | undefined): number => new Set(row?.cells).size;
    const count = body.findIndex(
      (row, i) => !isHeader(row) || (cellsIn(row) === 1 && cellsIn(body[i - 1]) > 1),
    );
    head.push(...body.splice(0, count < 0 ? 1 : count));
  }
  const textsOf = ({ cells }: GridRow): string =>
    cells.map((cell) => cell && textOf(cell)).join('\n');
  const headers = new Set(head.map(textsOf));
  // A long table may repeat its header.
  return { head, body: body.filter((row) => !(isHeader(row) && headers.has(textsOf(row)))) };
}

/** For each column, the texts of its header cells from top to bottom. */
export function headerOf(head: GridRow[], textOf: (cell: Element) => string): string[] {
  const width = head.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  return Array.from({ length: width }, (_, column) =>
    [...new Set(head.map(({ cells }) => cells[column]))]
      .map((cell) => cell && textOf(cell))
      .filter(Boolean)
      .join(' '),
  );
}
