import * as papaparse from 'papaparse';
import { exportsOf } from '../common-js';
import { isValue } from './kinds';

export const LITERAL_QUOTES =
  'The quotes in this tab-separated file were read as part of its cells.';

export type Row = string[];

export interface Split {
  /** Empty rows too. */
  rows: Row[];
  fault?: papaparse.ParseError;
}

export function split(text: string, delimiter: string): Split {
  const { data, errors } = exportsOf(papaparse).parse<Row>(text, { delimiter, newline: '\n' });
  return { rows: data, fault: errors.at(0) };
}

export function isFilled(cell: string): boolean {
  return cell.trim() !== '';
}

/** The number of a row's cells up to its last filled one. */
export function extentOf(row: Row): number {
  return row.map(isFilled).lastIndexOf(true) + 1;
}

/** A space follows each of its delimiters, as in a sentence. */
export function isProse(row: Row): boolean {
  return row.slice(1).every((cell) => cell.startsWith(' '));
}

export function filledRows(rows: Row[]): Row[] {
  return rows.filter((row) => row.some(isFilled));
}

/** The most common of some widths, and of equally common ones the greatest. */
export function usual(widths: number[]): number {
  const count = (width: number): number => widths.filter((other) => other === width).length;
  return widths.reduce(
    (best, width) => ((count(width) - count(best) || width - best) > 0 ? width : best),
    1,
  );
}

/** Many TSV files have no quoting. It shows when quotes break the file or swallow whole rows. */
export function reconsiderQuotes(text: string, quoted: Split, warnings: Set<string>): Split {
  const swallowsRows = quoted.rows.some((row) =>
    row.some((cell) => cell.includes('\t') && cell.includes('\n')),
  );
  if (!quoted.fault && !swallowsRows) return quoted;
  const rows = text.split('\n').map((line) => line.split('\t'));
  if (new Set(filledRows(rows).map(({ length }) => length)).size > 1) return quoted;
  warnings.add(
    quoted.fault
      ? LITERAL_QUOTES
      : 'A quoted cell holds what look like whole rows. Check the file for a stray quote.',
  );
  return quoted.fault ? { rows } : quoted;
}

/** When a space follows each delimiter of the header, the file was typed so, and it is no part of a cell. */
export function withoutTypedSpaces(text: string, delimiter: string): string {
  const header = text.split('\n', 1)[0].split(delimiter);
  const isTyped = header.length > 1 && isProse(header);
  if (!isTyped) return text;
  // A title may be a sentence with a comma, so the next line has to agree, or a lone one hold a value.
  const next = /\n\s*(.*)/.exec(text.trimEnd())?.[1];
  if (!(next?.includes(`${delimiter} `) ?? header.some(isValue))) return text;
  const mark = delimiter.replace(/\W/g, '\\$&');
  // A quote inside a cell, as in 32", opens nothing.
  const parts = new RegExp(`(?<=^|${mark} ?)"[^"]*(?:""[^"]*)*"|${mark} `, 'gm');
  return text.replace(parts, (part) => (part.startsWith('"') ? part : delimiter));
}

/** The start of a line, for a warning. */
export function quote(text: string): string {
  return `"${text.trim().split('\n')[0].slice(0, 60)}"`;
}
