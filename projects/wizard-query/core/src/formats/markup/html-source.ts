import { VOID, XHTML } from './html-names';
import { OpenElements } from './open-elements';

const TAG =
  /<!--[^]*?(?:-->|$)|<(script|style|template|textarea)\b[^]*?(?:<\/\1|$)|<(\/?)(!doctype|[a-z][^\s/>]*)(?:=\s*"[^"]*"|=\s*'[^']*'|[^>])*>?/gi;
/** The parts of a table, from the outside in. A part's tag ends the open parts of its level and below. */
const TABLE_LEVELS = [/^(?:thead|tbody|tfoot|caption|colgroup)$/, /^(?:tr|col)$/, /^t[dh]$/];
const CDATA_PART =
  /<(?:!--[^]*?(?:-->|$)|!\[CDATA\[([^]*?)(?:\]\]>|$)|(script|style)(?:\s[^<>]*)?(?<!\/)>[^]*?(?:<\/\2|$))/g;
const OFTEN_EMPTY = /^(?:script|style|title|textarea|iframe|noscript|a|div|span|p)$/;

/**
 * Outside a table, an HTML parser drops the tags of rows and cells. At the top of a fragment they
 * get a table. Inside another element they are strays, and stay dropped as in a browser.
 */
export function withRowsInTable(html: string): string {
  if (!/<(?:t[rdh]|tbody|thead|tfoot|caption|col(?:group)?)[\s/>]/i.test(html)) return html;
  const pieces: string[] = [];
  const around = new OpenElements();
  let openLevels: number[] = [];
  let [copied, nested, isWrapped] = [0, 0, false];
  for (const { 2: slash, 3: written, index } of html.matchAll(TAG)) {
    if (!written) continue;
    const name = written.toLowerCase();
    if (pieces.length === 0 && /^(?:!doctype|html|body|table)$/.test(name)) return html;
    const level = TABLE_LEVELS.findIndex((names) => names.test(name));
    const belongs: boolean =
      level < 0 ? openLevels.length > 0 : isWrapped || (!slash && around.isEmpty);
    if (nested === 0 && belongs !== isWrapped) {
      pieces.push(html.slice(copied, index), belongs ? '<table>' : '</table>');
      [copied, isWrapped] = [index, belongs];
    }
    if (name === 'table') nested = Math.max(0, nested + (slash ? -1 : 1));
    else if (nested > 0 || VOID.has(name)) continue;
    else if (level >= 0 && isWrapped)
      openLevels = [...openLevels.filter((outer) => outer < level), ...(slash ? [] : [level])];
    else if (level < 0 && !isWrapped) around.follow(name, Boolean(slash));
  }
  return pieces.join('') + html.slice(copied);
}

function namesXhtml(html: string): boolean {
  return html.slice(0, 2000).includes(XHTML);
}

/** In XHTML, CDATA is text. A page that only names the namespace keeps the marks in its scripts. */
export function withoutCdata(html: string, isXhtml = false): string {
  if (!(isXhtml || namesXhtml(html)) || !html.includes('<![CDATA[')) return html;
  return html.replace(CDATA_PART, (part, cdata?: string, raw?: string) => {
    if (cdata !== undefined) return cdata.replaceAll('&', '&amp;').replaceAll('<', '&lt;');
    return raw && isXhtml ? part.replace(/<!\[CDATA\[|\]\]>/g, '') : part;
  });
}

/**
 * Which elements `/>` closes. In XHTML `<script/>` is empty, where to an HTML parser it opens a
 * script that swallows the page.
 */
export function selfClosingIn(html: string, isXhtml = false): (name: string) => boolean {
  if (isXhtml) return (name) => !VOID.has(name);
  return namesXhtml(html) ? (name) => OFTEN_EMPTY.test(name) : () => false;
}
