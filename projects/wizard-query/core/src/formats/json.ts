import { limitError } from '../limits';
import { endOfString, matchAt } from './json-tokens';
import {
  LONG_INTEGER_WARNING,
  normalizeLineEnds,
  parseError,
  type Reading,
  type Tree,
} from './reading';

// The shortest run of digits that can be beyond 2^53.
const LONG_DIGITS = 16;
const NUMBER = /-?[\d.]+(?:[eE][+-]?\d+)?/y;
const COMMENT = /\/\/[^\r\n]*|\/\*[^]*?\*\//y;

export async function readJson(text: string, reading: Reading): Promise<Tree> {
  try {
    return { data: JSON.parse(prepare(text, reading)) };
  } catch (cause) {
    throw await located(cause, text, 0, text.length, reading);
  }
}

export async function readNdjson(original: string, reading: Reading): Promise<Tree> {
  const text = normalizeLineEnds(original);
  const data: unknown[] = [];
  let start = 0;
  for (const line of text.split('\n')) {
    try {
      const json = prepare(line, reading);
      if (json.trim() !== '') data.push(JSON.parse(json));
    } catch (cause) {
      throw await located(cause, text, start, start + line.length, reading);
    }
    start += line.length + 1;
  }
  return { data };
}

/** Hosts word JSON errors differently, and some give no position, so the fault is found again. */
async function located(
  cause: unknown,
  text: string,
  start: number,
  end: number,
  reading: Reading,
): Promise<unknown> {
  if ((cause as Error).name !== 'SyntaxError') return cause;
  const { findJsonFault } = await import('./json-fault');
  const { offset, problem } = findJsonFault(text.slice(start, end), reading.strict);
  return parseError('JSON', problem, text, start + offset, cause);
}

/**
 * One pass outside the strings: checks the depth before anything is built, quotes long integers,
 * and takes out comments and trailing commas.
 */
function prepare(text: string, { strict, limits, warnings }: Reading): string {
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
