const CURRENCY = String.raw`(?:[A-Z]{0,2}\p{Sc}|[A-Z]{3}|Rs\.?|Rp|[DC]r|kr\.?|zł|Kč|Ft|lei|руб\.?|[円元원])`;
const WEEKDAY = '(?:(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]*,? )?';
const DAYS = [
  String.raw`\d{4}([-/.])\d\d?\1\d\d?`,
  String.raw`\d\d?([-/.])\d\d?\2(?:\d\d){1,2}`,
  String.raw`\d\d?\.?[ /-]\p{L}{3,9}\.?[ /-](?:\d\d){1,2}`,
  String.raw`\p{L}{3,9}\.? \d\d?,? \d{4}`,
  String.raw`\d{4}[年년] ?\d\d?[月월] ?\d\d?[日일]`,
];
const AMOUNT = String.raw`[-+]?[.,]?\d[\d.,'\s]*(?:[eE][-+]?\d+)?`;

const KINDS: [string, RegExp][] = [
  ['date', new RegExp(String.raw`^${WEEKDAY}(?:${DAYS.join('|')})(?:(?:T|,? )\d.*)?$`, 'u')],
  ['day', /^\d\d? (?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)$/i],
  ['month', /^(?:0[1-9]|1[0-2])\.20\d\d$/],
  ['share', /^[-+]?[\d.,]+ ?%$/],
  ['time', /^\d\d?:\d\d(?::\d\d)?$/],
  ['number', new RegExp(String.raw`^[-+−(]?\p{Sc}? ?${AMOUNT}\p{Sc}?[-)]?$`, 'u')],
  ['money', new RegExp(`^[-+−]?(?:${CURRENCY} ${AMOUNT}|${AMOUNT}${CURRENCY})$`, 'u')],
  ['address', /^(?:https?:\/\/\S+|[^\s@]+@[^\s@]+\.\w+)$/],
  ['flag', /^(?:true|false)$/i],
  ['hash', /^(?=.*\d)[\da-f]{8}(?:-?[\da-f]{4}){2,}$/i],
];
const NO_VALUE = /^(?:n\/?a|nan|null|none|[-–—.?:*]*)$/i;
const PLACEHOLDER =
  /^(?:unknown|absent|missing|pending|tb[acd]|nil|undefined|withheld|suppressed|unavailable|(?:not|no) \p{L}+|n\.[ad]\.?|#[a-z/\d]+[!?]|#n\/a|[<>] ?[\d.]+)$/iu;
const YEAR = /^(?:1[89]|2[01])\d\d$/;
const USUAL_SHARE = 0.8;

/** A date, an amount or the like: neither text nor a code, which may both be names. */
export function isValue(cell: string): boolean {
  const kind = kindOf(cell);
  return KINDS.some(([name]) => name === kind);
}

/** What a cell holds. A code such as `AB-1234` is known by its pattern; all else is `'text'`. */
export function kindOf(written: string): string {
  const cell = written.trim();
  const known = cell.length > 200 ? undefined : KINDS.find(([, pattern]) => pattern.test(cell));
  if (known) return known[0];
  const isCode = /^[\w./-]{4,40}$/.test(cell) && /\d{3}/.test(cell);
  return isCode ? cell.replace(/[a-z]/gi, 'a').replace(/\d+/g, '0') : 'text';
}

export function hasValue(cell: string): boolean {
  return !NO_VALUE.test(cell.trim());
}

/** What people write for a number that they lack. Unlike `NA`, it may also name a column. */
export function isPlaceholder(cell: string): boolean {
  return PLACEHOLDER.test(cell.trim());
}

export function isYear(cell: string): boolean {
  return YEAR.test(cell.trim());
}

/** The kind of nearly all of some cells, or `'text'`. */
export function usualKind(cells: readonly string[]): string {
  const kinds = cells.map(kindOf);
  const isUsual = (kind: string): boolean =>
    kinds.filter((other) => other === kind).length >= USUAL_SHARE * kinds.length;
  return [...new Set(kinds)].find(isUsual) ?? 'text';
}
