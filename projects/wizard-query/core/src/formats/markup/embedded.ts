import type { Reading } from '../reading';
import { readHtmlFragment } from './html';
import type { Expand } from './tree-builder';
import { readPlain } from './xml';

// Text such as `List<String>` or `<ann@example.com>` is not markup.
const MARKUP =
  /<\/[\p{L}_][\p{L}\p{N}_:.-]*\s*>|<[\p{L}_][\p{L}\p{N}_:.-]*(?:\s[^<>]*)?\/>|<(?:p|br|hr|img|li|div|h[1-6])(?:\s[^<>]*)?>/iu;

/** `deepXml`: reads markup in text as XML when it is well-formed, else as HTML. */
export function embeddedMarkupReader(reading: Reading): Expand {
  return (text) => {
    if (!MARKUP.test(text)) return undefined;
    const content = text.replace(/^<\?xml\s[^>]*>/, '');
    const { builder, stoppedAt } = readPlain(`<_>${content}</_>`, reading);
    return stoppedAt === undefined ? builder.tree.data : readHtmlFragment(content, reading);
  };
}
