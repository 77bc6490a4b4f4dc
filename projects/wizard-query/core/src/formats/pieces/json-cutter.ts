import type { Format } from '../../document';
import { isList, ownValue } from '../../objects';
import { endOfString, matchAt, prepareJson } from '../../values/json-text';
import { readJson, readNdjson } from '../json';
import type { Reading } from '../reading';
import { Contradiction, READ_WHOLE, faultOf, type Cut, type Cutter, type Cutting } from './cutter';
import { WrappingCutter } from './wrapping-cutter';

const LONG_DIGITS = 16;
// An error quotes so much of what precedes its fault.
const QUOTED_BEFORE = 20;
const GAP = /(?:\s|\/\/.*|\/\*[^]*?\*\/)*/y;
const COMMENT = /\/\/.*|\/\*[^]*?\*\//y;
const SEAM = /,\s*\{\s*"[^"]*"/y;
// Stands for the items before a piece, and tells its list from a later one under the same key.
const MARK = '\0wizard-query';

const isDigit = (code: number): boolean => code >= 0x30 && code <= 0x39;

/** A run of so many digits passes one of the characters that it looks at. */
function mayHaveLongInteger(text: string): boolean {
  for (let at = LONG_DIGITS - 1; at < text.length; at += LONG_DIGITS) {
    if (!isDigit(text.charCodeAt(at))) continue;
    let start = at;
    while (start > 0 && isDigit(text.charCodeAt(start - 1))) start--;
    while (at + 1 < text.length && isDigit(text.charCodeAt(at + 1))) at++;
    if (at + 1 - start >= LONG_DIGITS && text[start - 1] !== '.') return true;
  }
  return false;
}

interface Scan {
  /** The last comma between two values; and where their list or object ends, if it does. */
  readonly comma: number;
  readonly end: number;
  /** It has no comment, and is not too deep. */
  readonly isPlain: boolean;
}

/** Goes through the values of one list or object from `start` on, or with `isOneEnough` to its next comma. */
function scan(
  text: string,
  start: number,
  end: number,
  deepest: number,
  isOneEnough = false,
): Scan {
  let depth = 0;
  let comma = -1;
  let isPlain = true;
  for (let i = start; i < end; i++) {
    const code = text.charCodeAt(i);
    if (code === 0x22 /* " */) {
      // Most strings are too short for a search to pay.
      for (let inner; ++i < end && (inner = text.charCodeAt(i)) !== 0x22;) if (inner === 0x5c) i++;
    } else if (code === 0x2c /* , */) {
      if (depth > 0) continue;
      comma = i;
      if (isOneEnough) break;
    } else if (code === 0x5b /* [ */ || code === 0x7b /* { */) {
      if (++depth > deepest) isPlain = false;
    } else if (code === 0x5d /* ] */ || code === 0x7d /* } */) {
      if (--depth < 0) return { comma, end: i, isPlain };
    } else if (code === 0x2f /* / */) {
      const comment = matchAt(COMMENT, text, i);
      if (!comment) break;
      i += comment.length - 1;
      isPlain = false;
    }
  }
  return { comma, end: -1, isPlain };
}

/** The keys up to the first list on their way, and where its items start. */
function findList(
  text: string,
  keys: readonly string[],
): { keys: string[]; start: number } | 'more' | undefined {
  const after = (from: number): number => from + (matchAt(GAP, text, from)?.length ?? 0);
  const passed: string[] = [];
  let at = after(0);
  while (text[at] === '{' && passed.length < keys.length) {
    for (let isFound = false; !isFound;) {
      const start = after(at + 1);
      const end = endOfString(text, start);
      if (end >= text.length - 1) return 'more';
      const name = text[start] === '"' && parsedOrNot(text.slice(start, end + 1));
      if (typeof name !== 'string') return undefined;
      at = after(after(end + 1) + 1);
      isFound = name === keys[passed.length];
      if (isFound) continue;
      const value = scan(text, at, text.length, Infinity, true);
      if (value.comma < 0) return value.end < 0 ? 'more' : undefined;
      at = value.comma;
    }
    passed.push(keys[passed.length]);
  }
  if (at >= text.length) return 'more';
  return text[at] === '[' ? { keys: passed, start: at + 1 } : undefined;
}

