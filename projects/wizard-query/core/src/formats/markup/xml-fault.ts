import { startsAsHtml } from './html-names';
import type { PlainXmlReader } from './plain-xml-reader';

// What hosts, caches and script errors add to the end of a feed.
const APPENDED =
  /^(?:[^<]|<!--|<(?:!doctype|html|body|script|noscript|style|link|meta|div|span|iframe|img|font|center|br|hr|pre)\b)/i;
const UNFINISHED =
  /^<(?:!--(?![^]*-->)|!\[CDATA\[(?![^]*\]\]>)|[^<>]*$|[^<>"]*(?:"[^"<]*"[^<>"]*)*"[^"<]*$)/;

export type Halt = Pick<PlainXmlReader, 'offset' | 'openNames' | 'rootName'>;

export interface XmlFault {
  readonly problem: string;
  readonly offset: number;
  /** No parser would read it. The plain reader also stops at what is merely unusual. */
  readonly isSure?: boolean;
}

/** Whether the reader stopped after the root, at something that is no part of the data. */
export function isAtJunk(xml: string, { offset, openNames, rootName }: Halt): boolean {
  if (rootName === undefined || openNames.length > 0 || startsAsHtml(`<${rootName}>`)) return false;
  const rest = xml.slice(offset);
  if (/^(?:<\/[^\s<>]+>\s*){1,9}$/.test(rest)) return true;
  return APPENDED.test(rest) && !rest.includes(`<${rootName}`) && !rest.includes(`</${rootName}>`);
}

function isInTag(xml: string, offset: number): boolean {
  const start = xml.lastIndexOf('<', offset);
  return (
    start >= 0 &&
    !xml
      .slice(start, offset)
      .replace(/"[^"]*"|'[^']*'/g, '')
      .includes('>')
  );
}

function isInUnfinishedTag(xml: string, offset: number): boolean {
  return isInTag(xml, offset) && UNFINISHED.test(xml.slice(xml.lastIndexOf('<', offset)));
}

export function cutOffFault(xml: string, { offset, openNames }: Halt): XmlFault | undefined {
  const isCut = offset === xml.length || isInUnfinishedTag(xml, offset);
  if (!isCut || openNames.length === 0) return undefined;
  const problem = `the file ends inside <${openNames[openNames.length - 1]}>. It may be cut off: fetch or export it again.`;
  return { problem, offset, isSure: true };
}

/** Why the plain reader stopped. */
export function faultAt(xml: string, halt: Halt): XmlFault {
  const { offset, openNames, rootName } = halt;
  const rest = xml.slice(offset, offset + 200);
  const sure = (problem: string): XmlFault => ({ problem, offset, isSure: true });
  const cut = cutOffFault(xml, halt);
  if (cut) return cut;
  if (rootName === undefined && (offset === xml.length || UNFINISHED.test(xml.slice(offset))))
    return sure('there is no element. The file may be empty or cut off.');
  if (openNames.length === 0 && isInUnfinishedTag(xml, offset) && !xml.includes('>', offset))
    return sure('the file ends inside a tag. It may be cut off: fetch or export it again.');
  if (rest.startsWith('<!DOCTYPE')) return sure('a DOCTYPE stands after the first element.');
  const closed = /^<\/([^\s<>]*)\s*>/.exec(rest)?.[1];
  const open = openNames.at(-1);
  if (closed !== undefined)
    return sure(
      open ? `</${closed}> stands where </${open}> is due.` : `</${closed}> closes nothing.`,
    );
  if (open === undefined && rootName !== undefined && !/^<[!?]/.test(rest))
    return sure(`more follows the root element <${rootName}>. Put one element around it all.`);
  if (rootName === undefined && !rest.startsWith('<') && !isInTag(xml, offset))
    return sure('text stands before the root element.');
  return { offset, problem: describe(rest) };
}

function describe(rest: string): string {
  if (rest.startsWith('<!--')) return 'a comment holds "--", or is never closed.';
  if (/^<\?xml\b/i.test(rest)) return 'the XML declaration is broken, or does not stand first.';
  if (rest.startsWith('<')) return 'this "<" starts no valid tag. In text, write it "&lt;".';
  if (/^\s*=\s*[^\s"']/.test(rest)) return 'the value of an attribute needs quotes.';
  if (/^\s*=\s*(?:"[^"]*<|'[^']*<)/.test(rest))
    return 'an attribute holds "<", or lacks its closing quote.';
  if (/^\s*=/.test(rest)) return 'an attribute stands twice in one tag.';
  return 'a tag is broken. Write each attribute as name="value", with a space before it.';
}
