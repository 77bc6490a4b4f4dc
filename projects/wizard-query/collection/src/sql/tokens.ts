import { ɵScanner } from 'wizard-query/core';

const BLANK = /(?:\s|--.*|\/\*[^]*?\*\/)*/y;
const WORD = /[\p{L}_][\p{L}\p{N}_]*/uy;
const QUOTED_NAME = /"(?:[^"]|"")*"|`(?:[^`]|``)*`/y;
// Also the words of SQL that is not supported, so that none of them is taken for an alias.
const RESERVED = new Set(
  (
    'ALL AND AS ASC BETWEEN BY CASE COLLATE CROSS DESC DISTINCT ESCAPE EXCEPT EXISTS FROM FULL GLOB GROUP HAVING IN INNER INTERSECT IS ISNULL JOIN ' +
    'LEFT LIKE LIMIT NATURAL NOT NOTNULL NULL OFFSET ON OR ORDER OUTER OVER REGEXP RIGHT SELECT UNION USING WHERE WINDOW'
  ).split(' '),
);

const UNSUPPORTED =
  /(?:UNION|INTERSECT|EXCEPT|EXISTS|COLLATE|GLOB|REGEXP|USING|OVER|WINDOW|ISNULL|NOTNULL|INSERT|UPDATE|DELETE|CREATE|DROP|WITH|NULLS\s+(?:FIRST|LAST)|(?:RIGHT|FULL|CROSS|NATURAL)(?:\s+\w+)??\s+JOIN)\b|<<|>>|->>?|[&|~]/iy;

/** A scanner that knows SQL's words, comments and parameters. */
export class SqlScanner extends ɵScanner {
  private usedParameters = 0;

  constructor(
    text: string,
    private readonly parameters: readonly unknown[],
  ) {
    super(text);
  }

  override skipSpace(): this {
    this.match(BLANK);
    return this;
  }

  /** Consumes a keyword, in any case, if it stands here. */
  keyword(word: string): boolean {
    const { offset } = this.skipSpace();
    if (this.match(WORD)?.[0].toUpperCase() === word) return true;
    this.offset = offset;
    return false;
  }

  override unexpected(expected: string): never {
    this.refuseUnsupported();
    return super.unexpected(expected);
  }

  private refuseUnsupported(): void {
    const { offset } = this.skipSpace();
    const name = this.keyword('SELECT') ? 'A subquery' : this.match(UNSUPPORTED)?.[0].toUpperCase();
    if (name) this.fail(`${name} is not supported.`, offset);
  }

  expectKeyword(word: string): void {
    if (!this.keyword(word)) this.unexpected(word);
  }

  /** Consumes a name, if one stands here. After a dot, a keyword is a name too. */
  name(afterDot = false): string | undefined {
    const { offset } = this.skipSpace();
    const quoted = this.match(QUOTED_NAME)?.[0];
    if (quoted) return unquote(quoted);
    const word = this.match(WORD)?.[0];
    if (word && (afterDot || !RESERVED.has(word.toUpperCase()))) return word;
    this.offset = offset;
    return undefined;
  }

  commaSeparated<T>(read: () => T): T[] {
    const items = [read()];
    while (this.skipSpace().take(',')) items.push(read());
    return items;
  }

  /** The value for the `?` that was just read. */
  nextParameter(): unknown {
    if (this.usedParameters === this.parameters.length)
      this.fail('This "?" has no value in params.', this.offset - 1, 'invalid-query');
    const value = this.parameters[this.usedParameters++];
    if (typeof value === 'function')
      this.fail('The value for this "?" is a function.', this.offset - 1, 'invalid-query');
    return value;
  }

  finish(): void {
    this.skipSpace().take(';');
    if (!this.skipSpace().atEnd) this.unexpected('the end of the one SELECT');
    const unused = this.parameters.length - this.usedParameters;
    if (unused > 0)
      this.fail(
        `params has ${unused} value(s) more than the text has "?".`,
        this.offset,
        'invalid-query',
      );
  }
}

export function unquote(quoted: string): string {
  return quoted.slice(1, -1).replaceAll(quoted[0].repeat(2), quoted[0]);
}
