export const XHTML = '//www.w3.org/1999/xhtml';

const names = (list: string): ReadonlySet<string> => new Set(list.split(' '));

const INLINE = names(
  'a abbr b bdi bdo big br button cite code data del dfn em font i img input ins kbd label mark nobr picture q rp rt ' +
    'ruby s samp small span strike strong sub sup svg time tt u var wbr',
);
const BLOCKS = names(
  'acronym address applet area article aside audio base basefont bgsound blink blockquote body canvas caption center col ' +
    'colgroup datalist dd details dialog dir div dl dt embed fieldset figcaption figure footer form frame frameset ' +
    'h1 h2 h3 h4 h5 h6 head header hgroup hr html iframe keygen legend li link listing main map marquee math menu meta ' +
    'meter nav noembed noframes noscript object ol optgroup option output p param plaintext pre progress rb rtc script ' +
    'search section select slot source style summary table tbody td template textarea tfoot th thead title tr track ul video xmp',
);
/** Elements whose content is no part of the text around them. */
export const HIDDEN = names('script style template noscript');
export const KEEP_SPACE = names('pre textarea script style');
export const VOID = names(
  'area base basefont bgsound br col embed frame hr img input keygen link meta param source track wbr',
);

export function isHtmlName(name: string): boolean {
  return INLINE.has(name) || BLOCKS.has(name);
}

/** An unknown or custom element is inline, except in SVG and MathML, whose parts stand apart. */
export function isInline(name: string, isForeign: boolean): boolean {
  return isForeign ? INLINE.has(name) : !BLOCKS.has(name);
}

/** Whether the first tag of some markup is one of HTML's. */
export function startsAsHtml(markup: string): boolean {
  return isHtmlName(/<([a-z][^\s/>]*)/i.exec(markup)?.[1].toLowerCase() ?? '');
}

export function collapseSpace(text: string): string {
  if (text.length === 1) return text <= ' ' && ' \t\n\f\r'.includes(text) ? ' ' : text;
  return /[\t\n\f\r]| {2}/.test(text) ? text.replace(/[ \t\n\f\r]+/g, ' ') : text;
}
