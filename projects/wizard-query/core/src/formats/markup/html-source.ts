import { VOID, XHTML } from './html-names';

const TABLE_PART =
  /<!--[^]*?(?:-->|$)|<(script|style|template|textarea)\b[^]*?(?:<\/\1|$)|<(!doctype|html|body|table|t[rdh]|thead|tbody|tfoot|caption|colgroup|col)[\s/>]/gi;
const CDATA_PART =
  /<(?:!--[^]*?(?:-->|$)|!\[CDATA\[([^]*?)(?:\]\]>|$)|(script|style)(?:\s[^<>]*)?(?<!\/)>[^]*?(?:<\/\2|$))/g;
const OFTEN_EMPTY = /^(?:script|style|title|textarea|iframe|noscript|a|div|span|p)$/;

/** Outside a table, an HTML parser drops the tags of rows and cells. */
export function withRowsInTable(html: string): string {
  for (const { 2: name, index } of html.matchAll(TABLE_PART)) {
    if (!name) continue;
    return /^(?:!doctype|html|body|table)$/i.test(name)
      ? html
      : `${html.slice(0, index)}<table>${html.slice(index)}`;
  }
  return html;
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
