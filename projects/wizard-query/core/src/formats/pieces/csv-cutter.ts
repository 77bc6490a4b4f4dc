import { limitError } from '../../limits';
import { nextTask } from '../../next-task';
import { setOwn, type JsonObject } from '../../objects';
import { columnNames } from '../../values/column-names';
import { LITERAL_QUOTES, isFilled, withoutTypedSpaces, type Row } from '../csv/cells';
import {
  ADVICE,
  SAMPLED_ROWS,
  describeShortRows,
  endsLinesWithReturn,
  headerOf,
  numbered,
  openingOf,
  refuseQuotes,
  withPlainLineEnds,
} from '../csv/read-csv';
import { normalizeLineEnds, type Reading } from '../reading';
import { RowScanner } from './csv-rows';
import { Contradiction, READ_WHOLE, faultOf, type Cut, type Cutter, type Cutting } from './cutter';

/** What the start of a file says of all of it. */
interface Layout {
  readonly delimiter: string;
  /** Its quotes are quoting, as they are in all but some tab-separated files. */
  readonly hasQuotes: boolean;
  readonly normalizes: boolean;
  /** The lines above its rows, and then the rows above its records. */
  readonly lines: number;
  readonly rows: number;
  readonly header: readonly string[];
  /** The header is not the file's own, or its one column hides the delimiter, so a wider row would change it. */
  readonly isWidthGuessed: boolean;
  /** For each column, a text if any record has one there. */
  readonly used: Row;
  readonly isFormatGuessed: boolean;
}

export async function openCsv(
  original: string,
  isFormatGuessed: boolean,
  reading: Reading,
  { columns }: Cutting,
): Promise<Cutter | undefined> {
  // Another format may have come in its place.
  if (/^\s*(?:[<[{]|\)\])/.test(original)) return undefined;
  const text = withPlainLineEnds(original);
  const opening = openingOf(text, reading);
  const { delimiter, start } = opening;
  const body = text.slice(start);
  const first = body.slice(0, 20_000);
  if (withoutTypedSpaces(first, delimiter) !== first) return undefined;

  let hasQuotes = true;
  if (delimiter === '\t') {
    const scanner = new RowScanner(body, delimiter, false, true);
    while (scanner.next([])) if (scanner.mayHideRows) return undefined;
    hasQuotes = !scanner.isAtFault;
    if (!hasQuotes) reading.warnings.add(LITERAL_QUOTES);
  }
  const scanner = new RowScanner(body, delimiter, false, hasQuotes);
  const sample: Row[] = [];
  while (sample.length < 2 * SAMPLED_ROWS && scanner.next([]))
    sample.push(scanner.cells.slice(0, scanner.count));
  if (scanner.isAtFault) return undefined;
  const { header: given, skipped } = headerOf(text, opening, sample, reading);
  if (given === undefined || skipped >= sample.length) return undefined;

  // Guessing and the scan of the rest are each a long task's worth, while their code is cold.
  await nextTask();
  const used: Row = [];
  const note = (cells: Row, count = cells.length): void => {
    for (let column = 0; column < count; column++) used[column] ||= cells[column];
  };
  for (const row of sample.slice(skipped)) if (row.some(isFilled)) note(row);
  const named = used.map((cell, column) => Boolean(given ? given[column]?.trim() : cell));
  while (scanner.next(named))
    if (scanner.count > named.length || named.includes(false)) note(scanner.cells, scanner.count);
  const header = given || numbered([used]);
  const layout = {
    delimiter,
    hasQuotes,
    normalizes: endsLinesWithReturn(original),
    lines: text.slice(0, start).split('\n').length - 1,
    rows: skipped,
    header,
    isWidthGuessed: !given || (header.length === 1 && !reading.csv?.delimiter),
    used,
    isFormatGuessed,
  };
  return new CsvCutter(layout, reading, columns);
}

class CsvCutter implements Cutter {
  readonly normalizes: boolean;
  private names: (string | undefined)[] = [];
  /** The columns that are not cut out, and those that are built, within the header's width. */
  private skipped: boolean[] = [];
  private built: { name: string; column: number }[] = [];
  private template: JsonObject = {};
  private buildsAll = true;
  /** A record with fewer cells is short. */
  private fewest = 0;
  private hasUnnamed = false;
  private linesLeft: number;
  private rowsLeft: number;
  private readonly short = { count: 0, first: '' };
  private widest = 0;
  private growth = 0;
  /** Of every row, in a file whose quotes are part of its cells. */
  private width: number | undefined;

  constructor(
    private readonly layout: Layout,
    private readonly reading: Reading,
    private readonly wanted: Cutting['columns'],
  ) {
    ({ normalizes: this.normalizes, lines: this.linesLeft, rows: this.rowsLeft } = layout);
    this.name();
  }

  lastWarnings(): string[] {
    const { count, first } = this.short;
    return count > 0 ? [describeShortRows(count, first)] : [];
  }

