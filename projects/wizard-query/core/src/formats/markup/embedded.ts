import { isList, isObject, setOwn, type JsonObject } from '../../objects';
import { DocumentMarkup } from '../order/document-markup';
import type { Reading, Tree } from '../reading';
import { readHtmlFragment } from './html';
import { XHTML, isHtmlName, startsAsHtml } from './html-names';
import { addIsland, type Expand, type Islands, type Recording } from './recording';
import { readPlain } from './xml';

// Text such as `List<String>` or `<ann@example.com>` is not markup.
const MARKUP =
  /<\/[\p{L}_][\p{L}\p{N}_:.-]*\s*>|<[\p{L}_][\p{L}\p{N}_:.-]*(?:\s[^<>]*)?\/>|<(?:p|br|hr|img|li|div|h[1-6])(?:\s[^<>]*)?>/iu;

function readIfWellFormed(content: string, reading: Reading): Recording | undefined {
  try {
    const { builder, replay, halt } = readPlain(`<_>${content}</_>`, reading);
    if (halt !== undefined) return undefined;
    const isHtml = Array.from(content.matchAll(/<([a-z][^\s/>]*)/gi)).every(
      ([, name]) => isHtmlName(name.toLowerCase()) || name.includes('-'),
    );
    return { ...builder.recorded(replay), isHtml, hasXhtml: isHtml || content.includes(XHTML) };
  } catch {
    // Many unclosed tags look too deep as XML. If it really is, HTML's limit says so.
    return undefined;
  }
}

function readFragment(text: string, reading: Reading, mayBeXml: boolean): Recording {
  const content = text.replace(/^<\?xml\s[^>]*>/, '');
  return (
    (mayBeXml ? readIfWellFormed(content, reading) : undefined) ??
    readHtmlFragment(content, reading)
  );
}

/** `markupIn`: reads text as HTML, or as XML when it is that and no HTML. */
function readNamed(text: string, reading: Reading): Recording {
  return readFragment(text, reading, text.includes('<') && !startsAsHtml(text));
}

/** Reads what `markupIn` names, and for `deepXml` any markup: as XML when it is well-formed, else as HTML. */
export function embeddedMarkupReader(reading: Reading): Expand {
  return (text, name, isAttribute) => {
    if (reading.markupIn.includes(name)) return readNamed(text, reading);
    if (isAttribute || !reading.deepXml || !MARKUP.test(text)) return undefined;
    // A line break is HTML's even when well-formed: it parts two words.
    const fragment = readFragment(text, reading, !/<br\b/.test(text));
    return isObject(fragment.data) ? fragment : undefined;
  };
}

/** `markupIn` for the formats that are no markup themselves. It changes the tree in place. */
export function withIslands({ data }: Tree, reading: Reading): Tree {
  const islands: Islands = new Map();
  // YAML's aliases share their lists and objects.
  const seen = new Set<unknown>();
  const visit = (holder: unknown, isNamed: boolean): void => {
    if (typeof holder !== 'object' || holder === null || seen.has(holder)) return;
    seen.add(holder);
    for (const [key, value] of Object.entries(holder)) {
      const isMarkup = isList(holder) ? isNamed : reading.markupIn.includes(key);
      if (isMarkup && typeof value === 'string') {
        const island = readNamed(value, reading);
        setOwn(holder as JsonObject, key, island.data);
        addIsland(islands, holder, isList(holder) ? Number(key) : key, island);
      } else {
        visit(value, isMarkup);
      }
    }
  };
  visit(data, false);
  return { data, markup: new DocumentMarkup(undefined, islands, reading.limits) };
}
