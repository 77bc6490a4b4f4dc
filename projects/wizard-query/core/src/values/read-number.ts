const GROUPED = /^[1-9]\d{0,2}(?:([.,'’\s])\d{3})(?:\1\d{3})*$|^[1-9]\d?(?:,\d\d)+,\d{3}$/;
const MINUS = /(?:^|[^\p{L}])[-−–]\p{Sc}?$|^[-−–]\s*(?:[A-Z]{0,3}\p{Sc}?)\s*$|−\s*$/u;
// What changes the amount: a multiplier, a minus behind it, a power, a fraction, or other digits.
const ALTERS = /^(?:[kKMB]|\s*(?:bn|thousand|[mb]illion|trillion))\b|^[-−]\s*$|^\s*\p{No}|\p{Nd}/iu;

const MULTIPLIER = /^\s*(?:[kM]|mn|mln|[Mm]io|Mrd|tn)\b/;
// After an amount of money, no letter stands for metres or bytes.
const MONEY_MULTIPLIER = /^\s*(?:[kmbt]|mm|mil)\b/i;

/** The one number in a text, whatever stands around it; `undefined` where that is in any doubt. */
export function readNumber(text: string, mark: '.' | ',' = '.'): number | undefined {
  const start = text.search(/\d/);
  if (start < 0) return undefined;
  const [core] = /^[^]*\d/.exec(text.slice(start)) ?? [''];
  const after = text.slice(start + core.length);
  let before = text.slice(0, start).trimStart();
  // The stop in `No.5` ends a word.
  const lead = /(?<!\p{L})[.,]$/u.exec(before)?.[0] ?? '';
  before = before.slice(0, before.length - lead.length);

  const [, digits = '', exponent = ''] = /^([^eE]*)([eE][+-]?\d+)?$/.exec(lead + core) ?? [];
  const [whole, fraction = '0', ...more] = digits.split(mark);
  const isValid =
    digits !== '' &&
    more.length === 0 &&
    /^\d+$/.test(fraction) &&
    (/^\d*$/.test(whole) || GROUPED.test(whole));
  const isNegative = MINUS.test(before);
  // `A-1` may have a hyphen or a minus, `Free[1]` has a footnote, and `($5.00)` is a debt in accounts.
  const isDoubtful =
    /\p{N}/u.test(before) ||
    (/\[(?:note |n ?)?$/.test(before) && after.startsWith(']')) ||
    (!isNegative && before.endsWith('-')) ||
    (ALTERS.test(after) && !/^[mb]\b/.test(after)) ||
    MULTIPLIER.test(after) ||
    (MONEY_MULTIPLIER.test(after) && /\p{Sc}|USD|EUR|GBP/u.test(text)) ||
    /^\s*\((?:\p{Sc}[^()]*|[^()]*\p{Sc})\)\s*$|^\s*\p{Sc}\s*\(/u.test(text);
  if (!isValid || isDoubtful) return undefined;
  const number = Number(`${whole.replace(/\D/g, '')}.${fraction}${exponent}`);
  const isRounded = exponent === '' ? number > Number.MAX_SAFE_INTEGER : number === Infinity;
  return isRounded ? undefined : isNegative ? 0 - number : number;
}
