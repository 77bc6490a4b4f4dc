import { HIDDEN, KEEP_SPACE, VOID, collapseSpace, isInline } from '../markup/html-names';
import { Element } from './elements';

const RAW_TEXT = /^(?:script|style|xmp|iframe|noembed|noframes|noscript|plaintext)$/;
const ESCAPES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\xa0': '&nbsp;',
};

/** Elements whose digits are no part of the number before them: in XML also notes and line breaks. */
export const SETS_APART = /(?:^|:)(?:su[bp]|xref|fn|break|lb)$/;
/** In HTML these hold a number of their own: an old price, a new one, or a link to a note. */
export const OWN_NUMBER = /^(?:a|del|ins|s|strike)$/;
/** In the text for figures: around each of those kinds, and around a block, a `<br>`, or a child of XML that has only children. */
export const [SCRIPT_EDGE, OWN_EDGE, CHILD_EDGE] = ['\ufdd0', '\ufdd1', '\ufdd2'];

/** Pays for work in proportion to the characters that it goes through. */
export type Spend = (characters: number) => void;

/** How the elements around some content bear on its text. */
interface Setting {
  readonly keepsSpace: boolean;
  readonly isForeign: boolean;
}

function settingIn(element: Element, { keepsSpace, isForeign }: Setting): Setting {
  const name = element.isShown ? element.localName : '';
  const holdsHtml = /^(?:foreignobject|desc|title|m[ions]|mtext)$/i.test(name);
  return {
    keepsSpace: keepsSpace || KEEP_SPACE.has(name),
    isForeign: name === 'svg' || name === 'math' || (isForeign && !holdsHtml),
  };
}

function settingAt(element: Element | undefined): Setting {
  return element?.isShown
    ? settingIn(element, settingAt(element.parent))
    : { keepsSpace: false, isForeign: false };
}

/** All the text inside an element, in reading order. `forFigures` leaves out what is hidden, and marks edges. */
export function wholeText(element: Element, spend: Spend, forFigures = false): string {
  const parts: string[] = [];
  const setting = settingAt(element);
  gather(element, setting, parts, forFigures);
  const text = parts.join('');
  spend(text.length + element.end - element.position);
  // Around XHTML, as in Atom's `content`, the spaces are those that its blocks added.
  const collapses =
    !setting.keepsSpace && (element.isShown || element.children.some(({ isShown }) => isShown));
  return (collapses ? text.replace(/ {2,}/g, ' ') : text).trim();
}

function isHiddenInline(element: Element): boolean {
  return (
    element.isShown &&
    (element.attribute('hidden') !== undefined ||
      /(?:^|;)\s*display\s*:\s*none\b/i.test(element.attribute('style') ?? ''))
  );
}

function isRaised(element: Element): boolean {
  return element.isShown && /vertical-align\s*:\s*super/i.test(element.attribute('style') ?? '');
}

function edgesOf(element: Element, isInRecord: boolean, isForeign: boolean): string {
  const { localName: name, isShown, content } = element;
  const isApart = isInRecord || (isShown && (name === 'br' || !isInline(name, isForeign)));
  const hasOwnNumber = isShown && content.length > 0 && OWN_NUMBER.test(name);
  return (
    (isApart ? CHILD_EDGE : '') +
    (hasOwnNumber ? OWN_EDGE : '') +
    (SETS_APART.test(name) || isRaised(element) ? SCRIPT_EDGE : '')
  );
}

function gather(element: Element, setting: Setting, parts: string[], forFigures: boolean): void {
  const { content, isShown } = element;
  const { keepsSpace, isForeign } = setting;
  const isRecord =
    forFigures && !isShown && !content.some((part) => typeof part === 'string' && part.trim());
  for (const part of content) {
    if (typeof part === 'string') parts.push(isShown && !keepsSpace ? collapseSpace(part) : part);
    if (!(part instanceof Element) || (forFigures && isHiddenInline(part))) continue;
    const name = part.localName;
    const edges = forFigures ? edgesOf(part, isRecord, isForeign) : '';
    if (edges) parts.push(edges);
    if (!part.isShown) gather(part, setting, parts, forFigures);
    else if (name === 'br') parts.push(keepsSpace ? '\n' : ' ');
    else if (!HIDDEN.has(name)) {
      const gap = keepsSpace || isInline(name, isForeign) ? '' : ' ';
      parts.push(gap);
      gather(part, settingIn(part, setting), parts, forFigures);
      parts.push(gap);
    }
    if (edges) parts.push(edges);
  }
}

export function escapeText(text: string, isHtml: boolean, inAttribute = false): string {
  return text.replace(/[&<>"\xa0]/g, (found) =>
    (found === '"' && !inAttribute) || (found === '\xa0' && !isHtml) ? found : ESCAPES[found],
  );
}

/** The markup inside an element, written as a browser writes it. */
export function innerMarkup({ content, name, isHtml }: Element): string {
  const isRaw = isHtml && RAW_TEXT.test(name);
  return content
    .map((part) => {
      if (typeof part === 'string') return isRaw ? part : escapeText(part, isHtml);
      return part instanceof Element ? outerMarkup(part) : `<!--${part.comment}-->`;
    })
    .join('');
}

function outerMarkup(element: Element): string {
  const { name, attributes, isHtml, isShown, content } = element;
  const start = attributes.reduce(
    (tag, text, i) => tag + (i % 2 === 0 ? ` ${text}` : `="${escapeText(text, isHtml, true)}"`),
    `<${name}`,
  );
  if (content.length === 0 && (!isShown || VOID.has(name))) return start + (isHtml ? '>' : '/>');
  return `${start}>${innerMarkup(element)}</${name}>`;
}
