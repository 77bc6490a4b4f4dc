import { endOfString, matchAt } from '../values/json-text';

const SCALAR = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;
const ESCAPE_OR_CONTROL = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})|([\\\0-\x1f])/g;
const CUT_TOKEN = /^(?:t|tru?|f|fal?|fals|n|nul?|-|\.|[eE][+-]?)?$/;

export interface JsonFault {
  offset: number;
  problem: string;
  /** A whole value stands before it. */
  isAfterValue?: boolean;
  /** It is a control character in a string, and no line break. */
  isControl?: boolean;
}

type Expected = 'a value' | 'a key in double quotes' | '":"' | 'a separator';

/** The first place where a text stops being JSON. */
export function findJsonFault(text: string, strict: boolean): JsonFault {
  const blank = strict ? /[ \t\r\n]+/y : /[ \t\r\n]+|\/\/[^\r\n]*|\/\*[^]*?\*\//y;
  const closers: string[] = [];
  let expected: Expected = 'a value';
  let mayClose = false;
  for (let offset = 0; ; offset++) {
    for (let gap; (gap = matchAt(blank, text, offset));) offset += gap.length;
    const character = text.charAt(offset);
    const closer = closers.at(-1);
    if (character === closer && mayClose) {
      closers.pop();
      expected = 'a separator';
    } else if (expected === 'a separator') {
      if (!closer)
        return {
          offset,
          problem: `more follows the value: ${JSON.stringify(text.slice(Math.max(0, offset - 20), offset + 40))}. For one value a line, set format: 'ndjson'.`,
          isAfterValue: true,
        };
      if (character !== ',') return unexpected(text, offset, `"," or "${closer}"`);
      expected = closer === '}' ? 'a key in double quotes' : 'a value';
      mayClose = !strict;
    } else if (expected === '":"') {
      if (character !== ':') return unexpected(text, offset, expected);
      expected = 'a value';
    } else if (character === '"') {
      const end = endOfString(text, offset);
      const fault = faultInString(text, offset, end);
      if (fault) return fault;
      offset = end;
      mayClose = expected === 'a value';
      expected = mayClose ? 'a separator' : '":"';
    } else if (expected === 'a value' && (character === '[' || character === '{')) {
      closers.push(character === '[' ? ']' : '}');
      expected = character === '[' ? 'a value' : 'a key in double quotes';
      mayClose = true;
    } else {
      const scalar = expected === 'a value' ? matchAt(SCALAR, text, offset) : undefined;
      if (!scalar) return unexpected(text, offset, expected);
      offset += scalar.length - 1;
      expected = 'a separator';
      mayClose = true;
    }
  }
}

function faultInString(text: string, start: number, end: number): JsonFault | undefined {
  for (const match of text.slice(start, end).matchAll(ESCAPE_OR_CONTROL)) {
    if (!match[1]) continue;
    const problem =
      match[1] === '\\'
        ? 'a backslash starts no valid escape.'
        : 'a string holds a line break or control character.';
    const offset = start + match.index;
    if (end === text.length && /^\\(?:u\w{0,3})?$/.test(text.slice(offset, offset + 7))) break;
    return { offset, problem: `${problem} Escape it.`, isControl: !'\\\r\n'.includes(match[1]) };
  }
  return end === text.length ? unexpected(text, end, 'a closing quote') : undefined;
}

function unexpected(text: string, offset: number, expected: string): JsonFault {
  if (!CUT_TOKEN.test(text.slice(offset, offset + 6)))
    return {
      offset,
      problem: `expected ${expected} but found ${JSON.stringify(text.slice(offset, offset + 20))}.`,
    };
  return {
    offset,
    problem:
      text.trim() === ''
        ? 'the file is empty.'
        : `expected ${expected} but the text ends. It may be cut off.`,
  };
}

/** Mends every string that holds a control character, but for line breaks, which may mean a lost quote. */
export function withoutControls(text: string): string {
  let [mended, copied] = ['', 0];
  const starts = /"|\/\/[^\r\n]*|\/\*[^]*?(?:\*\/|$)/g;
  for (let found; (found = starts.exec(text));) {
    if (found[0] !== '"') continue;
    const end = (starts.lastIndex = endOfString(text, found.index) + 1);
    const quoted = text.slice(found.index, end);
    mended +=
      text.slice(copied, found.index) +
      quoted
        .replace(/[\0-\x08\x0b\x0c\x0e-\x1f]+/g, (run, at: number) =>
          /^[^\s"]{2}$/.test(quoted[at - 1] + quoted[at + run.length]) ? ' ' : '',
        )
        .replaceAll('\t', '\\t');
    copied = end;
  }
  return mended + text.slice(copied);
}
