import { limitError } from '../../limits';
import { isMissing, setOwn, type JsonObject } from '../../objects';
import { quoted } from '../../suggest';
import { columnNames } from '../../values/column-names';
import { isFilled, type Row } from '../csv/cells';
import { roleOf } from '../csv/header';
import { lacksHeader } from '../csv/lacks-header';
import { endOfPreamble } from '../csv/preamble';
import type { Reading } from '../reading';

const SAMPLED_ROWS = 260;
const ADVICE = ' If that is wrong, set csv: { header, skip }.';

export type Cell = string | number | boolean | null;

/** Cells that show as one, which has the value of the first. */
export interface Merge {
  readonly top: number;
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
}

export interface Sheet {
  /** With holes where it is empty. */
  readonly rows: (Cell[] | undefined)[];
  readonly merges: readonly Merge[];
}

const textOf = (cell: Cell | undefined): string => String(cell ?? '');
const hasCells = (row: Cell[] | undefined): row is Cell[] =>
  row?.some((cell) => isFilled(textOf(cell))) ?? false;

/** The records of a sheet, under a header that is found as in CSV. */
export function recordsOf(sheet: Sheet, { csv = {}, warnings, limits }: Reading): JsonObject[] {
  const { rows } = sheet;
  const first = rows.findIndex((row, at) => at >= (csv.skip ?? 0) && hasCells(row));
  if (first < 0) {
    if (rows.some(hasCells)) warnings.add(`csv: { skip: ${csv.skip ?? 0} } leaves nothing of it.`);
    return [];
  }
  // A table may stand in from the left.
  let [left, right, cells] = [Infinity, 0, 0];
  rows.slice(first).forEach((row = []) => {
    const filled = row.findIndex((cell) => !isMissing(cell));
    [left, right] = [Math.min(left, filled < 0 ? left : filled), Math.max(right, row.length)];
    row.forEach(() => cells++);
  });
  // Empty cells are filled in, so a few far apart multiply.
  if ((right - left) * rows.filter(hasCells).length - 20 * cells > limits.growth)
    throw limitError('growth', limits.growth);
  const textsAt = (at: number): Row =>
    Array.from({ length: right - left }, (_, i) => textOf(rows[at]?.[left + i]));
  const sampleFrom = (at: number): Row[] =>
    Array.from({ length: Math.min(SAMPLED_ROWS, rows.length - at) }, (_, i) => textsAt(at + i));

  const guesses = isMissing(csv.skip ?? csv.header);
  const found = first + (guesses ? endOfPreamble(sampleFrom(first)) : 0);
  const [start, end] = isMissing(csv.header)
    ? headerAround(found, guesses ? first : found, sheet, sampleFrom)
    : [found, found];
  if (start > first)
    warnings.add(
      `Skipped ${start} row(s) above the header, starting with ${quoted(textsAt(first).find(isFilled) ?? '')}. If that is wrong, set csv: { skip }.`,
    );
  fillMerges(sheet, start, right, warnings);
  const given =
    csv.header ??
    (guesses && end === start + 1 && lacksHeader(sampleFrom(start), ',', warnings, 'sheet')
      ? false
      : undefined);
  const body = rows
    .slice(given === undefined ? end : start)
    .filter(hasCells)
    .map((row) => row.slice(left));
  const headers = sampleFrom(start).slice(0, end - start);
  const header =
    given === undefined || given === false
      ? headers
          .concat([textsAt(start)])[0]
          .map((_, i) =>
            given === false
              ? `column_${i + 1}`
              : [...new Set(headers.map((row) => row[i].trim().replace(/\s*\n\s*/g, ' ')))]
                  .filter(Boolean)
                  .join(' '),
          )
      : given;
  const renamed = new Set<string>();
  const names = columnNames(header, body, renamed, 'The');
  const [example] = renamed;
  if (example)
    warnings.add(`${example}${renamed.size > 1 ? ' Others are named likewise.' : ''}${ADVICE}`);
  return body.map((row) => {
    const record: JsonObject = {};
    names.forEach((name, column) => {
      if (name !== undefined) setOwn(record, name, row[column] ?? null);
    });
    return record;
  });
}

/** The rows of a header that merged cells give several: a name across those below it, or down beside them. */
function headerAround(
  found: number,
  first: number,
  { merges }: Sheet,
  sampleFrom: (at: number) => Row[],
): [start: number, end: number] {
  const groupsAt = (at: number): Merge[] => {
    const [row = []] = sampleFrom(at);
    const isTitle = row.filter(isFilled).length < 2 && isFilled(row[0] ?? '');
    return isTitle ? [] : merges.filter(({ top, left, right }) => top === at && right > left);
  };
  let start = found;
  while (
    start > first &&
    (groupsAt(start - 1).length > 0 ||
      merges.some(({ top, bottom }) => top === start - 1 && bottom >= start))
  )
    start--;
  let end = found + 1;
  for (;;) {
    const [next, ...below] = sampleFrom(end) as [Row?, ...Row[]];
    const reachesDown = merges.some(
      ({ top, bottom }) => top >= start && top < end && bottom >= end,
    );
    const role =
      next &&
      groupsAt(end - 1).length > 0 &&
      roleOf(
        next,
        below.filter((row) => row.some(isFilled)),
      );
    if (
      !next ||
      !(reachesDown || role === 'header' || (role && role !== 'record' && !isFilled(next[0])))
    )
      return [start, end];
    end++;
  }
}

/** A merged cell stands in each of its places, as one that spans does in an HTML table. */
function fillMerges(
  { rows, merges }: Sheet,
  start: number,
  width: number,
  warnings: Set<string>,
): void {
  let hasWarned = false;
  for (const { top, left, bottom, right } of merges) {
    const value = rows[top]?.[left];
    if (top < start || isMissing(value)) continue;
    const isAlone = rows[top]?.filter((cell) => !isMissing(cell)).length === 1;
    // A note or a heading across the table is no value of each column.
    const last = isAlone && top > start ? left : Math.min(right, width - 1);
    for (let at = top; at <= Math.min(bottom, rows.length - 1); at++)
      for (let column = left; column <= last; column++)
        if (hasCells(rows[at])) (rows[at] ?? [])[column] = value;
    if (
      typeof value !== 'number' ||
      top === start ||
      hasWarned ||
      (bottom === top && last === left)
    )
      continue;
    hasWarned = true;
    warnings.add(
      `The number ${value} in row ${top + 1} is merged over several cells and stands in each, so a sum would count it again.`,
    );
  }
}
