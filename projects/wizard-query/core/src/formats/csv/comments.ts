import { filledRows, isFilled, split, type Row } from './cells';
import { roleOf } from './header';

const SAMPLED_ROWS = 200;
const SAMPLED_CHARACTERS = 65_536;

/** Where the lines that start with `#`, `// ` or `% `, and the blank ones among them, end. */
export function endOfComments(text: string): number {
  const line = /(?:"?#.*|(?:\/\/|%) .*|[ \t]*)\n/y;
  let end = 0;
  while (line.test(text)) end = line.lastIndex;
  return /\S/.test(text.slice(0, end)) && /^(?!"?#).*\S/.test(text.slice(end, end + 200)) ? end : 0;
}

/** Gives back the last lines of the comments, where they are rows of the table, as `# id,name` is. */
export function startOfTable(text: string, commentsEnd: number, delimiter: string): number {
  if (commentsEnd === 0) return 0;
  const sample = text.slice(commentsEnd, commentsEnd + SAMPLED_CHARACTERS);
  const [first, ...below] = filledRows(split(sample, delimiter).rows).slice(0, SAMPLED_ROWS) as [
    Row?,
    ...Row[],
  ];
  const role = first && roleOf(first, below);
  if (!first || role === 'header') return commentsEnd;
  let [start, end] = [commentsEnd, commentsEnd];
  for (const line of text
    .slice(0, commentsEnd - 1)
    .split('\n')
    .reverse()) {
    end -= line.length + 1;
    // Records need a header, even one that stands apart from them.
    if (role === 'record' && start === commentsEnd && !isFilled(line)) continue;
    const row = split(line, delimiter).rows.at(0) ?? [];
    const isRow =
      row.length > 1 ? row[0] === '#' || !isSpaced(row) || isSpaced(first) : /^#\S*$/.test(line);
    if (row.length !== first.length || !isRow) break;
    start = end;
    // Above a header, only more of the same can be comments. `#ff0000` may be a record.
    if (/^"?#\s/.test(line)) break;
  }
  return start;
}

function isSpaced(row: Row): boolean {
  return row.slice(1).some((cell) => cell.startsWith(' '));
}
