const CATEGORY = String.raw`\\[pP]\{(?:L[lmotu]?|M[cen]?|N[dlo]?|P[c-fios]?|Z[lps]?|S[ckmo]?|C[cfno]?)\}`;
const ESCAPE = String.raw`\\[()*+\-.?[\\\]^nrt{|}]`;
const CLASS_CHARACTER = String.raw`(?:[^\-[\\\]]|${ESCAPE})`;
const CLASS_ITEM = `(?:${CLASS_CHARACTER}(?:-${CLASS_CHARACTER})?|${CATEGORY})`;
const ATOM = String.raw`[^()*+?[\\\]{|}]|${ESCAPE}|${CATEGORY}|\[\^?(?:-|${CLASS_ITEM})${CLASS_ITEM}*-?\]|\)`;
const QUANTIFIER = String.raw`[*+?]|\{\d+(?:,\d*)?\}`;
const PIECE = new RegExp(`(${ATOM})(${QUANTIFIER})?|[(|]`, 'guy');

/** An RFC 9485 pattern as a host regular expression; `undefined` when it is not a valid one. */
export function fromIRegexp(pattern: string, whole: boolean): RegExp | undefined {
  let source = '';
  let consumed = 0;
  for (const [piece] of pattern.matchAll(PIECE)) {
    consumed += piece.length;
    if (piece.startsWith('.')) source += `[^\\n\\r]${piece.slice(1)}`;
    else source += piece.startsWith('\\-') ? piece.slice(1) : piece;
  }
  if (consumed < pattern.length) return undefined;
  try {
    // Built alone first, so that unbalanced parentheses cannot pair up with the wrapping ones.
    const anywhere = new RegExp(source, 'u');
    return whole ? new RegExp(`^(?:${source})$`, 'u') : anywhere;
  } catch {
    return undefined;
  }
}