function parsedOrNot(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export async function openJson(
  head: string,
  format: Format,
  reading: Reading,
  { keys }: Cutting,
): Promise<{ cutter: Cutter; format: Format } | 'more' | undefined> {
  const twoLines = /^\s*[[{].*[\r\n]+\s*[[{].*(?=[\r\n])/.exec(head)?.[0];
  const trial = { ...reading, warnings: new Set<string>() };
  const read =
    format === 'json' && twoLines
      ? await readJson(twoLines, trial).catch(() => undefined)
      : undefined;
  if (format === 'ndjson' || read?.format === 'ndjson') {
    for (const warning of trial.warnings) reading.warnings.add(warning);
    return /^\s*[[{"\d-]/.test(head)
      ? { cutter: new LineCutter(reading), format: 'ndjson' }
      : undefined;
  }
  const list = findList(head, keys);
  if (typeof list !== 'object') return list;
  // A short list is not what makes the file big.
  if (scan(head, list.start, head.length, Infinity).end >= 0) return undefined;
  return { cutter: new ListCutter(list.keys, list.start, reading), format };
}

function countOf(character: string, text: string): number {
  let count = 0;
  for (let at = -1; (at = text.indexOf(character, at + 1)) >= 0;) count++;
  return count;
}

class ListCutter extends WrappingCutter {
  /** What led from one item into the next. It is `null` once that has misled. */
  private seam: string | null | undefined;

  constructor(
    private readonly keys: readonly string[],
    /** Of the items, in the text in hand. */
    private start: number,
    private readonly reading: Reading,
  ) {
    super();
  }

  protected async cutItems(text: string, _: number, endsThere: boolean): Promise<Cut | undefined> {
    const { keys, reading, opening } = this;
    const deepest = reading.limits.depth - keys.length - 1;
    const guessed = !endsThere && this.cutAtSeam(text, deepest);
    if (guessed) return guessed;
    const found = scan(text, this.start, text.length - (endsThere ? 0 : QUOTED_BEFORE), deepest);
    // The last items wait for the end of the file, unless that will not come.
    if (found.end >= 0 && !endsThere) return undefined;
    const isWhole =
      endsThere && text.length > this.start && (found.end >= 0 || /[\]}"]\s*$/.test(text));
    const end = isWhole ? (found.end < 0 ? text.length : found.end) : found.comma;
    if (end < 0) return undefined;
    const piece = this.wrapped(text, end);
    const data =
      (opening && found.isPlain && !mayHaveLongInteger(text) ? parsedOrNot(piece) : undefined) ??
      (await readJson(piece, reading)).data;
    if (this.seam !== null) this.seam = matchAt(SEAM, text, end);
    return this.cutOf(data, end);
  }

  /** Saves the scan where items start alike. A cut that parses, with nothing beside its list, is between two of them. */
  private cutAtSeam(text: string, deepest: number): Cut | undefined {
    const end = this.seam ? text.lastIndexOf(this.seam, text.length - QUOTED_BEFORE - 1) : -1;
    if (end <= 0 || mayHaveLongInteger(text)) return undefined;
    const data = parsedOrNot(this.wrapped(text, end));
    const list = this.keys.reduce(
      (value, key) => (Object.keys(value ?? {}).length === 1 ? ownValue(value, key) : undefined),
      data,
    );
    if (isList(list) && list[0] === MARK) {
      // No item can be deeper than the brackets that the others leave.
      const others = list.filter((item) => item && typeof item === 'object').length - 1;
      if (countOf('{', text) + countOf('[', text) - others <= deepest) return this.cutOf(data, end);
    }
    this.seam = null;
    return undefined;
  }

  private wrapped(text: string, end: number): string {
    return `${this.opening}${text.slice(0, end)},0]${'}'.repeat(this.keys.length)}`;
  }

  private cutOf(data: unknown, end: number): Cut {
    const { keys } = this;
    const items = this.itemsIn(data);
    items.pop();
    this.opening = `${keys.map((key) => `{${JSON.stringify(key)}:`).join('')}[${JSON.stringify(MARK)},`;
    this.start = 0;
    return { length: end + 1, tree: { data }, count: items.length };
  }

  protected async readRest(text: string, _: number, isTrial: boolean): Promise<Cut> {
    const reading = isTrial ? { ...this.reading, warnings: new Set<string>() } : this.reading;
    const { data, format } = await readJson(this.opening + text, reading);
    if (isTrial) return { length: 0 };
    if (format)
      throw new Contradiction(
        "More values follow the first. For one value a line, set format: 'ndjson'.",
      );
    return { length: text.length, tree: { data }, count: this.itemsIn(data).length };
  }

  private itemsIn(data: unknown): unknown[] {
    const list = this.keys.reduce(ownValue, data);
    if (isList(list) && (!this.opening || list.shift() === MARK)) return list;
    throw new Contradiction(
      `The key "${this.keys.join('.')}" stands twice in the file, and in JSON the second counts, so the rows so far are void. ${READ_WHOLE}`,
    );
  }
}

class LineCutter implements Cutter {
  readonly normalizes = true;

  constructor(private readonly reading: Reading) {}

  async cut(text: string, isLast: boolean): Promise<Cut> {
    const { reading } = this;
    const length = isLast ? text.length : text.lastIndexOf('\n') + 1;
    const data: unknown[] = [];
    const hasLongInteger = mayHaveLongInteger(text);
    // A line cannot nest deeper than it is long.
    const longest = 2 * reading.limits.depth;
    for (let start = 0; start < length;) {
      const end = (text.indexOf('\n', start) + 1 || length + 1) - 1;
      const line = text.slice(start, end);
      try {
        if (line !== '')
          data.push(
            JSON.parse(hasLongInteger || line.length > longest ? prepareJson(line, reading) : line),
          );
      } catch {
        try {
          data.push(...((await readNdjson(line, reading)).data as unknown[]));
        } catch (error) {
          const fault = faultOf(error, line);
          return {
            length,
            tree: { data },
            count: data.length,
            fault: { ...fault, offset: start + fault.offset },
          };
        }
      }
      start = end + 1;
    }
    return { length, tree: data.length > 0 || isLast ? { data } : undefined, count: data.length };
  }
}
