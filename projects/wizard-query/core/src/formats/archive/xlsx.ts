import { setOwn, type JsonObject } from '../../objects';
import { quoted } from '../../suggest';
import type { Reading, Tree } from '../reading';
import { recordsOf, type Cell, type Merge, type Sheet } from './sheet';
import { timeKindOf, timeText, type TimeKind } from './xlsx-dates';
import { readPart, unescaped, type Attributes } from './xlsx-parts';
import { refusal, type Zip } from './zip';

const [MOST_ROWS, MOST_COLUMNS] = [1_048_576, 16_384];

/** What the sheets of a workbook share. */
interface Book {
  readonly strings: string[];
  /** By the number of a cell's style. */
  readonly times: (TimeKind | undefined)[];
  countsFrom1904: boolean;
}

/** A workbook as an object of its sheets, each a list of records. `main` is the part that lists them. */
export async function readXlsx(zip: Zip, main: string, reading: Reading): Promise<Tree> {
  const book: Book = { strings: [], times: [], countsFrom1904: false };
  const [sheets, parts]: Attributes[][] = [[], []];
  await readPart(zip, main, (name, attributes) => {
    if (name === 'sheet') sheets.push(attributes);
    if (name === 'workbookPr')
      book.countsFrom1904 ||= /^(?:1|true)$/.test(attributes['date1904'] ?? '');
  });
  await readPart(zip, main.replace(/[^/]*$/, '_rels/$&.rels'), (_, attributes) =>
    parts.push(attributes),
  );
  const pathOf = (part: Attributes | undefined, usual = ''): string =>
    decodeURIComponent(new URL(part?.['Target'] ?? usual, `file:///${main}`).pathname.slice(1));
  const partFor = (type: string): string =>
    pathOf(
      parts.find((part) => part['Type']?.endsWith(`/${type}`)),
      `${type}.xml`,
    );
  await readStrings(zip, partFor('sharedStrings'), book);
  await readStyles(zip, partFor('styles'), book);

  const data: JsonObject = {};
  const warnings = new Map<string, string[]>();
  for (const [i, { name: written = '', id }] of sheets.entries()) {
    const part = parts.find(({ Id }) => Id === id);
    // A chart may have a tab of its own.
    if (part?.['Type']?.endsWith('/worksheet') === false) continue;
    const [name, own] = [unescaped(written), new Set<string>()];
    const sheet = await readSheet(zip, pathOf(part, `worksheets/sheet${i + 1}.xml`), book, own);
    setOwn(data, name, recordsOf(sheet, { ...reading, warnings: own }));
    warnings.set(
      name,
      Array.from(own, (warning) => `Sheet ${quoted(name)}: ${warning}`),
    );
  }
  for (const warning of [...warnings.values()].flat()) reading.warnings.add(warning);
  const warningsFor = (paths: readonly string[]): string[] => {
    const named = [...warnings.keys()].filter((name) => paths.some((path) => path.includes(name)));
    const readsAny =
      named.length === 0 || paths.some((path) => /^(?:\$?\.\.|\$?\.?\*|\[\$)/.test(path));
    return [...warnings].flatMap(([name, own]) => (readsAny || named.includes(name) ? own : []));
  };
  return { data, warningsFor };
}

async function readStrings(zip: Zip, path: string, { strings }: Book): Promise<void> {
  let text = '';
  await readPart(zip, path, (name, _, content, parent) => {
    // `rPh` holds how a text is pronounced.
    if (name === 't' && parent !== 'rPh') text += content;
    if (name !== 'si') return;
    strings.push(unescaped(text));
    text = '';
  });
}

async function readStyles(zip: Zip, path: string, { times }: Book): Promise<void> {
  const codes = new Map<string, string | undefined>();
  await readPart(zip, path, (name, { numFmtId = '0', formatCode }, _, parent) => {
    if (name === 'numFmt' && parent === 'numFmts') codes.set(numFmtId, formatCode);
    if (name === 'xf' && parent === 'cellXfs')
      times.push(timeKindOf(Number(numFmtId), codes.get(numFmtId)));
  });
}

/** The row and column of a reference such as `AB12`, from 0. */
function positionOf(reference: string): [row: number, column: number] {
  let [column, at] = [0, 0];
  for (; reference.charCodeAt(at) > 0x40; at++)
    column = column * 26 + (reference.charCodeAt(at) & 0x1f);
  return [Number(reference.slice(at)) - 1, column - 1];
}

function valueOf(text: string, { t: type = 'n', s: style }: Attributes, book: Book): Cell {
  if (type === 's') {
    const shared = book.strings.at(Number(text));
    if (shared === undefined)
      throw refusal('The workbook is damaged: a cell names a text that it lacks.');
    return shared === '' ? null : shared;
  }
  if (type === 'b') return text === '1' || text === 'true';
  if (type === 'd') return text.replace(/T00:00:00(?:\.0+)?Z?$/, '');
  const number = type === 'n' ? Number(text) : NaN;
  // A long integer that a program wrote would lose digits.
  if (!Number.isFinite(number) || (/^-?\d{16,}$/.test(text) && !Number.isSafeInteger(number)))
    return unescaped(text);
  const kind = book.times[Number(style ?? 0)];
  return kind ? timeText(number, kind, book.countsFrom1904) : number;
}

async function readSheet(
  zip: Zip,
  path: string,
  book: Book,
  warnings: Set<string>,
): Promise<Sheet> {
  const [rows, merges]: [Cell[][], Merge[]] = [[], []];
  let [row, column, text, isFormula] = [-1, -1, '', false];
  let inRow: Attributes = {};
  let hasValue = false;
  const onOpen = (name: string, attributes: Attributes): void => {
    if (name === 'row') [inRow, row, column] = [attributes, row + 1, -1];
    else if (name === 'c' || name === 'is') [text, isFormula, hasValue] = ['', false, false];
  };
  const onCell = (attributes: Attributes): void => {
    const { r: reference, t: type } = attributes;
    if (reference) [row, column] = positionOf(reference);
    else [row, column] = [Number(inRow['r'] ?? row + 1) - 1, column + 1];
    if (!(row >= 0 && row < MOST_ROWS && column >= 0 && column < MOST_COLUMNS))
      throw refusal(`The workbook is damaged: ${path} has a cell at ${reference ?? 'no place'}.`);
    if (text !== '') (rows[row] ??= [])[column] = valueOf(text, attributes, book);
    else if (isFormula && !(hasValue && type === 'str') && warnings.size === 0)
      warnings.add(
        `The formula in ${reference ?? 'a cell'} has no stored value, so it is null, as are others like it. Open the file in a spreadsheet program, and save it.`,
      );
  };
  const isThere = await readPart(
    zip,
    path,
    (name, attributes, content, parent) => {
      if (name === 'c') onCell(attributes);
      else if (name === 'v' || (name === 't' && parent !== 'rPh'))
        [text, hasValue] = [text + content, true];
      else if (name === 'f') isFormula = true;
      else if (name === 'row') row = Number(attributes['r'] ?? row + 1) - 1;
      else if (name === 'mergeCell') {
        const [from, to = from] = (attributes['ref'] ?? '').split(':');
        const [[top, left], [bottom, right]] = [from, to].map(positionOf);
        merges.push({ top, left, bottom, right });
      }
    },
    onOpen,
  );
  if (!isThere) throw refusal(`The workbook is damaged: it lacks ${path}.`);
  return { rows, merges };
}
