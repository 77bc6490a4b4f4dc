import { extentOf, isFilled, type Row } from './cells';
import { hasValue, isPlaceholder, isValue, isYear, kindOf, usualKind } from './kinds';
import { namesLabels, namesValues, readsAsNames } from './names';

const MOST_YEARS_APART = 10;
// Chance puts fewer numbers in order too often.
const LONG_SERIES = 5;

/** `'doubtful'` is a header that has something of a record. Text above text is `'unknown'`. */
export type Role = 'header' | 'record' | 'doubtful' | 'unknown';

interface Likeness {
  /** The columns whose cell is of the kind of those below, by position. */
  readonly alike: Map<number, string>;
  /** The cells that are text above another kind. */
  readonly unlike: string[];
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
    unlike: [],
    years: 0,
    hasGap: false,
    recurring: new Set(),
  };
  // Files that were joined have their header again.
  const line = row.join();
  const others = below.filter((other) => other.join() !== line);
  row.forEach((cell, column) => {
    const cells = others.map((other) => other.at(column) ?? '').filter(hasValue);
    if (!isFilled(cell) || cells.length === 0) return;
    const kind = usualKind(cells);
    if (!hasValue(cell)) found.hasGap ||= kind !== 'text';
    else if (kind === 'text') {
      if (cells.includes(cell)) found.recurring.add(column);
    } else if (isYear(cell) && !cells.every(isYear)) found.years++;
    else if (kindOf(cell) === kind) found.alike.set(column, kind);
    else found.unlike.push(cell.trim());
  });
  return found;
}

function stepsIn(cells: Row): number[] {
  const numbers = cells.filter(isFilled).map(Number);
  return numbers.slice(1).map((number, i) => number - numbers[i]);
}

const rises = (steps: number[]): boolean => steps.every((step) => step > 0);

/** Whether most steps between a row's numbers are the same, as with `1,2,3` or the weeks `51,52,1,2`. */
function countsOn(row: Row): boolean {
  const steps = stepsIn(row.filter((cell) => !Number.isNaN(Number(cell))));
  const isUsual = (step: number): boolean =>
    steps.filter((other) => Math.abs(other / step - 1) < 1e-6).length >
    Math.max(1, 0.6 * steps.length);
  return steps.slice(0, 2).some(isUsual);
}

/** Numbers that head columns, as ages, hours or wavelengths do: in order, or beside an empty corner. */
function isSeries(row: Row, below: Row[]): boolean {
  if (!isFilled(row[0])) return below.every(([first]) => isFilled(first));
  if (
    row.every((cell, column) => cell === String(column)) &&
    below.some(([first]) => first.includes('.'))
  )
    return true;
  const hasLabel = kindOf(row[0]) === 'text';
  if (countsOn(row) && (hasLabel || !below.every(countsOn))) return true;
  const steps = stepsIn(row.slice(1));
  // Where each record is a range, as a start and an end are, order shows nothing.
  const allRise = below.length > 2 && below.every((other) => rises(stepsIn(other.slice(1))));
  if (!hasLabel || steps.length === 0 || allRise) return false;
  const isLong = steps.length + 1 >= LONG_SERIES;
  if (rises(steps)) return isLong || row.slice(1).every((cell) => /^\s*\d*\s*$/.test(cell));
  return isLong && steps.every((step) => step < 0);
}

/** The steps between a row's years, when it has several and they go one way, at most a decade at a time. */
function yearSteps(row: Row): number[] | undefined {
  const steps = stepsIn(row.filter(isYear));
  const isShort = (step: number): boolean =>
    step * steps[0] > 0 && Math.abs(step) <= MOST_YEARS_APART;
  return steps.length > 0 && steps.every(isShort) ? steps : undefined;
}

/** Amounts may look like years. The years above them stand beside a name for the labels, or are alone in their order. */
function roleOfYears(row: Row, below: Row[]): Role | undefined {
  if (namesLabels(row[0])) return 'header';
  const steps = yearSteps(row);
  if (!steps || below.filter(yearSteps).length > below.length / 2) return undefined;
  return steps.length > 1 || Math.abs(steps[0]) === 1 ? 'header' : 'doubtful';
}

