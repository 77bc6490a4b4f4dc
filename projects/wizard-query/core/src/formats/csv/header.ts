import { isFilled, type Row } from './cells';

const YEAR = /^(?:1[89]|2[01])\d\d$/;
const KINDS: [string, RegExp][] = [
  [
    'date',
    /^(?:\d{4}([-/.])\d\d?\1\d\d?|\d\d?([-/.])\d\d?\2(?:\d\d){1,2}|\d\d?[ -]\p{L}{3,9}\.?[ -](?:\d\d){1,2}|\p{L}{3,9}\.? \d\d?,? \d{4})(?:[T ]\d.*)?$/u,
  ],
  ['time', /^\d\d?:\d\d(?::\d\d)?$/],
  ['number', /^[-+−(]?\p{Sc}? ?[-+]?[.,]?\d[\d.,'\s]*(?:e[-+]?\d+)?(?:\p{Sc}|%)?[-)]?$/iu],
  ['address', /^(?:https?:\/\/\S+|[^\s@]+@[^\s@]+\.\w+)$/],
];
const USUAL_SHARE = 0.8;

function kindOf(cell: string): string {
  return KINDS.find(([, pattern]) => pattern.test(cell.trim()))?.[0] ?? 'text';
}

/** For each column that is not text below, whether the row's cell is of its kind: the kinds that are, and how many are not. */
function compare(row: Row, below: Row[]): { alike: string[]; unlike: number } {
  const outcome = { alike: [] as string[], unlike: 0 };
  row.forEach((cell, column) => {
    const cells = below.map((other) => other.at(column) ?? '').filter(isFilled);
    const kinds = cells.map(kindOf);
    const kind = KINDS.map(([name]) => name).find(
      (name) => kinds.filter((other) => other === name).length >= USUAL_SHARE * kinds.length,
    );
    if (!isFilled(cell) || cells.length === 0 || !kind) return;
    const namesYear = YEAR.test(cell.trim()) && !cells.every((other) => YEAR.test(other.trim()));
    if (kindOf(cell) === kind && !namesYear) outcome.alike.push(kind);
    else outcome.unlike++;
  });
  return outcome;
}

/** Rising whole numbers after a label, as ages or hours head the columns of a table. */
function isSeries([label, ...cells]: Row): boolean {
  const numbers = cells.filter(isFilled).map(Number);
  return (
    kindOf(label) === 'text' &&
    numbers.length > 1 &&
    numbers.every((number, i) => Number.isInteger(number) && (i === 0 || number > numbers[i - 1]))
  );
}

/** What a row is to those below it. Text above text shows nothing, and is `'unknown'`. */
export function roleOf(row: Row, below: Row[]): 'header' | 'record' | 'series' | 'unknown' {
  if (below.length === 0)
    return row.some((cell) => /^[-+]?\d+[.,]\d+$/.test(cell)) &&
      row.some((cell) => kindOf(cell) === 'date')
      ? 'record'
      : 'unknown';
  const { alike, unlike } = compare(row, below);
  if (alike.length === 0) return unlike > 0 ? 'header' : 'unknown';
  if (unlike > 0 && !(alike.includes('date') && alike.length >= unlike)) return 'header';
  return isSeries(row) ? 'series' : 'record';
}
