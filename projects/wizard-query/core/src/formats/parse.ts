import {
  FLAG,
  OBJECT,
  TEXT,
  TEXTS,
  checkFields,
  isText,
  isTexts,
  oneOf,
  wholeFrom,
  type Rule,
  type Rules,
} from '../check-fields';
import { FORMATS, markParsed, selectorSyntax, type Format, type ParsedDocument } from '../document';
import { WizardQueryError, isOverflow, messageOf, withDetails } from '../error';
import { limitError, resolveLimits, type Limits } from '../limits';
import { detectFormat, mediaType } from './detect';
import { decode } from './encoding/decode';
import { gunzip, isGzip } from './gunzip';
import { readJson, readNdjson } from './json';
import { normalizeLineEnds, type Reading, type Tree } from './reading';

/**
 * Options of {@link parse}.
 *
 * @example
 * await parse(bytes, { url: 'feed.xml', arrays: ['item'] });
 */
export interface ParseOptions {
  /** Default: told by the content type, then the URL's extension, then the content. */
  format?: Format;
  /** The `Content-Type` header that came with the file. */
  contentType?: string;
  /** The file's URL or name. */
  url?: string;
  /** A label such as `shift_jis`. It overrides whatever the file declares. */
  encoding?: string;
  /** Also parse markup that is found inside the text of XML or HTML. */
  deepXml?: boolean;
  /** Keys, elements or attributes whose text is markup to parse, in any format. */
  markupIn?: readonly string[];
  /** Refuse slightly broken XML and JSON instead of repairing it. */
  strict?: boolean;
  /** Names of elements that are a list even when there is only one. */
  arrays?: readonly string[];
  /** What a CSV reader would otherwise guess. */
  csv?: {
    delimiter?: string;
    /** For a file without a header: the names of its columns, or `false` to number them. */
    header?: false | readonly string[];
    /** The number of lines above the table. */
    skip?: number;
  };
  /** With `numbers: 'text'`, numbers stay as they are written, such as `1.10` and `01234`. */
  yaml?: { numbers?: 'text' };
  limits?: Limits;
}

