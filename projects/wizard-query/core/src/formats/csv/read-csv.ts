import { limitError } from '../../limits';
import { isMissing, setOwn, type JsonObject } from '../../objects';
import { columnNames } from '../../values/column-names';
import { parseError, type Reading, type Tree } from '../reading';
import {
  filledRows,
  isFilled,
  quote,
  reconsiderQuotes,
  split,
  withoutTypedSpaces,
  type Row,
  type Split,
} from './cells';
import { endOfComments, startOfTable } from './comments';
import { detectDelimiter } from './delimiter';
import { refuseErrorBody } from './error-body';
import { lacksHeader } from './lacks-header';
import { endOfPreamble } from './preamble';

/** No guess looks further. */
export const SAMPLED_ROWS = 200;
export const ADVICE = ' If that is wrong, set csv: { delimiter, header, skip }.';

const countLines = (text: string): number => text.split('\n').length - 1;

export function endsLinesWithReturn(text: string): boolean {
  return /^[^\r\n]*\r(?!\r?\n)/.test(text);
}

export function withPlainLineEnds(text: string): string {
  return text.replace(endsLinesWithReturn(text) ? /\r\n?/g : /\r\r?\n/g, '\n');
}

export function readCsv(original: string, reading: Reading): Tree {
  refuseErrorBody(original);
  const text = withPlainLineEnds(original);
  const opening = openingOf(text, reading);
  const all = rowsOf(text, opening.start, opening.delimiter, reading.warnings);
  const { header: given, skipped } = headerOf(text, opening, all, reading);
  const rows = filledRows(all.slice(skipped));
  if (given === undefined) return { data: [] };
  const header = given === false ? numbered(rows) : given;
  return { data: toRecords(header, rows, text.length, reading) };
}

export interface Opening {
  readonly delimiter: string;
  /** Where what is to be read starts, and where its rows do, below any comments. */
  readonly top: number;
  readonly start: number;
}

export function openingOf(text: string, { csv = {}, warnings, isTsv }: Reading): Opening {
  const declaration = /^"?sep=(.)"?[,;]*\n/i.exec(text);
  const top = Math.max(declaration?.[0].length ?? 0, afterLines(text, csv.skip ?? 0));
  if (csv.skip && top === text.length && top > 0)
    warnings.add(`csv: { skip: ${csv.skip} } leaves nothing of the file.`);
  const rest = text.slice(top);
  const commentsEnd = isMissing(csv.skip) ? endOfComments(rest) : 0;
  const delimiter =
    csv.delimiter ?? declaration?.[1] ?? detectDelimiter(rest.slice(commentsEnd), isTsv);
  const guessesStart = isMissing(csv.skip ?? csv.header);
  return { delimiter, top, start: top + startOfTable(rest, commentsEnd, delimiter, guessesStart) };
}

/** The header, `false` if the columns are numbered, or none in an empty file; and the rows above the records. */
export function headerOf(
  text: string,
  { delimiter, top, start }: Opening,
  all: Row[],
  { csv = {}, warnings }: Reading,
): { header?: readonly string[] | false; skipped: number } {
  const guessesStart = isMissing(csv.skip ?? csv.header);
  const above = all.slice(0, guessesStart ? endOfPreamble(all) : 0);
  if (start > top || filledRows(above).length > 0) {
    const lines =
      countLines(text.slice(0, start)) + above.length + countLines(above.flat().join(''));
    warnings.add(
      `Skipped ${lines} line(s) above the CSV header, starting with ${quote(text.slice(top))}. If that is wrong, set csv: { skip }.`,
    );
  }
  const first = all.findIndex((row, at) => at >= above.length && row.some(isFilled));
  if (first < 0) return { skipped: all.length };
  const table = all.slice(above.length, above.length + SAMPLED_ROWS);
  const names =
    csv.header ?? (guessesStart && lacksHeader(table, delimiter, warnings) ? false : undefined);
  return names === undefined
    ? { header: all[first], skipped: first + 1 }
    : { header: names, skipped: first };
}

function afterLines(text: string, count: number): number {
  let end = 0;
  for (let line = 0; line < count && end < text.length; line++)
    end = text.indexOf('\n', end) + 1 || text.length;
  return end;
}

function rowsOf(text: string, start: number, delimiter: string, warnings: Set<string>): Row[] {
  const body = withoutTypedSpaces(text.slice(start), delimiter);
  const quoted = split(body, delimiter);
  const { rows, fault } = delimiter === '\t' ? reconsiderQuotes(body, quoted, warnings) : quoted;
  if (!fault) return rows;
  throw quoteError(fault, text.slice(0, start) + body, start);
}

/** Throws for the first quote in some rows that breaks the rules. */
export function refuseQuotes(text: string, delimiter: string): void {
  const { fault } = split(text, delimiter);
  if (fault) throw quoteError(fault, text, 0);
}

function quoteError(fault: NonNullable<Split['fault']>, text: string, start: number): Error {
  const problem =
    fault.code === 'MissingQuotes'
      ? 'a quoted cell is never closed. The file may be cut off.'
      : 'a quoted cell goes on after its closing quote. Double the quotes inside a cell.';
  return parseError('CSV', problem, text, start + Math.max(0, (fault.index ?? 0) - 1));
}

/** No name for a column that only a delimiter at the end of each line makes. */
export function numbered(rows: Row[]): Row {
  let used = rows.reduce((most, { length }) => Math.max(most, length), 0);
  while (used > 1 && rows.every((row) => !row[used - 1])) used--;
  return Array.from({ length: used }, (_, column) => `column_${column + 1}`);
}

export function describeShortRows(count: number, firstCell: string): string {
  return `${count} CSV row(s) have fewer cells than the header, the first starting with "${firstCell.slice(0, 60)}". The missing cells are empty.${ADVICE}`;
}

function toRecords(
  header: readonly string[],
  rows: Row[],
  textLength: number,
  reading: Reading,
): JsonObject[] {
  const names = columnNames(header, rows, reading.warnings, 'CSV', ADVICE);
  // Short rows are filled up, so a wide header over many of them multiplies.
  const { growth } = reading.limits;
  if (header.length * rows.length - textLength > growth) throw limitError('growth', growth);
  const short = rows.filter((row) => names.slice(row.length, header.length).some(Boolean));
  if (short.length > 0) reading.warnings.add(describeShortRows(short.length, short[0][0]));
  return rows.map((row) => {
    const record: JsonObject = {};
    for (let column = 0; column < Math.max(header.length, row.length); column++) {
      const name = names[column];
      if (name !== undefined) setOwn(record, name, column < row.length ? row[column] : '');
    }
    return record;
  });
}
