import { limitError } from '../limits';

// The shortest run of digits that can be beyond 2^53.
const LONG_DIGITS = 16;
const NUMBER = /-?[\d.]+(?:[eE][+-]?\d+)?/y;
const COMMENT = /\/\/[^\r\n]*|\/\*[^]*?\*\//y;

export const LONG_INTEGER_WARNING =
  'Integers beyond 2^53 are kept as text, so that no digit is lost.';

interface Leeway {
  readonly strict: boolean;
  readonly limits: { readonly depth: number };
  readonly warnings: Set<string>;
}

/**
 * One pass outside the strings: checks the depth before anything is built, quotes long integers,
 * and takes out comments and trailing commas.
 */
export function prepareJson(text: string, { strict, limits, warnings }: Leeway): string {
  const edits: [start: number, end: number, replacement: string][] = [];
  let depth = 0;
  // The position of a comma that no value has followed yet.
  let comma = -1;
  let afterValue = false;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code <= 0x20) continue;
    if (code === 0x22 /* " */) {
      i = endOfString(text, i);
    } else if (code === 0x2c /* , */) {
      comma = afterValue ? i : -1;
      afterValue = false;
      continue;
    } else if (code === 0x5b /* [ */ || code === 0x7b /* { */) {
      if (++depth > limits.depth) throw limitError('depth', limits.depth);
    } else if (code === 0x5d /* ] */ || code === 0x7d /* } */) {
      depth--;
      if (comma >= 0 && !strict) {
        edits.push([comma, comma + 1, '']);
        warnings.add('Trailing commas are not JSON and were ignored.');
      }
    } else if (code === 0x2f /* / */) {
      const comment = strict ? undefined : matchAt(COMMENT, text, i);
      if (!comment) break;
      edits.push([i, i + comment.length, ' ']);
      warnings.add('Comments are not JSON and were ignored.');
      i += comment.length - 1;
      continue;
    } else if (code <= 0x39 /* a digit or a sign */) {
      const start = i;
      while (isInNumber(text.charCodeAt(i + 1))) i++;
      const number = i - start + 1 >= LONG_DIGITS ? matchAt(NUMBER, text, start) : undefined;
      if (number && isLongInteger(number) && !matchAt(/\s*:/y, text, i + 1)) {
        edits.push([start, start + number.length, `"${number}"`]);
        warnings.add(LONG_INTEGER_WARNING);
      }
    }
    comma = -1;
    afterValue = code !== 0x5b && code !== 0x7b;
  }
  let copied = 0;
  const pieces = edits
    .sort((a, b) => a[0] - b[0])
    .map(([start, end, replacement]) => {
      const piece = text.slice(copied, start) + replacement;
      copied = end;
      return piece;
    });
  return pieces.join('') + text.slice(copied);
}

function isInNumber(code: number): boolean {
  return (code >= 0x2d && code <= 0x39 && code !== 0x2f) || code === 0x2b || (code | 0x20) === 0x65;
}

export function isLongInteger(text: string): boolean {
  return /^-?[1-9]\d{15,}$/.test(text) && !Number.isSafeInteger(Number(text));
}

export function matchAt(pattern: RegExp, text: string, offset: number): string | undefined {
  pattern.lastIndex = offset;
  return pattern.exec(text)?.[0];
}

/** The position of the quote that closes the string, or the text's length. */
export function endOfString(text: string, start: number): number {
  for (let end = text.indexOf('"', start + 1); end >= 0; end = text.indexOf('"', end + 1)) {
    let backslashes = 0;
    while (text.charCodeAt(end - backslashes - 1) === 0x5c) backslashes++;
    if (backslashes % 2 === 0) return end;
  }
  return text.length;
}

/** JSON inside a page: repaired as a file is, out of its wrapper, and with raw line breaks in strings. */
export function readEmbeddedJson(text: string): unknown {
  const inner = text
    .replace(/^(?:\s*(?:\/\/|\/\*)?\s*(?:<!--|<!\[CDATA\[)(?:\s*\*\/)?)+/, '')
    .trimEnd();
  let end = inner.length;
  // From a short tail, since a pattern that is anchored at the end tries every start.
  if (inner !== text.trimEnd())
    end -=
      /(?:(?:\/\/|\/\*)?\s*(?:-->|\]\]>)(?:\s*\*\/)?\s*)+$/.exec(inner.slice(-40))?.[0].length ?? 0;
  try {
    const leeway = { strict: false, limits: { depth: Infinity }, warnings: new Set<string>() };
    return JSON.parse(
      prepareJson(inner.slice(0, end), leeway).replace(/"[^"\\]*(?:\\[^][^"\\]*)*"?/g, (quoted) =>
        quoted.replace(/[\0-\x1f]/g, (control) => JSON.stringify(control).slice(1, -1)),
      ),
    );
  } catch {
    return undefined;
  }
}
