import { filledRows, isFilled, split, usual, type Row } from './cells';
import { roleOf } from './header';

const MOST_ROWS_ABOVE = 60;
const SAMPLED_ROWS = 200;
const SAMPLED_CHARACTERS = 65_536;

/** Where the lines that start with `#`, and the blank ones among them, end. */
export function endOfComments(text: string): number {
  const line = /(?:"?#.*|[ \t]*)\n/y;
  let end = 0;
  while (line.test(text)) end = line.lastIndex;
  return text.slice(0, end).includes('#') && /^(?!"?#).*\S/.test(text.slice(end, end + 200))
    ? end
    : 0;
}

/** Gives back the last lines of the comments, where they are rows of the table, as `# id,name` is. */
export function startOfTable(text: string, commentsEnd: number, delimiter: string): number {
  if (commentsEnd === 0) return 0;
  const sample = text.slice(commentsEnd, commentsEnd + SAMPLED_CHARACTERS);
  const [first, ...below] = filledRows(split(sample, delimiter).rows).slice(0, SAMPLED_ROWS) as [
    Row?,
    ...Row[],
  ];
  if (!first || roleOf(first, below) === 'header') return commentsEnd;
  const isSpaced = (row: Row): boolean => row.slice(1).some((cell) => cell.startsWith(' '));
  let start = commentsEnd;
  for (const line of text
    .slice(0, commentsEnd - 1)
    .split('\n')
    .reverse()) {
    const row = split(line, delimiter).rows.at(0) ?? [];
    const isRow = row.length > 1 ? !isSpaced(row) || isSpaced(first) : /^#\S*$/.test(line);
    if (row.length !== first.length || !isRow) break;
    start -= line.length + 1;
    // Above a header, only more of the same can be comments. `#ff0000` may be a record.
    if (/^"?#\s/.test(line)) break;
  }
  return start;
}

/** The number of a row's cells up to its last filled one. */
function extentOf(row: Row): number {
  return row.map(isFilled).lastIndexOf(true) + 1;
}

/** A title starts in the first cell, and is one cell, a label with its value, or a sentence. */
function isTitle(row: Row, width: number): boolean {
  const filled = row.filter(isFilled).length;
  if (!isFilled(row[0]) || extentOf(row) >= width) return false;
  // `name,` over two columns is a header with a gap.
  if (filled === 1) return row.length !== 2 || width !== 2 || row[0].trim().includes(' ');
  return row[0].trimEnd().endsWith(':') || (row.length < width && row[1].startsWith(' '));
}

/** The position of the table's first row among `all`, which has the empty rows too. */
export function endOfPreamble(all: Row[]): number {
  const positions = [...all.slice(0, SAMPLED_ROWS).keys()].filter((at) => all[at].some(isFilled));
  const rows = positions.map((at) => all[at]);
  const extents = rows.map(extentOf);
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
    const isSetApart = positions[wide] - positions[wide - 1] > 1;
    const isNamed = rows[wide].filter(isFilled).length >= width - 1 && wide + 1 < rows.length;
    if (isNamed && (role === 'header' || (isSetApart && role !== 'record'))) return positions[wide];
  }
  // One name and empty cells, right above a record, is a header with gaps.
  const last = afterTitles > 0 ? rows[afterTitles - 1] : [];
  if (
    last.length >= width &&
    /^\S*[^\s:]$/.test(last[0]) &&
    roleOf(rows[afterTitles], rows.slice(afterTitles + 1)) === 'record'
  )
    return positions[afterTitles - 1];
  // Rows that lack their last cells are no titles.
  return extents[afterTitles] > 1 ? positions[afterTitles] : (positions.at(0) ?? 0);
}
