import { isFilled, type Row } from './cells';
import { isValue, isYear } from './kinds';

const MOST_WORDS = 4;
const PERIOD =
  /\b(?:January|February|March|April|May|June|July|August|September|October|November|December|(?:19|20)\d\d)\b/;
const CORNER =
  /^(?:account|area|category|city|company|country|description|district|indicator|item|label|measure|metric|month|name|product|region|sector|series|state|type)(?: name)?$/i;
const MEASURE =
  /(?:^|[ _])(?:age|amount|balance|cost|count|date|id|number|percent|price|quantity|qty|rate|score|sum|time|total|url|value|year)s?$/i;

/** Whether a row is worded as column names are, and not as a title, a remark or a label with its value. */
export function readsAsNames(row: Row): boolean {
  const cells = row.map((cell) => cell.replace(/^[#%]/, '').trim()).filter(isFilled);
  if (cells.length === 0 || cells.some((cell) => isValue(cell) && !isYear(cell))) return false;
  // No sentence has several commas without a space.
  if (cells.length > 2 && !row.some((cell) => /^ |:$/.test(cell))) return true;
  const isName = (cell: string): boolean =>
    cell.split(' ').length <= MOST_WORDS && !/[:=]|\w{4}[.!]$/.test(cell);
  // One month or year dates a title, where several head columns.
  const isDated = cells.filter((cell) => PERIOD.test(cell)).length === 1 && !namesLabels(cells[0]);
  const goesOn =
    /^\p{Lu}/u.test(cells[0]) && row.slice(1).some((cell) => /^ \p{Ll}+ \S/u.test(cell));
  return cells.every(isName) && !isDated && !goesOn;
}

/** A word that heads numbers or dates, and never stands in for one. */
export function namesValues(cell: string): boolean {
  return MEASURE.test(cell.trim());
}

/** A word that heads the labels of a table by year. */
export function namesLabels(cell: string): boolean {
  return CORNER.test(cell.trim());
}
