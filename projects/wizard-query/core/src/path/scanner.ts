import { WizardQueryError, type ErrorCode } from '../error';

const MAX_LENGTH = 65_536;
export const MAX_LEVELS = 200;
const SPACE = /[ \t\r\n]*/y;
const EXCERPT_RADIUS = 40;

/** Text in quotes, with its escapes. */
export const QUOTED = /'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"/g;

/** A path with its quoted text blanked, so that the dots and brackets in it are not taken for syntax. */
export function maskQuoted(path: string): string {
  return path.replace(QUOTED, (text) => '_'.repeat(text.length));
}

/** A cursor over the text of a path, and the maker of errors that point into it. */
export class Scanner {
  offset = 0;
  private level = 0;

  constructor(readonly text: string) {
    if (text.length > MAX_LENGTH)
      this.fail('A path may have at most 65,536 characters.', 0, 'limit');
  }

  get atEnd(): boolean {
    return this.offset >= this.text.length;
  }

  /** Consumes what a sticky pattern matches here. */
  match(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.offset;
    const match = pattern.exec(this.text) ?? undefined;
    if (match) this.offset += match[0].length;
    return match;
  }

  sees(expected: string | RegExp): boolean {
    if (typeof expected === 'string') return this.text.startsWith(expected, this.offset);
    expected.lastIndex = this.offset;
    return expected.test(this.text);
  }

  skipSpace(): this {
    this.match(SPACE);
    return this;
  }

  take(token: string): boolean {
    const seen = this.sees(token);
    if (seen) this.offset += token.length;
    return seen;
  }

  expect(token: string): void {
    if (!this.skipSpace().take(token)) this.unexpected(`"${token}"`);
  }

  /** Reads items separated by commas, through the closing token. */
  list<T>(close: string, readItem: () => T, allowTrailingComma = true): T[] {
    const items: T[] = [];
    while (!this.skipSpace().sees(close) || (items.length > 0 && !allowTrailingComma)) {
      items.push(readItem());
      if (!this.skipSpace().take(',')) break;
    }
    this.expect(close);
    return items;
  }

  nested<T>(read: () => T): T {
    this.checkLevels(++this.level);
    const result = read();
    this.level--;
    return result;
  }

  checkLevels(levels: number): void {
    if (levels > MAX_LEVELS)
      this.fail(`A path may have at most ${MAX_LEVELS} levels.`, this.offset, 'limit');
  }

  unexpected(wanted: string): never {
    const found = this.atEnd ? 'the end' : JSON.stringify(this.text[this.offset]);
    return this.fail(`Expected ${wanted} but found ${found}.`);
  }

  fail(message: string, offset = this.offset, code: ErrorCode = 'syntax'): never {
    const excerpt = this.text.slice(Math.max(0, offset - EXCERPT_RADIUS), offset + EXCERPT_RADIUS);
    throw new WizardQueryError(code, `${message} (At offset ${offset} of: ${excerpt})`, {
      path: this.text,
      offset,
    });
  }
}
