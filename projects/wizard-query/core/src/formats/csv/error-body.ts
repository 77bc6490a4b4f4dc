import { WizardQueryError } from '../../error';
import { startsAsHtml } from '../markup/html-names';

const LONGEST_MESSAGE = 1000;
const MESSAGE =
  /^(?:(?:fatal )?error ?[:!]|[45]\d\d[: -]+[a-z][^\n]*$|version https:\/\/git-lfs\.)/i;

function isJson(text: string): boolean {
  try {
    return /^[[{]/.test(text) && Boolean(JSON.parse(text));
  } catch {
    return false;
  }
}

function formatOf(text: string): string | undefined {
  const root = /^<([\w:.-]+)[\s>]/.exec(text)?.[1];
  const first = text.slice(0, 10_000).split('\n', 1)[0];
  if (text.startsWith('<?xml') || (root && text.endsWith(`</${root}>`))) return 'XML';
  // Cells may hold markup too, but then a header stands above them.
  if (
    root &&
    startsAsHtml(text) &&
    text.length < LONGEST_MESSAGE &&
    text.includes(`</${root}>`) &&
    !/>[,;\t|]/.test(first)
  )
    return 'HTML';
  if (isJson(text.replace(/^\)\]\}'?,?\s*/, ''))) return 'JSON';
  if (first.startsWith('{') && isJson(first)) return 'NDJSON';
  if (text.length >= LONGEST_MESSAGE) return undefined;
  const widths = text.split('\n').map((line) => line.split(/[,;\t|](?! )/).length);
  const isTable = widths.length > 1 ? widths[0] > 1 && widths[0] === widths[1] : widths[0] > 2;
  return !isTable && MESSAGE.test(text) ? 'text' : undefined;
}

/** A server may answer with its error in place of the export. */
export function refuseErrorBody(body: string): void {
  const text = body.trim();
  const format = formatOf(text);
  if (!format) return;
  throw new WizardQueryError(
    'parse',
    `Expected CSV, but ${format} came back: ${text.slice(0, 160).replace(/\s+/g, ' ').trim()} It may be the server's error: check the URL and access, or set format: '${format.toLowerCase()}'.`,
  );
}
