import { endOfString, matchAt } from '../values/json-text';

const SCALAR = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;
const ESCAPE_OR_CONTROL = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})|([\\\0-\x1f])/g;

export interface JsonFault {
  offset: number;
  problem: string;
  /** A whole value stands before it. */
  isAfterValue?: boolean;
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
          problem: "more follows the value. For one value a line, set format: 'ndjson'.",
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
    return { offset: start + match.index, problem: `${problem} Escape it.` };
  }
  return end === text.length ? unexpected(text, end, 'a closing quote') : undefined;
}

function unexpected(text: string, offset: number, expected: string): JsonFault {
  if (offset < text.length)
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
