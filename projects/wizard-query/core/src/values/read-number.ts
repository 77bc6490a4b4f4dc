const GROUPED = /^[1-9]\d{0,2}(?:([.,'’\s])\d{3})(?:\1\d{3})*$|^[1-9]\d?(?:,\d\d)+,\d{3}$/;
const CURRENCY =
  '(?:[A-Z]{0,3}\\p{Sc}|USD|EUR|GBP|CHF|JPY|CNY|INR|BRL|MXN|ZAR|PLN|CZK|HUF|RUB|TRY|KRW|(?:CA|AU|NZ|HK|SG)D|SEK|NOK|DKK|R[Msp]?|S?[Ff]r|[Kk]r|zł|Kč|Ft|lei|руб|[円元원])\\.?';

const pattern = (source: string): RegExp =>
  new RegExp(source.replaceAll('¤', `(?:${CURRENCY})`), 'u');

// In these, ¤ stands for a currency.
const MINUS_BEFORE = /* @__PURE__ */ pattern(
  '(?:^|[^\\p{L}])(?:[-−–]¤?|¤[-−–])$|^[-−–]\\s*(?:[A-Z]{0,3}|¤|\\()\\s*$|(?:^\\p{Sc}\\s*-|−)\\s*$',
);
const MINUS_AFTER = /* @__PURE__ */ pattern('^(?:\\s*¤)?[-−]\\s*$|^[-−]\\s*¤\\s*$');
const HAS_CURRENCY = /* @__PURE__ */ pattern('(?<!\\p{L})¤(?!\\p{L})');
/**
 * A number without a sign, and brackets around all of it but its currency and a footnote's mark.
 * Reports put the closing one into the next cell, to keep the digits in line.
 */
export const IN_BRACKETS = /* @__PURE__ */ pattern(
  "^\\s*(?:¤\\s*)?[(（]\\s*(?:¤\\s*)?[\\d.,][\\d.,'’\\s]*(?:(?:¤|%)\\s*)?(?:[)）]\\s*(?:(?:¤|%|[*†‡]+|[a-j])\\s*)?)?$",
);

// What changes the amount: a multiplier, a power, a fraction, or other digits.
const ALTERS = /^[kKMB]\b|^\s*(?:[kM]|[Mm]io|Mrd|tn|mn)\b|^\s*\p{No}|\p{Nd}/u;
const SCALE =
  /^[\s-]*(?:(?:hundreds?|thousands?|dozens?|la(?:kh|c)s?|crores?|(?:[mb]|tr)ill?(?:i?[oõ]n?|j[ao]|i?ard|hõ|hã)(?!hm)\p{L}*|mil|mila|mille|[mbt]ln|bn|trn|mld|tsd|tausend|tys|ribu|juta|тыс\p{L}*|млн|млрд|миллио\p{L}*)(?!\p{L})|[万萬億亿만억]|[千百兆천](?![克米瓦]))/iu;
// After an amount of money, no letter stands for metres or bytes.
const MONEY_MULTIPLIER = /^\s*(?:[kmbt]|mm)\b/i;
// A spreadsheet's error, or a side of an account, whose sign depends on whose account it is.
const NO_AMOUNT = /^\s*(?:#.*\/0|(?:Err|Fehler):\s*\d)|(?<!\p{L})(?:[DC]R|[DC]r|cr|dr)(?!\p{L})/u;
// `TUSD` is a coin too.
const SCALED_CURRENCY =
  /(?<!\p{L})(?!TUSD)(?:[kKMT](?:EUR|USD|CHF|GBP|SEK|NOK|DKK|€)|Mds? ?€|[Mmt]kr)(?!\p{L})/u;

/** The one number in a text, whatever stands around it; `undefined` where that is in any doubt. */
export function readNumber(written: string, mark: '.' | ',' = '.'): number | undefined {
  // Right-to-left formats have marks of direction around a sign.
  const text = written.replace(/[\u200e\u200f\u061c]/g, '');
  const start = text.search(/\d/);
  if (start < 0) return undefined;
  const [core] = /^[^]*\d/.exec(text.slice(start)) ?? [''];
  const after = text.slice(start + core.length);
  let before = text.slice(0, start).trimStart().replace(/[‐‑]/g, '-');
  // The stop in `No.5` and `S/.5` ends a word.
  const lead = /(?<!\p{L}|S\/)[.,]$/u.exec(before)?.[0] ?? '';
  before = before.slice(0, before.length - lead.length);

  const [, digits = '', exponent = ''] = /^([^eE]*)([eE][+-]?\d+)?$/.exec(lead + core) ?? [];
  const [whole, fraction = '0', ...more] = digits.split(mark);
  const isValid =
    digits !== '' &&
    more.length === 0 &&
    /^\d+$/.test(fraction) &&
    (/^\d*$/.test(whole) || GROUPED.test(whole));
  const sign = before + after === '' ? 1 : signOf(text, before, after, fraction.length);
  if (!isValid || sign === undefined) return undefined;
  const number = Number(`${whole.replace(/\D/g, '')}.${fraction}${exponent}`);
  const isRounded = exponent === '' ? number > Number.MAX_SAFE_INTEGER : number === Infinity;
  return isRounded ? undefined : sign < 0 ? 0 - number : number;
}

/** What the text around some digits makes of them; `undefined` where that is in doubt. */
function signOf(text: string, before: string, after: string, decimals: number): number | undefined {
  // As in `($1.2) million`, but not in `Size (42) M`.
  const unit = before === '(' || HAS_CURRENCY.test(before) ? after.replace(/^\)/, '') : after;
  const isAltered =
    ALTERS.test(unit) ||
    SCALE.test(unit) ||
    SCALED_CURRENCY.test(text) ||
    (MONEY_MULTIPLIER.test(unit) && HAS_CURRENCY.test(text));
  // `Free[1]` and `Free^1` have a footnote.
  const isFootnote =
    /\^\(?$/.test(before) || (/\[(?:note |n ?)?$/.test(before) && after.startsWith(']'));
  // `2013-` is a span of years that has not ended.
  if (
    isAltered ||
    isFootnote ||
    /^\s*(?:1[5-9]|20)\d\d-\s*$/.test(text) ||
    /\p{N}/u.test(before) ||
    NO_AMOUNT.test(text)
  )
    return undefined;
  if (IN_BRACKETS.test(text))
    return HAS_CURRENCY.test(text) || (decimals === 2 && !text.includes('%')) ? -1 : 1;
  const [hasMinus, hasMinusAfter] = [MINUS_BEFORE.test(before), MINUS_AFTER.test(after)];
  // `A-1`, `-p 5` and `-5-` may have a hyphen or a minus. `($5 off)` may be a debt, and so is `△5` in Japan.
  const isDoubtful = hasMinus
    ? hasMinusAfter
    : /-$|△|^[-−]\p{L}{1,4}\.?\s*$/u.test(before) ||
      /[.,]\d\d ?(?:DB|[Dd]ebit)\s*$/.test(text) ||
      /^\s*\((?:\p{Sc}[^()]*|[^()]*\p{Sc})\)\s*$|^\s*\p{Sc}\s*\(/u.test(text);
  if (isDoubtful) return undefined;
  return hasMinus || hasMinusAfter ? -1 : 1;
}
