import { PROLOG } from '../detect';
import { startsAsHtml } from '../markup/html-names';
import { decodeAs } from './host-decoder';

// A browser looks ahead 1,024 bytes, but also heeds a `meta` that it meets later.
const SCANNED_BYTES = 65_536;
const MARKUP = /<!(?=--)[^]*?(?:-->|$)|<(meta)[\t\n\f\r /]|(<\/?[a-z][^\t\n\f\r >]*)|<[!/?][^>]*/gi;
const ATTRIBUTE =
  /[\t\n\f\r /]*([^\t\n\f\r />][^\t\n\f\r />=]*)(?:[\t\n\f\r ]*=[\t\n\f\r ]*(?:"([^"]*)"?|'([^']*)'?|([^\t\n\f\r >]*)))?/y;
const IN_CONTENT = /charset\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s;"'][^\s;]*))?/i;

function labelIn(attributes: Map<string, string>): string | undefined {
  const isPragma = attributes.get('http-equiv')?.toLowerCase() === 'content-type';
  const content = isPragma ? IN_CONTENT.exec(attributes.get('content') ?? '') : null;
  return (attributes.get('charset') ?? content?.slice(1).join(''))?.trim();
}

/** The encoding that the first usable `<meta>` names, by the prescan of the HTML standard. */
export function metaCharsetOf(
  bytes: Uint8Array,
  isKnownAsHtml: boolean,
  encodingOf: (label: string | undefined) => string | undefined,
): string | undefined {
  const text = decodeAs(bytes.subarray(0, SCANNED_BYTES), 'windows-1252', false);
  const start = text.replace(PROLOG, '');
  const isPage = /^<(?:!doctype\s+html|html|head|body|meta|title)\b/i.test(start);
  const isXml =
    !isPage && start.startsWith('<') && (/^\s*<\?xml/.test(text) || !startsAsHtml(start));
  if (isXml && !isKnownAsHtml) return undefined;

  const markup = new RegExp(MARKUP);
  for (let found; (found = markup.exec(text));) {
    const [, isMeta, isTag] = found;
    if (!isMeta && !isTag) continue;
    const attributes = new Map<string, string>();
    ATTRIBUTE.lastIndex = markup.lastIndex;
    for (
      let attribute;
      (attribute = ATTRIBUTE.exec(text));
      markup.lastIndex = ATTRIBUTE.lastIndex
    ) {
      const name = attribute[1].toLowerCase();
      if (!attributes.has(name)) attributes.set(name, attribute.slice(2).join(''));
    }
    if (!isMeta || !text.includes('>', markup.lastIndex)) continue;
    const label = labelIn(attributes);
    const encoding = encodingOf(label?.replace(/^x-user-defined$/i, 'windows-1252'));
    if (encoding) return encoding;
  }
  return undefined;
}