/** With no row to compare it to, a row is the header of an empty table unless it holds values. */
function roleAlone(row: Row): Role {
  const values = row.filter((cell) => isValue(cell) && !isYear(cell));
  if (values.length === 0) {
    const figures = row.filter((cell) => /^\W*\d|\d{3}|\d[.,:]\d/.test(cell));
    // Among many names, a few have digits.
    const hasFigures =
      figures.includes(row[0]) || figures.length >= row.filter(isFilled).length / 2;
    return hasFigures && !(figures.every(isYear) && roleOfYears(row, [])) ? 'doubtful' : 'unknown';
  }
  const areDays = values.length > 2 && values.every((cell) => kindOf(cell) === 'date');
  const areSteps = values.every((cell) => kindOf(cell) === 'number') && countsOn(row);
  return !isValue(row[0]) && (areDays || areSteps) ? 'doubtful' : 'record';
}

/** What a row is to those below it. */
export function roleOf(row: Row, below: Row[]): Role {
  const line = row.join();
  if (below.every((other) => other.join() === line)) return roleAlone(row);
  const { alike, years, hasGap, recurring, ...likeness } = compare(row, below);
  const unlike = likeness.unlike.length;
  if (alike.size === 0) {
    if (unlike > 0 || (years > 0 && recurring.size === 0)) return 'header';
    return recurring.size > 0 || hasGap ? 'doubtful' : 'unknown';
  }
  const isAllYears = recurring.size === 0 && [...alike.keys()].every((at) => isYear(row[at]));
  const byYears = isAllYears ? roleOfYears(row, below) : undefined;
  if (byYears) return byYears;
  const hasDate = [...alike.values()].includes('date');
  const isHeading = !hasDate && !recurring.has(0) && isSeries(row, below);
  if (unlike === 0 && years <= alike.size) return isHeading ? 'doubtful' : 'record';
  if (alike.size < unlike + years || isHeading) return 'header';
  // No column is named for an amount, which a pending payment has without a date.
  const hasAmount =
    row.length > alike.size + unlike && [...alike.keys()].some((at) => /\d[.,]\d\d$/.test(row[at]));
  return alike.has(0) || hasDate || hasAmount ? 'record' : 'doubtful';
}

/** The different words that a row has above columns of other kinds, less those that mark a gap. */
function namesAboveValues(row: Row, below: Row[]): string[] {
  return [...new Set(compare(row, below).unlike)].filter((cell) => !isPlaceholder(cell));
}

/** A row of names alone, above at least so many columns of other kinds. */
export function isClearHeader(row: Row, below: Row[], columns = 1): boolean {
  const names = row.filter(isFilled);
  return (
    names.length > 1 &&
    names.every((name) => hasValue(name) && kindOf(name) === 'text') &&
    namesAboveValues(row, below).length >= columns
  );
}

/**
 * Whether a row stays the header against a later one that looks like a header too. One word in a
 * column of numbers shows too little, as any record may have it, unless the row has a usual name.
 */
export function staysHeader(row: Row, rival: Row, below: Row[]): boolean {
  if (!readsAsNames(row)) return false;
  const names = namesAboveValues(rival, below);
  if (names.length === 0) return compare(rival, below).unlike.length > 0;
  const width = extentOf(row);
  const fits = width >= extentOf(rival) && [rival, ...below].some(({ length }) => length >= width);
  const hasUsualName = namesValues(names[0]) || (namesLabels(rival[0]) && !row.some(namesValues));
  return fits && names.length === 1 && !hasUsualName;
}

/** A row that could be one of these records, with no cell of another kind. */
export function fitsAmong(row: Row, records: Row[]): boolean {
  const { alike, unlike } = compare(row, records);
  return row.length === records.at(0)?.length && alike.size > 0 && unlike.length === 0;
}
