import { isFilled, type Row } from './cells';
import { hasValue, kindOf, usualKind } from './kinds';

const YEAR = /^(?:1[89]|2[01])\d\d$/;
// Chance puts fewer numbers in order too often.
const LONG_SERIES = 5;

/** `'doubtful'` is a header that has something of a record. Text above text is `'unknown'`. */
export type Role = 'header' | 'record' | 'doubtful' | 'unknown';

interface Likeness {
  /** The columns whose cell is of the kind of those below, by position. */
  readonly alike: Map<number, string>;
  /** How many columns have text above another kind. */
  unlike: number;
  /** How many have a year above other numbers. */
  years: number;
  /** One has a mark such as `NA` in place of a value of its kind. */
  hasGap: boolean;
  /** The columns of text whose cell stands below again. */
  readonly recurring: Set<number>;
}

function compare(row: Row, below: Row[]): Likeness {
  const found: Likeness = {
    alike: new Map(),
    unlike: 0,
    years: 0,
    hasGap: false,
    recurring: new Set(),
  };
  // Files that were joined have their header again.
  const others = below.filter((other) => other.join() !== row.join());
  row.forEach((cell, column) => {
    const cells = others.map((other) => other.at(column) ?? '').filter(hasValue);
    if (!isFilled(cell) || cells.length === 0) return;
    const kind = usualKind(cells);
    if (!hasValue(cell)) found.hasGap ||= kind !== 'text';
    else if (kind === 'text') {
      if (cells.includes(cell)) found.recurring.add(column);
    } else if (YEAR.test(cell.trim()) && !cells.every((other) => YEAR.test(other.trim())))
      found.years++;
    else if (kindOf(cell) === kind) found.alike.set(column, kind);
    else found.unlike++;
  });
  return found;
}

function stepsIn(cells: Row): number[] {
  const numbers = cells.filter(isFilled).map(Number);
  return numbers.slice(1).map((number, i) => number - numbers[i]);
}

const rises = (steps: number[]): boolean => steps.every((step) => step > 0);

/** Numbers in order after a label, as ages, hours or wavelengths head a table; or columns counted from 0. */
function isSeries(row: Row, below: Row[]): boolean {
  const steps = stepsIn(row.slice(1));
  const isInOrder = rises(steps) || steps.every((step) => step < 0);
  // Where each record is a range, as a start and an end are, order shows nothing.
  const allRise = below.every((other) => rises(stepsIn(other.slice(1))));
  if (row.every((cell, column) => cell === String(column)))
    return below.some(([first]) => first.includes('.')) || (row.length > 2 && !allRise);
  if (kindOf(row[0]) !== 'text' || steps.length === 0 || !isInOrder) return false;
  if (steps.length > 1 && steps.every((step) => Math.abs(step / steps[0] - 1) < 1e-6)) return true;
  const areWhole = row.slice(1).every((cell) => /^\s*\d*\s*$/.test(cell));
  return (
    !(allRise && below.length > 2) &&
    ((areWhole && rises(steps)) || steps.length + 1 >= LONG_SERIES)
  );
}

/** What a row is to those below it. */
export function roleOf(row: Row, below: Row[]): Role {
  if (below.length === 0)
    return row.some((cell) => /^[-+]?\d+[.,]\d+$/.test(cell)) &&
      row.some((cell) => kindOf(cell) === 'date')
      ? 'record'
      : 'unknown';
  const { alike, unlike, years, hasGap, recurring } = compare(row, below);
  if (alike.size === 0) {
    if (unlike > 0 || (years > 0 && recurring.size === 0)) return 'header';
    return recurring.size > 1 ? 'record' : recurring.size > 0 || hasGap ? 'doubtful' : 'unknown';
  }
  const isHeading = !recurring.has(0) && isSeries(row, below);
  if (unlike === 0 && years <= alike.size) return isHeading ? 'doubtful' : 'record';
  if (alike.size < unlike + years || isHeading) return 'header';
  return alike.has(0) || [...alike.values()].includes('date') ? 'record' : 'doubtful';
}

/** A row of names alone, above columns of other kinds. */
export function isClearHeader(row: Row, below: Row[]): boolean {
  const names = row.filter(isFilled);
  return (
    names.length > 1 &&
    names.every((name) => hasValue(name) && kindOf(name) === 'text') &&
    roleOf(row, below) === 'header'
  );
}
