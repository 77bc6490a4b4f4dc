import { defaultTreeAdapter, parse, parseFragment, type DefaultTreeAdapterMap } from 'parse5';
import { limitError } from '../../limits';
import type { Reading, Tree } from '../reading';
import { TreeBuilder, type Expand } from './tree-builder';

type Element = DefaultTreeAdapterMap['element'];
type ChildNode = DefaultTreeAdapterMap['childNode'];

const INLINE = new Set(
  (
    'a abbr b bdi bdo big br button cite code data del dfn em font i img input ins kbd label mark nobr picture q rp rt ' +
    'ruby s samp small span strike strong sub sup svg time tt u var wbr'
  ).split(' '),
);
/** Elements whose content is no part of the text around them. */
const HIDDEN = new Set(['script', 'style', 'template', 'noscript']);
const KEEP_SPACE = new Set(['pre', 'textarea', 'script', 'style']);
const SPACE = /[ \t\n\f\r]+/g;

export function readHtml(html: string, reading: Reading, expand?: Expand): Tree {
  const builder = new TreeBuilder(reading, html.length, expand);
  for (const node of parse(withEmptyTagsClosed(html), depthLimited(reading)).childNodes) {
    if ('tagName' in node) feed(node, builder, false);
  }
  return builder.tree;
}

/** In XHTML `<script/>` is empty, where to an HTML parser it opens a script that swallows the page. */
function withEmptyTagsClosed(html: string): string {
  if (!html.slice(0, 2000).includes('//www.w3.org/1999/xhtml')) return html;
  return html.replace(
    /<(script|style|title|textarea|iframe|noscript|a|div|span|p)(\s[^<>]*["'\s])?\/>/g,
    '<$1$2></$1>',
  );
}

/** The top-level nodes of a fragment, as the content of one element. */
export function readHtmlFragment(html: string, reading: Reading): unknown {
  const builder = new TreeBuilder(reading, html.length);
  builder.open('');
  feedContent(parseFragment(html, depthLimited(reading)).childNodes, builder, false, false);
  return builder.tree.data;
}

/** Checked while parsing, since each tag costs the parser time in proportion to the depth. */
function depthLimited({ limits }: Reading): { treeAdapter: typeof defaultTreeAdapter } {
  let depth = 0;
  const onItemPush = (): void => {
    if (++depth > limits.depth) throw limitError('depth', limits.depth);
  };
  return { treeAdapter: { ...defaultTreeAdapter, onItemPush, onItemPop: () => depth-- } };
}

/** Feeds an element to the builder, and gives what it adds to its parent's text. */
function feed(element: Element, builder: TreeBuilder, parentKeepsSpace: boolean): string {
  const name = element.tagName;
  builder.open(name);
  for (const { prefix, name: local, value } of element.attrs)
    builder.attribute(prefix ? `${prefix}:${local}` : local, value);
  const { childNodes } =
    'content' in element ? (element as DefaultTreeAdapterMap['template']).content : element;
  const text = feedContent(childNodes, builder, parentKeepsSpace || KEEP_SPACE.has(name), true);
  if (HIDDEN.has(name)) return '';
  if (name === 'br') return parentKeepsSpace ? '\n' : ' ';
  return INLINE.has(name) || parentKeepsSpace ? text : ` ${text} `;
}

/** Feeds the open element its content and closes it. */
function feedContent(
  nodes: ChildNode[],
  builder: TreeBuilder,
  keepsSpace: boolean,
  inlineIsText: boolean,
): string {
  let wholeText = '';
  let onlyInline = inlineIsText;
  for (const node of nodes) {
    let text = '';
    if ('tagName' in node) {
      text = feed(node, builder, keepsSpace);
      onlyInline &&= INLINE.has(node.tagName) || HIDDEN.has(node.tagName);
    } else if ('value' in node) {
      text = keepsSpace ? node.value : node.value.replace(SPACE, ' ');
      builder.text(text);
    }
    wholeText += text;
  }
  if (!builder.hasText && !onlyInline) builder.close();
  else builder.close(keepsSpace ? wholeText : wholeText.replace(/ {2,}/g, ' '));
  return wholeText;
}
