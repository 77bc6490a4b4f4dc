import { extentOf, isFilled, isProse, usual, type Row } from './cells';
import { fitsAmong, isClearHeader, roleOf, staysHeader } from './header';
import { usualKind } from './kinds';
import { readsAsNames } from './names';

const MOST_ROWS_ABOVE = 60;
const MOST_TOTALS = 8;
const SAMPLED_ROWS = 200;

/** A title starts in the first cell, and is one cell, a label with its value, or a sentence. */
function isTitle(row: Row, width: number): boolean {
  const filled = row.filter(isFilled).length;
  if (!isFilled(row[0]) || extentOf(row) >= width) return false;
  // `name,` over two columns is a header with a gap.
  if (filled === 1) return row.length !== 2 || width !== 2 || row[0].trim().includes(' ');
  return row[0].trimEnd().endsWith(':') || (row.length < width && row[1].startsWith(' '));
}

/** Surveys have the questions in one row and their choices in the next, which leaves the first column unnamed. */
function continuesHeader(above: Row, row: Row): boolean {
  const isFull = above.length === row.length && above.filter(isFilled).length > 2;
  return isFull && isFilled(above[0]) && !isFilled(row[0]);
}

/** The filled rows at a file's start, and for each whether a blank line stands before it. */
interface Sample {
  readonly rows: Row[];
  readonly isSetApart: (at: number) => boolean;
}

function sampleOf(all: Row[]): Sample & { positions: number[] } {
  const positions = [...all.slice(0, SAMPLED_ROWS).keys()].filter((at) => all[at].some(isFilled));
  const isSetApart = (at: number): boolean => positions[at] - positions[at - 1] > 1;
  return { positions, rows: positions.map((at) => all[at]), isSetApart };
}

/** The position of the table's first row among `all`, which has the empty rows too. */
export function endOfPreamble(all: Row[]): number {
  const sample = sampleOf(all);
  const start = afterSummary(sample, afterNarrowRows(sample));
  return sample.positions.at(afterSentences(sample.rows, start)) ?? 0;
}

/** The rows under one, up to the next blank line. */
function blockUnder({ rows, isSetApart }: Sample, at: number): Row[] {
  const end = rows.findIndex((_, other) => other > at && isSetApart(other));
  return rows.slice(at + 1, end < 0 ? undefined : end);
}

/** Whether a table is no mere summary of the records below it. A summary is short, and its rows start with labels. */
function outweighs(header: Row, rows: Row[], recordsBelow: number): boolean {
  const hasLabels = usualKind(rows.map(([first]) => first)) === 'text';
  const least = Math.min(MOST_TOTALS, hasLabels ? 2 * recordsBelow : recordsBelow);
  return rows.length > least && isClearHeader(header, rows);
}

function afterNarrowRows(sample: Sample): number {
  const { rows, isSetApart } = sample;
  const extents = rows.map(extentOf);
  const first = rows.findIndex((_, at) => at <= MOST_ROWS_ABOVE && extents[at] > 1);
  const block = first < 0 ? [] : blockUnder(sample, first);
  const end = first + block.length + 1;
  // The table may be narrower than what follows it.
  if (end < rows.length && outweighs(rows[first], block, rows.length - end - 1))
    return afterNarrowRows({ rows: rows.slice(0, end), isSetApart });

  const shared = extents.filter((extent, i) => extents.indexOf(extent) < i);
  const width = Math.max(usual(extents.slice(1)), ...shared);
  const afterTitles = Math.max(
    0,
    rows.slice(0, MOST_ROWS_ABOVE).findIndex((row) => !isTitle(row, width)),
  );

  // Other narrow rows may be a header with columns missing, so a wider one has to show that it is the header.
  const wide = extents.findIndex((extent) => extent >= width);
  if (wide > afterTitles && wide <= MOST_ROWS_ABOVE) {
    const role = roleOf(rows[wide], rows.slice(wide + 1));
    const isNamed = rows[wide].filter(isFilled).length >= width - 1 && wide + 1 < rows.length;
    const isNew = isSetApart(wide) && role !== 'record' && extents[afterTitles] < width - 1;
    const isOutranked =
      staysHeader(rows[afterTitles], rows[wide], rows.slice(wide + 1)) ||
      (!isSetApart(wide) && continuesHeader(rows[wide - 1], rows[wide]));
    if (isNamed && !isOutranked && (role === 'header' || isNew)) return wide;
  }
  // One name and empty cells, right above a record, is a header with gaps.
  const last = afterTitles > 0 ? rows[afterTitles - 1] : [];
  if (
    last.length >= width &&
    /^\S*[^\s:]$/.test(last[0]) &&
    roleOf(rows[afterTitles], rows.slice(afterTitles + 1)) === 'record'
  )
    return afterTitles - 1;
  // Rows that lack their last cells are no titles.
  return extents[afterTitles] > 1 ? afterTitles : 0;
}

/** A summary of any width may stand above the table: a blank line, a header and more rows follow it. */
function afterSummary(sample: Sample, start: number): number {
  const { rows, isSetApart } = sample;
  for (let at = start + 1; at < Math.min(rows.length, MOST_ROWS_ABOVE); at++) {
    if (!isSetApart(at) || rows[at].join() === rows[start].join()) continue;
    const block = blockUnder(sample, at);
    if (!isClearHeader(rows[at], block) || staysHeader(rows[start], rows[at], block)) continue;
    const above = rows.slice(start + 1, at);
    const isLong = above.length > MOST_TOTALS && block.length <= above.length;
    // A group of records may start with one that lacks its date or number.
    const isGroup = above.some((row) => fitsAmong(row, block));
    if (!isLong && !isGroup && !outweighs(rows[start], above, block.length))
      return afterSummary(sample, at);
  }
  return start;
}

/** A sentence may have as many commas as the header below it, but a space follows them. */
function afterSentences(rows: Row[], start: number): number {
  const isSentence = (row: Row): boolean => row.slice(1).every((cell) => /^ \S|^$/.test(cell));
  const at = rows.findIndex((row, i) => i >= start && !isSentence(row));
  if (at <= start || at > MOST_ROWS_ABOVE) return start;
  const below = rows.slice(at + 1);
  const isWider = extentOf(rows[at]) > rows[at - 1].length && readsAsNames(rows[at]);
  if (isWider && !readsAsNames(rows[at - 1])) return at;
  if (!isClearHeader(rows[at], below)) return start;
  return staysHeader(rows[at - 1], rows[at], below) ? at - 1 : at;
}

/** A row below the first that is a header too: units, the end of a preamble, or the start of another table. */
export function furtherHeader(all: Row[]): Row | undefined {
  const sample = sampleOf(all);
  const { rows, isSetApart } = sample;
  const isHeader = (row: Row, at: number): boolean => {
    if (isSetApart(at)) return isClearHeader(row, blockUnder(sample, at));
    if (at !== 1) return false;
    const block = blockUnder(sample, at);
    // The first row may be a title with a comma, or a comment.
    if ((isProse(rows[0]) || /^#\s*\S/.test(rows[0][0])) && isClearHeader(row, block)) return true;
    // More rows of its kind may stand between it and the records.
    const records = block.slice(Math.min(2 * MOST_TOTALS, block.length >> 1));
    return (
      block.length > 1 &&
      (isClearHeader(row, block, 2) || (records.length > 2 && isClearHeader(row, records, 2)))
    );
  };
  return rows.find(isHeader);
}
