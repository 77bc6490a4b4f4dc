import * as papaparse from 'papaparse';
import { limitError } from '../limits';
import { setOwn, type JsonObject } from '../objects';
import { columnNames } from './column-names';
import { exportsOf } from './common-js';
import { parseError, type Reading, type Tree } from './reading';

const DELIMITERS = ['\t', ';', ',', '|'];
const SAMPLED_CHARACTERS = 65_536;
const SAMPLED_ROWS = 50;
const MOST_TITLE_ROWS = 10;

type Row = string[];

export function readCsv(original: string, reading: Reading): Tree {
  const endsLinesWithReturn = /^[^\r\n]*\r(?!\r?\n)/.test(original);
  const text = original.replace(endsLinesWithReturn ? /\r\n?/g : /\r\r?\n/g, '\n');
  const declaration = /^"?sep=(.)"?[,;]*\n/i.exec(text);
  const start = declaration?.[0].length ?? 0;
  const delimiter = declaration?.[1] ?? detectDelimiter(text.slice(start));
  const body = withoutTypedSpaces(text.slice(start), delimiter);
  const quoted = split(body, delimiter);
  const { rows, fault } =
    delimiter === '\t' ? reconsiderQuotes(body, quoted, reading.warnings) : quoted;
  if (fault) {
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
  const titleRows = countTitleRows(rows);
  if (titleRows > 0) {
    reading.warnings.add(
      `Skipped ${titleRows} line(s) above the CSV header, starting with "${rows[0][0].slice(0, 60)}".`,
    );
  }
  return {
    data:
      rows.length > 0
        ? toRecords(rows[titleRows], rows.slice(titleRows + 1), text.length, reading)
        : [],
  };
}

interface Split {
  rows: Row[];
  fault?: papaparse.ParseError;
}

/** Many TSV files have no quoting. It shows when quotes break the file or swallow whole rows. */
function reconsiderQuotes(text: string, quoted: Split, warnings: Set<string>): Split {
  const swallowsRows = quoted.rows.some((row) =>
    row.some((cell) => cell.includes('\t') && cell.includes('\n')),
  );
  if (!quoted.fault && !swallowsRows) return quoted;
  const rows = text
    .split('\n')
    .filter(isFilled)
    .map((line) => line.split('\t'));
  if (!rows.every(({ length }) => length === rows[0].length)) return quoted;
  warnings.add(
    quoted.fault
      ? 'The quotes in this tab-separated file were read as part of its cells.'
      : 'A quoted cell holds what look like whole rows. Check the file for a stray quote.',
  );
  return quoted.fault ? { rows } : quoted;
}

function split(text: string, delimiter: string): Split {
  const { data, errors } = exportsOf(papaparse).parse<Row>(text, { delimiter, newline: '\n' });
  return { rows: data.filter((row) => row.some(isFilled)), fault: errors.at(0) };
}

function isFilled(cell: string): boolean {
  return cell.trim() !== '';
}

function usualWidth(rows: Row[]): number {
  const widths = rows.slice(0, SAMPLED_ROWS).map((row) => row.length);
  const count = (width: number): number => widths.filter((other) => other === width).length;
  return widths.reduce(
    (best, width) => ((count(width) - count(best) || width - best) > 0 ? width : best),
    1,
  );
}

/** The delimiter that gives most rows the same width, with the first row as the best witness. */
function detectDelimiter(text: string): string {
  const sample = text.slice(0, SAMPLED_CHARACTERS);
  const scores = DELIMITERS.map((delimiter) => {
    const { rows, fault } = split(sample, delimiter);
    const sampled = rows.slice(0, SAMPLED_ROWS);
    const width = usualWidth(sampled.filter((row) => row.length > 1));
    if (width === 1) return 0;
    const share = (test: (row: Row) => boolean): number =>
      sampled.filter(test).length / sampled.length;
    const splits = share((row) => row.length > 1);
    // Under a header of one cell, a few delimiters, or ones that a space follows, are part of the text.
    const isProse = sampled.every((row) => row.slice(1).every((cell) => cell.startsWith(' ')));
    if (sampled[0].length === 1 && (splits < 0.5 || (isProse && width === 2))) return 0;
    const agreement =
      splits + share((row) => row.length === width) + (sampled[0].length === width ? 0.25 : 0);
    return (agreement + Math.min(width, 100) / 1000) * (fault?.code === 'InvalidQuotes' ? 0.1 : 1);
  });
  const best = Math.max(...scores);
  // A single column: any delimiter that does not occur will do.
  return best > 0
    ? DELIMITERS[scores.indexOf(best)]
    : (DELIMITERS.find((delimiter) => !text.includes(delimiter)) ?? ',');
}

/** When a space follows each delimiter of the header, the file was typed so, and it is no part of a cell. */
function withoutTypedSpaces(text: string, delimiter: string): string {
  const [, ...cells] = text.split('\n', 1)[0].split(delimiter);
  const isTyped = cells.length > 0 && cells.every((cell) => cell.startsWith(' '));
  // A title may be a sentence with a comma, so the next line has to agree.
  if (!isTyped || !text.split('\n', 2).at(1)?.includes(`${delimiter} `)) return text;
  return text.replace(/"[^"]*"|[^"]+/g, (part) =>
    part.startsWith('"') ? part : part.replaceAll(`${delimiter} `, delimiter),
  );
}

/** A title starts in the first cell, is narrower than the table, and a header follows it. */
function countTitleRows(rows: Row[]): number {
  const width = usualWidth(rows.slice(1));
  const isTitle = (row: Row): boolean => {
    const filled = row.filter(isFilled).length;
    if (!isFilled(row[0]) || width === 1) return false;
    // `name,` over two columns is a header with a gap.
    if (filled === 1) return row.length !== 2 || width !== 2 || row[0].trim().includes(' ');
    const isSentenceOrLabel = row[0].trimEnd().endsWith(':') || row[1].startsWith(' ');
    return row.length < width
      ? filled <= width / 2 || isSentenceOrLabel
      : filled < width && row[0].trimEnd().endsWith(':');
  };
  const count = rows.slice(0, MOST_TITLE_ROWS + 1).findIndex((row) => !isTitle(row));
  if (count <= 0) return 0;
  const header = rows[count].filter(isFilled);
  // Years are common headers; other numbers are data.
  const isData = header.some(
    (cell) => /^\s*-?[\d.,]+\s*$/.test(cell) && !/^\s*(?:19|20)\d\d\s*$/.test(cell),
  );
  return isData || header.length < 2 ? 0 : count;
}

function toRecords(header: Row, rows: Row[], textLength: number, reading: Reading): JsonObject[] {
  const names = columnNames(header, rows, reading.warnings);
  // Short rows are filled up, so a wide header over many of them multiplies.
  const { growth } = reading.limits;
  if (header.length * rows.length - textLength > growth) throw limitError('growth', growth);
  const short = rows.filter((row) => names.slice(row.length, header.length).some(Boolean));
  if (short.length > 0) {
    reading.warnings.add(
      `${short.length} CSV row(s) have fewer cells than the header, the first starting with "${short[0][0].slice(0, 60)}". The missing cells are empty.`,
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
