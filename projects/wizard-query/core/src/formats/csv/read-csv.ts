import { limitError } from '../../limits';
import { isMissing, setOwn, type JsonObject } from '../../objects';
import { columnNames } from '../../values/column-names';
import { parseError, type Reading, type Tree } from '../reading';
import { filledRows, quote, reconsiderQuotes, split, withoutTypedSpaces, type Row } from './cells';
import { endOfComments, startOfTable } from './comments';
import { detectDelimiter } from './delimiter';
import { refuseErrorBody } from './error-body';
import { lacksHeader } from './lacks-header';
import { endOfPreamble } from './preamble';

const ADVICE = ' If that is wrong, set csv: { delimiter, header, skip }.';

const countLines = (text: string): number => text.split('\n').length - 1;

export function readCsv(original: string, reading: Reading): Tree {
  refuseErrorBody(original);
  const endsLinesWithReturn = /^[^\r\n]*\r(?!\r?\n)/.test(original);
  const text = original.replace(endsLinesWithReturn ? /\r\n?/g : /\r\r?\n/g, '\n');
  const { csv = {}, warnings } = reading;
  const declaration = /^"?sep=(.)"?[,;]*\n/i.exec(text);
  const top = Math.max(declaration?.[0].length ?? 0, afterLines(text, csv.skip ?? 0));
  const guessesStart = isMissing(csv.skip ?? csv.header);
  if (csv.skip && top === text.length && top > 0)
    warnings.add(`csv: { skip: ${csv.skip} } leaves nothing of the file.`);

  const rest = text.slice(top);
  const commentsEnd = isMissing(csv.skip) ? endOfComments(rest) : 0;
  const delimiter =
    csv.delimiter ?? declaration?.[1] ?? detectDelimiter(rest.slice(commentsEnd), reading.isTsv);
  const start = top + startOfTable(rest, commentsEnd, delimiter, guessesStart);
  const all = rowsOf(text, start, delimiter, warnings);
  const above = all.splice(0, guessesStart ? endOfPreamble(all) : 0);
  if (start > top || filledRows(above).length > 0) {
    const lines =
      countLines(text.slice(0, start)) + above.length + countLines(above.flat().join(''));
    warnings.add(
      `Skipped ${lines} line(s) above the CSV header, starting with ${quote(rest)}. If that is wrong, set csv: { skip }.`,
    );
  }
  const rows = filledRows(all);
  if (rows.length === 0) return { data: [] };
  const names =
    csv.header ?? (guessesStart && lacksHeader(all, delimiter, warnings) ? false : undefined);
  const width = rows.reduce((most, { length }) => Math.max(most, length), 0);
  const header = names === false ? numbered(rows, width) : (names ?? rows.shift() ?? []);
  return { data: toRecords(header, rows, text.length, reading) };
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
  const problem =
    fault.code === 'MissingQuotes'
      ? 'a quoted cell is never closed. The file may be cut off.'
      : 'a quoted cell goes on after its closing quote. Double the quotes inside a cell.';
  throw parseError(
    'CSV',
    problem,
    text.slice(0, start) + body,
    start + Math.max(0, (fault.index ?? 0) - 1),
  );
}

/** No name for a column that only a delimiter at the end of each line makes. */
function numbered(rows: Row[], width: number): Row {
  let used = width;
  while (used > 1 && rows.every((row) => !row[used - 1])) used--;
  return Array.from({ length: used }, (_, column) => `column_${column + 1}`);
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
  if (short.length > 0) {
    reading.warnings.add(
      `${short.length} CSV row(s) have fewer cells than the header, the first starting with "${short[0][0].slice(0, 60)}". The missing cells are empty.${ADVICE}`,
    );
  }
  return rows.map((row) => {
    const record: JsonObject = {};
    for (let column = 0; column < Math.max(header.length, row.length); column++) {
      const name = names[column];
      if (name !== undefined) setOwn(record, name, column < row.length ? row[column] : '');
    }
    return record;
  });
}
