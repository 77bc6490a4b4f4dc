import { filledRows, isProse, split, usual, type Row } from './cells';

const DELIMITERS = ['\t', ';', ',', '|'];
const SAMPLED_CHARACTERS = 65_536;
const SAMPLED_ROWS = 100;
const QUOTED_BETWEEN_OTHERS = /(?<=^|[,;|] ?)"[^"]*(?:""[^"]*)*"(?=[,;|]|$)/gm;

/** Whether the delimiters under a header of one cell are part of the text: a few, decimal marks, or punctuation. */
function isOneColumn(rows: Row[], delimiter: string, width: number, splits: number): boolean {
  // A wide table may be shorter than its preamble.
  const isWide =
    width > 3 && rows.filter((row) => row.length === width && !row[1].startsWith(' ')).length > 1;
  return (
    (splits < 0.5 && !isWide) ||
    (width === 2 && rows.every(isProse)) ||
    rows.slice(1).every((row) => /^-?[\d.]+,\d+$/.test(row.join(delimiter)))
  );
}

function scoreOf(sample: string, delimiter: string): number {
  const { rows, fault } = split(sample, delimiter);
  const sampled = filledRows(rows).slice(0, SAMPLED_ROWS);
  const width = usual(sampled.map(({ length }) => length).filter((length) => length > 1));
  if (width === 1) return 0;
  const share = (test: (row: Row) => boolean): number =>
    sampled.filter(test).length / sampled.length;
  const splits = share((row) => row.length > 1);
  if (sampled[0].length === 1 && isOneColumn(sampled, delimiter, width, splits)) return 0;
  const agreement =
    splits + share((row) => row.length === width) + (sampled[0].length === width ? 0.25 : 0);
  // Between semicolons or tabs, commas that are all decimal marks or punctuation delimit nothing.
  const explainsCommas =
    /[;\t]/.test(delimiter) && !/(?<!\d),(?! )|,[^\d ]|,\d+[,.]\d/.test(sampled.flat().join('\n'));
  // Then a first row that it splits at all is witness enough, as a summary above the table is.
  const witness = explainsCommas && sampled[0].length > 1 && sampled[0].length !== width ? 0.25 : 0;
  const preference = explainsCommas ? 0.11 + witness : Math.min(width, 100) / 1000;
  return (agreement + preference) * (fault?.code === 'InvalidQuotes' ? 0.1 : 1);
}

/** Whether a file that is named for tabs is split by them, and does not just have some in its cells. */
function tabsDelimit(sample: string): boolean {
  const unquoted = sample.replace(QUOTED_BETWEEN_OTHERS, '_');
  if (/^.*\t/.test(unquoted)) return true;
  // A first line without a tab is a title, or the header of a table with another delimiter.
  const splitsEvenly = (delimiter: string): boolean => {
    const rows = filledRows(split(unquoted, delimiter).rows).slice(0, SAMPLED_ROWS);
    return !isProse(rows.at(0) ?? []) && rows.every(({ length }) => length === rows[0].length);
  };
  return scoreOf(unquoted, '\t') >= 1 && !DELIMITERS.slice(1).some(splitsEvenly);
}

/** The delimiter that gives most rows the same width, with the first row as the best witness. */
export function detectDelimiter(text: string, isTsv = false): string {
  const sample = text.slice(0, SAMPLED_CHARACTERS);
  const scores = DELIMITERS.map((delimiter) => scoreOf(sample, delimiter));
  if (isTsv && tabsDelimit(sample)) return '\t';
  const best = Math.max(...scores);
  // A single column: any delimiter that does not occur will do.
  return best > 0
    ? DELIMITERS[scores.indexOf(best)]
    : (DELIMITERS.find((delimiter) => !text.includes(delimiter)) ?? ',');
}
