import { filledRows, isFilled, split, type Row } from './cells';
import { roleOf, staysHeader, type Role } from './header';
import { readsAsNames } from './names';

const SAMPLED_ROWS = 200;
const SAMPLED_CHARACTERS = 65_536;

/** Where the lines that start with `#`, `// ` or `% `, and the blank ones among them, end. */
export function endOfComments(text: string): number {
  // A line that ends inside a quoted cell is the start of a row.
  const line = /(?:"?#(?!.*[,;\t|]"(?:[^"\n]|"")*\n).*|(?:\/\/|%) .*|[ \t]*)\n/y;
  let end = 0;
  while (line.test(text)) end = line.lastIndex;
  return /\S/.test(text.slice(0, end)) && /^(?!"?#).*\S/.test(text.slice(end, end + 200)) ? end : 0;
}

/** Gives back the last lines of the comments, where they are rows of the table, as `# id,name` is. */
export function startOfTable(
  text: string,
  commentsEnd: number,
  delimiter: string,
  seeksHeader: boolean,
): number {
  if (commentsEnd === 0) return 0;
  const sample = text.slice(commentsEnd, commentsEnd + SAMPLED_CHARACTERS);
  const rows = filledRows(split(sample, delimiter).rows).slice(0, SAMPLED_ROWS);
  if (rows.length === 0) return commentsEnd;
  const [first, ...below] = rows;
  const role = roleOf(first, below);
  let [start, end] = [commentsEnd, commentsEnd];
  let isApart = false;
  for (const line of text
    .slice(0, commentsEnd - 1)
    .split('\n')
    .reverse()) {
    end -= line.length + 1;
    const isNearest = start === commentsEnd;
    if (isNearest && !isFilled(line)) {
      isApart = true;
      continue;
    }
    const row = split(line, delimiter).rows.at(0) ?? [];
    const isHeader = isNearest && seeksHeader && heads(row, rows, role);
    // Records need a header, even one that stands apart from them.
    const isInReach = role === 'record' || (role !== 'header' && !isApart);
    if (!isHeader && !(isInReach && isRowLike(row, first))) break;
    start = end;
    // Above a header, only more of the same can be comments. `#ff0000` may be a record.
    if (/^"?#\s/.test(line)) break;
  }
  return start;
}

/** It has the width and the spacing of the first row below the comments. */
function isRowLike(row: Row, first: Row): boolean {
  if (row.length !== first.length) return false;
  if (row.length === 1) return /^#\S*$/.test(row[0]);
  // A spreadsheet fills a comment up with empty cells.
  if (/\S\s+\S/.test(row[0]) && !row.slice(1).some(isFilled)) return false;
  return row[0] === '#' || !isSpaced(row) || isSpaced(first);
}

/** Whether a line that starts as a comment does names the columns of some rows, which may be ragged. */
function heads(row: Row, [first, ...below]: Row[], role: Role): boolean {
  if (row[0] === '#' && role === 'record' && !isSpaced(row)) return row.slice(1).some(isFilled);
  if (!readsAsNames(row)) return false;
  const fits = [first, ...below].some(({ length }) => length === row.length);
  const isTable = row.filter(isFilled).length > 1;
  // The sign stands for a word, as in `#,name` and `# of visitors`.
  const isWord = /^[#%](?: of |\s*$)/.test(row[0]);
  const isTight = !isSpaced(row) || /^#\S/.test(row[0]);
  if (role === 'record') return (isTable && isTight) || (fits && (isTable || row.length === 1));
  if (role === 'header')
    return fits && (isWord || (isTable && isTight)) && staysHeader(row, first, below);
  return isWord ? fits || isTable : fits && isTable && isTight;
}

function isSpaced(row: Row): boolean {
  return row.slice(1).some((cell) => cell.startsWith(' '));
}
