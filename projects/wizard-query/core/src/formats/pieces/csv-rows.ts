const [QUOTE, LINE_FEED, RETURN] = [0x22, 0x0a, 0x0d];
const [INCOMPLETE, FAULTY] = [-1, -2];

/** Splits a text into rows as the reader of whole files does, and cuts out only the cells that are wanted. */
export class RowScanner {
  /** Those of the last row, of which only the first `count` hold. */
  readonly cells: string[] = [];
  count = 0;
  /** Where the next row starts. */
  offset: number;
  /** It stopped at a quote that breaks the rules, and not at the end of the text. */
  isAtFault = false;
  /** The last row has a tab and a line break in one cell. */
  mayHideRows = false;
  private nextDelimiter = -1;

  constructor(
    private readonly text: string,
    private readonly delimiter: string,
    private readonly isLast: boolean,
    private readonly hasQuotes: boolean,
    start = 0,
  ) {
    this.offset = start;
  }

  /** Reads a whole row, if one follows. A column that `skipped` marks gets `''`. */
  next(skipped: readonly boolean[]): boolean {
    const { text, delimiter, cells, hasQuotes } = this;
    let at = this.offset;
    if (at >= text.length) return false;
    let lineEnd = this.lineEndFrom(at);
    let { nextDelimiter } = this;
    this.mayHideRows = false;
    for (let column = 0; lineEnd >= 0; column++) {
      const isWanted = column >= skipped.length || !skipped[column];
      let end: number;
      if (hasQuotes && text.charCodeAt(at) === QUOTE) {
        end = this.quoted(at, column, isWanted);
        if (end > lineEnd) lineEnd = this.lineEndFrom(end);
        this.isAtFault = end === FAULTY;
        if (end < 0 || lineEnd < 0) break;
      } else {
        if (nextDelimiter < at) nextDelimiter = this.delimiterFrom(at);
        end = nextDelimiter < lineEnd ? nextDelimiter : lineEnd;
        let last = end;
        if (end === lineEnd && end < text.length)
          while (last > at && last > end - 2 && text.charCodeAt(last - 1) === RETURN) last--;
        cells[column] = isWanted ? text.slice(at, last) : '';
      }
      if (end === lineEnd) {
        this.count = column + 1;
        this.offset = end + 1;
        this.nextDelimiter = nextDelimiter;
        return true;
      }
      at = end + delimiter.length;
    }
    return false;
  }

  /** The last row again, from where it started, with all its cells. */
  again(start: number): string[] {
    this.offset = start;
    this.nextDelimiter = -1;
    this.next([]);
    return this.cells.slice(0, this.count);
  }

  private delimiterFrom(at: number): number {
    const found = this.text.indexOf(this.delimiter, at);
    return found < 0 ? this.text.length : found;
  }

  private lineEndFrom(at: number): number {
    const found = this.text.indexOf('\n', at);
    return found < 0 && this.isLast ? this.text.length : found;
  }

  /** Gives the position of the delimiter or line end after a quoted cell. */
  private quoted(start: number, column: number, isWanted: boolean): number {
    const { text, delimiter, isLast } = this;
    let close = start;
    let hasPairs = false;
    for (;;) {
      close = text.indexOf('"', close + 1);
      if (close < 0) return isLast ? FAULTY : INCOMPLETE;
      if (text.charCodeAt(close + 1) !== QUOTE) break;
      hasPairs = true;
      close++;
    }
    let end = close + 1;
    while (
      end < text.length &&
      text.charCodeAt(end) !== LINE_FEED &&
      !text.startsWith(delimiter, end)
    ) {
      if (text[end].trim() !== '')
        return !isLast && delimiter.startsWith(text.slice(end)) ? INCOMPLETE : FAULTY;
      end++;
    }
    if (end === text.length && (!isLast || end > close + 1)) return isLast ? FAULTY : INCOMPLETE;
    let cell = isWanted || delimiter === '\t' ? text.slice(start + 1, close) : '';
    if (hasPairs) cell = cell.replaceAll('""', '"');
    if (cell.includes('\n')) {
      cell = cell.replace(/\r\r?\n/g, '\n');
      this.mayHideRows ||= delimiter === '\t' && cell.includes('\t');
    }
    this.cells[column] = cell;
    return end;
  }
}
