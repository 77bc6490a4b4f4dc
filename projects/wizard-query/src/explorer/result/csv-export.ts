import { ɵtoNumber } from 'wizard-query/core';
import { cellText, type Table } from './table';

// A spreadsheet runs a cell that starts with one of these, also after white space.
const FORMULA = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;

function csvCell(value: unknown): string {
  const text = cellText(value);
  const safe = FORMULA.test(text) && Number.isNaN(ɵtoNumber(text)) ? `'${text}` : text;
  return /[",;\t\r\n]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

/** A table as CSV that a spreadsheet opens as UTF-8, and in which no cell is a formula. */
export function toCsv(table: Table): string {
  const rows = Array.from({ length: table.rowCount }, (_, row) =>
    table.columns.map((_name, column) => table.valueAt(row, column)),
  );
  return `\ufeff${[table.columns, ...rows].map((row) => `${row.map(csvCell).join(',') || '""'}\r\n`).join('')}`;
}
