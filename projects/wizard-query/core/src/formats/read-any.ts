import type { Format } from '../document';
import { WizardQueryError, messageOf, withDetails } from '../error';
import { limitError, type Limits } from '../limits';
import { formatUnder } from './detect';
import { decode } from './encoding/decode';
import { gunzip, isArchive, isGzip } from './gunzip';
import { readJson, readNdjson } from './json';
import type { ParseOptions } from './parse-options';
import { normalizeLineEnds, readingOf, type Reading, type Tree } from './reading';
import { mediaType } from './signs';

// Zero-width characters, and the prefixes that keep JSON from running as a script.
const LEADING_JUNK =
  /^\s*(?:[\u200b-\u200d\u2060\ufeff]\s*){1,9}(?=[<[{])|^\s*(?:\)\]\}'?,?|while ?\(1\);|for ?\(;;\);|\{\} ?&&|\]\)\}while\(1\);<\/x>|throw 1;[^\n[{]{0,30})(?=\s*[[{])/;

// The large ones load on demand, so that an app pays only for the formats that it meets.
const READERS: Record<
  Exclude<Format, 'zip' | 'xlsx'>,
  (text: string, reading: Reading) => Promise<Tree> | Tree
> = {
  json: readJson,
  ndjson: readNdjson,
  xml: async (text, reading) => (await import('./markup/read-markup')).xmlTree(text, reading),
  html: async (text, reading) => (await import('./markup/read-markup')).htmlTree(text, reading),
  yaml: async (text, reading) => (await import('./yaml')).readYaml(text, reading),
  csv: async (text, reading) => (await import('./csv/read-csv')).readCsv(text, reading),
  text: (text) => ({ data: normalizeLineEnds(text) }),
};

/** Finds a file's encoding and format, and reads it. */
export async function readAny(
  input: unknown,
  options: ParseOptions,
  limits: Required<Limits>,
): Promise<Tree & { format: Format; warnings: Set<string> }> {
  const reading = readingOf(options, limits);
  const body = await unpacked(input, limits);
  if (isArchive(body) || options.format === 'zip' || options.format === 'xlsx') {
    const { readArchive } = await import('./archive/read-archive');
    return { ...(await readArchive(body, options, reading)), warnings: reading.warnings };
  }
  const decoded = typeof body === 'string' ? body : await decode(body, options, reading.warnings);
  const text = decoded.replace(/^\ufeff+/, '');
  const { format, ...read } = await readTree(text, options, reading);
  const tree =
    reading.markupIn.length > 0 && !read.markup
      ? (await import('./markup/embedded')).withIslands(read, reading)
      : read;
  return { ...tree, format, warnings: reading.warnings };
}

async function unpacked(input: unknown, limits: Required<Limits>): Promise<string | Uint8Array> {
  if (typeof input !== 'string' && !ArrayBuffer.isView(input)) {
    throw new WizardQueryError(
      'invalid-query',
      'parse() takes text or a Uint8Array. Data that is parsed already can go to query().',
    );
  }
  if ((typeof input === 'string' ? input.length : input.byteLength) > limits.bytes)
    throw limitError('bytes', limits.bytes);
  if (typeof input === 'string') return input;
  let bytes = new Uint8Array(input.buffer, input.byteOffset, input.byteLength);
  // Twice, since some servers pack a `.gz` file once more.
  for (let layer = 0; layer < 2 && isGzip(bytes); layer++)
    bytes = await gunzip(bytes, limits.bytes);
  return bytes;
}

async function readTree(
  original: string,
  options: ParseOptions,
  reading: Reading,
): Promise<Tree & { format: Format }> {
  const lead = reading.strict ? '' : (LEADING_JUNK.exec(original)?.[0] ?? '');
  // Blanked, so that positions stay true.
  const blanked = lead ? lead.replace(/[^\r\n]/g, ' ') + original.slice(lead.length) : original;
  const { format: detected, guessed } = formatUnder(options, blanked);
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
    return { format, ...(await READERS[format as keyof typeof READERS](text, reading)) };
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
