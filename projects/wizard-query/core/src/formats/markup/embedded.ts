import type { Reading } from '../reading';
import { readHtmlFragment } from './html';
import type { Expand } from './tree-builder';
import { readPlain } from './xml';

// Text such as `List<String>` or `<ann@example.com>` is not markup.
const MARKUP =
  /<\/[\p{L}_][\p{L}\p{N}_:.-]*\s*>|<[\p{L}_][\p{L}\p{N}_:.-]*(?:\s[^<>]*)?\/>|<(?:p|br|hr|img|li|div|h[1-6])(?:\s[^<>]*)?>/iu;

function readIfWellFormed(content: string, reading: Reading): unknown {
  try {
    const { builder, stoppedAt } = readPlain(`<_>${content}</_>`, reading);
    return stoppedAt === undefined ? builder.tree.data : undefined;
  } catch {
    // Many unclosed tags look too deep as XML. If it really is, HTML's limit says so.
    return undefined;
  }
}

/** `deepXml`: reads markup in text as XML when it is well-formed, else as HTML. */
export function embeddedMarkupReader(reading: Reading): Expand {
  return (text) => {
    if (!MARKUP.test(text)) return undefined;
    const content = text.replace(/^<\?xml\s[^>]*>/, '');
    // A line break is HTML's even when well-formed: it parts two words.
    const xml = /<br\b/.test(content) ? undefined : readIfWellFormed(content, reading);
    return xml ?? readHtmlFragment(content, reading);
  };
}