  cut(text: string, isLast: boolean, line: number): Cut {
    const { delimiter, hasQuotes, header } = this.layout;
    let top = 0;
    for (let end; this.linesLeft > 0 && (end = text.indexOf('\n', top) + 1); this.linesLeft--)
      top = end;
    if (this.linesLeft > 0) return { length: top };
    const scanner = new RowScanner(text, delimiter, isLast, hasQuotes, top);
    const { cells } = scanner;
    const data: JsonObject[] = [];
    const firstOfDelimiter = delimiter.charCodeAt(0);
    for (let start = top; scanner.next(this.skipped); start = scanner.offset) {
      const { count } = scanner;
      const code = text.charCodeAt(start + (text.charCodeAt(start) === 0x22 ? 1 : 0));
      const isFilledForSure = code > 0x22 && code < 0x7f && code !== firstOfDelimiter;
      const isBlank = !isFilledForSure && !scanner.again(start).some(isFilled);
      if (!isBlank && (!hasQuotes || scanner.mayHideRows))
        this.checkQuotes(text.slice(start, scanner.offset), count);
      if (this.rowsLeft > 0) this.rowsLeft--;
      else if (!isBlank) {
        if (count !== header.length || this.hasUnnamed) this.checkWidth(scanner, start);
        const { built } = this;
        const record = { ...this.template };
        // eslint-disable-next-line @typescript-eslint/prefer-for-of -- slower here
        for (let i = 0; i < built.length; i++)
          if (built[i].column < count) record[built[i].name] = cells[built[i].column];
        for (let column = header.length; column < count; column++) {
          const name = this.names[column];
          if (name !== undefined) setOwn(record, name, cells[column]);
        }
        data.push(record);
      }
    }
    const length = Math.min(scanner.offset, text.length);
    const { growth } = this.reading.limits;
    if ((this.growth += header.length * data.length - length) > growth)
      throw limitError('growth', growth);
    const cut = {
      length,
      tree: data.length > 0 || isLast ? { data } : undefined,
      count: data.length,
    };
    return scanner.isAtFault ? { ...cut, fault: this.faultAt(text, length, line) } : cut;
  }

  private name(): void {
    const { header, used } = this.layout;
    const names = (this.names = columnNames(header, [used], this.reading.warnings, 'CSV', ADVICE));
    // A warning about a key that is not there names all that are.
    this.buildsAll = !this.wanted || ![...this.wanted].every((name) => names.includes(name));
    this.built = header.flatMap((_, column) => {
      const name = names[column];
      return name !== undefined && (this.buildsAll || this.wanted?.has(name))
        ? { name, column }
        : [];
    });
    this.skipped = header.map(
      (_, column) =>
        names[column] !== undefined && !this.built.some((each) => each.column === column),
    );
    this.template = Object.fromEntries(this.built.map(({ name }) => [name, '']));
    this.fewest = header.map((_, column) => names[column] !== undefined).lastIndexOf(true) + 1;
    this.hasUnnamed = header.some((_, column) => names[column] === undefined);
  }

  /** Takes a record that is short, or has cells under no name. */
  private checkWidth(scanner: RowScanner, start: number): void {
    const { header, used, isWidthGuessed } = this.layout;
    const { cells, count } = scanner;
    if (count < this.fewest && this.short.count++ === 0) [this.short.first] = scanner.again(start);
    let isWider = false;
    for (let column = 0; column < count; column++) {
      if (this.names[column] !== undefined || cells[column] === '') continue;
      // The records so far would have had that key too.
      const changesEarlier = this.buildsAll && (column < header.length || column < this.widest);
      if (isWidthGuessed || changesEarlier)
        throw new Contradiction(
          `A CSV row starting with "${scanner.again(start)[0].slice(0, 60)}" has a cell in column ${column + 1}, which no row before it has. Name the columns and the delimiter in the option csv: { header, skip, delimiter }.`,
        );
      used[column] = cells[column];
      isWider = true;
    }
    if (isWider) this.name();
    this.widest = Math.max(this.widest, count);
  }

  /** In a tab-separated file, whether quotes are quoting depends on whether all its lines are of one width. */
  private checkQuotes(row: string, count: number): void {
    const { hasQuotes, header } = this.layout;
    const lines = normalizeLineEnds(row).split('\n').filter(isFilled);
    const agrees = hasQuotes
      ? lines.some((line) => line.split('\t').length !== header.length)
      : count === (this.width ??= count);
    if (!agrees) throw strayQuote(row);
  }

  private faultAt(text: string, start: number, line: number): Cut['fault'] {
    const { delimiter, isFormatGuessed } = this.layout;
    const rest = text.slice(start);
    if (delimiter === '\t' || isFormatGuessed)
      throw strayQuote(rest, line + text.slice(0, start).split('\n').length - 1);
    try {
      refuseQuotes(rest.replace(/\r\r?\n/g, '\n'), delimiter);
    } catch (error) {
      const fault = faultOf(error, rest);
      return { ...fault, offset: start + fault.offset };
    }
    throw strayQuote(rest);
  }
}

function strayQuote(row: string, line?: number): Contradiction {
  return new Contradiction(
    `The row ${JSON.stringify(row.slice(0, 60))}${line ? ` in line ${line}` : ''} has a stray quote, or shows that one before it is, so what the file's start suggested does not hold. Double the quotes inside a cell, or name the format and csv: { delimiter }. ${READ_WHOLE}`,
  );
}
