import { withMarkup } from '../order/document-markup';
import { normalizeLineEnds, type Reading, type Tree } from '../reading';
import { startsAsHtml } from './html-names';
import type { Expand } from './recording';
import { readPlain, readXml } from './xml';

// HTML's parser loads on demand, so that XML does not pay for it.

async function expanderFor(reading: Reading): Promise<Expand | undefined> {
  const isWanted = reading.deepXml || reading.markupIn.length > 0;
  return isWanted ? (await import('./embedded')).embeddedMarkupReader(reading) : undefined;
}

export async function xmlTree(text: string, reading: Reading): Promise<Tree> {
  return withMarkup(await readXml(text, reading, await expanderFor(reading)), reading.limits);
}

export async function htmlTree(text: string, reading: Reading): Promise<Tree> {
  const { readHtml } = await import('./html');
  return withMarkup(readHtml(text, reading, await expanderFor(reading)), reading.limits);
}

/** Whether text that was served as HTML, and is no page, is a fragment of one rather than XML or prose. */
export function isFragment(text: string, reading: Reading): boolean {
  if (/^\s*<\?xml/.test(text) || !(startsAsHtml(text) || /^\s*<[a-z]\w*-[\w-]*[\s>]/.test(text)))
    return false;
  if (!text.trimStart().startsWith('<')) return /<\/[a-z][\w-]*>/i.test(text);
  try {
    return readPlain(normalizeLineEnds(text), reading).halt !== undefined;
  } catch {
    // Many unclosed tags look too deep as XML.
    return true;
  }
}