const CSV_RULES: Rules = {
  delimiter: [
    'text without a quote or line break',
    (value) => isText(value) && /^[^"\r\n]+$/.test(value as string),
  ],
  header: [
    'false, or a list of names. To take the first line for the header, set skip: 0',
    (value) => value === false || isTexts(value),
  ],
  skip: wholeFrom(0),
};
const group = (name: string, rules: Rules): Rule => [
  'an object',
  (value) => Boolean(checkFields(value as object, rules, `option ${name}`)),
];

/** The options that a query has too. */
export const READING_RULES: Rules = {
  deepXml: FLAG,
  format: oneOf(FORMATS),
  encoding: TEXT,
  strict: FLAG,
  arrays: TEXTS,
  markupIn: TEXTS,
  csv: /* @__PURE__ */ group('csv', CSV_RULES),
  yaml: /* @__PURE__ */ group('yaml', { numbers: oneOf(['text']) }),
};
const PARSE_RULES: Rules = { ...READING_RULES, contentType: TEXT, url: TEXT, limits: OBJECT };

// Zero-width characters, and the prefixes that keep JSON from running as a script.
const LEADING_JUNK =
  /^\s*(?:[\u200b-\u200d\u2060\ufeff]\s*){1,9}(?=[<[{])|^\s*(?:\)\]\}'?,?|while ?\(1\);|for ?\(;;\);|\{\} ?&&|\]\)\}while\(1\);<\/x>|throw 1;[^\n[{]{0,30})(?=\s*[[{])/;

// All but JSON load on demand, so that an app pays only for the formats that it meets.
const READERS: Record<Format, (text: string, reading: Reading) => Promise<Tree> | Tree> = {
  json: readJson,
  ndjson: readNdjson,
  xml: async (text, reading) => (await import('./markup/read-markup')).xmlTree(text, reading),
  html: async (text, reading) => (await import('./markup/read-markup')).htmlTree(text, reading),
  yaml: async (text, reading) => (await import('./yaml')).readYaml(text, reading),
  csv: async (text, reading) => (await import('./csv/read-csv')).readCsv(text, reading),
  text: (text) => ({ data: normalizeLineEnds(text) }),
};

/** Lets paths check their CSS selectors before any markup is read. */
export async function loadSelectorSyntax(): Promise<void> {
  selectorSyntax.check = (await import('./order/css')).checkSelector;
}

/**
 * Reads JSON, NDJSON, XML, HTML, YAML, CSV or text into a tree that paths can query.
 *
 * @example
 * const { data } = await parse('<shelf><book>Dune</book></shelf>'); // { book: 'Dune' }
 */
export async function parse(
  input: string | Uint8Array,
  options: ParseOptions = {},
): Promise<ParsedDocument> {
  return parseChecked(input, checkFields(options, PARSE_RULES, 'options'));
}

async function parseChecked(input: unknown, options: ParseOptions): Promise<ParsedDocument> {
  const { url, strict = false, deepXml = false, arrays = [], markupIn = [] } = options;
  try {
    const reading: Reading = {
      strict,
      deepXml,
      arrays,
      markupIn,
      isXhtml:
        /xhtml\+xml/i.test(options.contentType ?? '') || /\.xhtml(?:[?#]|$)/i.test(url ?? ''),
      csv: options.csv,
      keepsYamlNumbers: options.yaml?.numbers === 'text',
      isTsv:
        /tab-separated/i.test(options.contentType ?? '') ||
        /\.tsv(?:\.gz)?(?:[?#]|$)/i.test(url ?? ''),
      isFormatGiven: options.format !== undefined,
      limits: resolveLimits(options.limits),
      warnings: new Set(),
    };
    const text = await toText(input, options, reading);
    const { format, ...read } = await readTree(text, options, reading);
    const { data, rootName, markup } =
      markupIn.length > 0 && !read.markup
        ? (await import('./markup/embedded')).withIslands(read, reading)
        : read;
    return markParsed({ data, format, rootName, url, warnings: [...reading.warnings] }, markup);
  } catch (cause) {
    const error = asLibraryError(cause);
    throw url ? withDetails(error, { url }, `${url}: ${error.message}`) : error;
  }
}

async function toText(
  input: unknown,
  options: ParseOptions,
  { limits, warnings }: Reading,
): Promise<string> {
  if (typeof input !== 'string' && !ArrayBuffer.isView(input)) {
    throw new WizardQueryError(
      'invalid-query',
      'parse() takes text or a Uint8Array. Data that is parsed already can go to query().',
    );
  }
  if ((typeof input === 'string' ? input.length : input.byteLength) > limits.bytes)
    throw limitError('bytes', limits.bytes);
  if (typeof input === 'string') return input.replace(/^\ufeff+/, '');
  let bytes = new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  // Twice, since some servers pack a `.gz` file once more.
  for (let layer = 0; layer < 2 && isGzip(bytes); layer++)
    bytes = await gunzip(bytes, limits.bytes);
  return (await decode(bytes, options, warnings)).replace(/^\ufeff+/, '');
}

async function readTree(
  original: string,
  options: ParseOptions,
  reading: Reading,
): Promise<Tree & { format: Format }> {
  const lead = reading.strict ? '' : (LEADING_JUNK.exec(original)?.[0] ?? '');
  // Blanked, so that positions stay true.
  const blanked = lead ? lead.replace(/[^\r\n]/g, ' ') + original.slice(lead.length) : original;
  const found = detectFormat(blanked, options);
  const { format: detected, guessed } =
    options.csv &&
    !options.format &&
    (found.format === 'text' || (found.guessed && found.format === 'yaml'))
      ? { format: 'csv' as const, guessed: false }
      : found;
  const text = /^(?:text|csv|yaml)$/.test(detected) ? original : blanked;
  if (text !== original && /[!-~]/.test(lead))
    reading.warnings.add(`The prefix ${lead.trim()} before the JSON was ignored.`);
  const mayBeFragment =
    guessed &&
    mediaType(options.contentType) === 'text/html' &&
    (detected === 'xml' || (detected === 'text' && text.includes('</')));
  const format =
    mayBeFragment && (await import('./markup/read-markup')).isFragment(text, reading)
      ? 'html'
      : detected;
  const doubts = [...reading.warnings];
  try {
    return { format, ...(await READERS[format](text, reading)) };
  } catch (error) {
    // Prose can look like YAML or CSV; nothing but JSON or XML looks like those.
    const wasProse =
      guessed &&
      (format === 'yaml' || format === 'csv') &&
      (error as WizardQueryError).code === 'parse';
    if (!wasProse) throw withEncodingDoubts(error, doubts);
    reading.warnings.add(
      `The file was read as text, since it only looks like ${format}. ${messageOf(error)}`,
    );
    return { ...(await READERS.text(text, reading)), format: 'text' };
  }
}

/** A wrong guess at the encoding can be what breaks the syntax. */
function withEncodingDoubts(error: unknown, doubts: string[]): unknown {
  return error instanceof WizardQueryError
    ? withDetails(error, {}, [error.message, ...doubts].join(' '))
    : error;
}

function asLibraryError(cause: unknown): WizardQueryError {
  if (cause instanceof WizardQueryError) return cause;
  if (isOverflow(cause))
    return new WizardQueryError(
      'limit',
      'The document is too deep or too large for this JavaScript engine.',
      { cause },
    );
  return new WizardQueryError(
    'parse',
    `The reader failed or could not be loaded: ${messageOf(cause)}`,
    { cause },
  );
}
