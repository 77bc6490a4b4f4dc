import {
  defaultTreeAdapter,
  parseFragment,
  html as spec,
  type DefaultTreeAdapterMap,
} from 'parse5';
import { limitError } from '../../limits';
import { ownValue, toList } from '../../objects';
import { toText } from '../../values/scalars';
import type { Reading } from '../reading';
import { HIDDEN, KEEP_SPACE, collapseSpace, isInline } from './html-names';
import { selfClosingIn, withRowsInTable, withoutCdata } from './html-source';
import { parseQuickly } from './quick-tokenizer';
import type { Expand, Recording, Sink } from './recording';
import { TreeBuilder } from './tree-builder';

type Element = DefaultTreeAdapterMap['element'];
type ParentNode = DefaultTreeAdapterMap['parentNode'];
type ChildNode = DefaultTreeAdapterMap['childNode'];

export function readHtml(html: string, reading: Reading, expand?: Expand): Recording {
  const source = withRowsInTable(withoutCdata(html, reading.isXhtml));
  const { childNodes, mode } = parseQuickly(
    source,
    depthLimited(reading),
    selfClosingIn(html, reading.isXhtml),
  );
  const [root] = childNodes.filter((node) => 'tagName' in node);
  const builder = new TreeBuilder(reading, html.length, expand);
  feed(root, builder, false);
  noteRefresh(builder.tree.data, reading);
  return {
    ...builder.recorded((sink) => replay(root, sink)),
    isHtml: true,
    isQuirks: mode === spec.DOCUMENT_MODE.QUIRKS && !reading.isXhtml,
  };
}

/** A browser would show another page than this one. */
function noteRefresh(page: unknown, { warnings }: Reading): void {
  for (const meta of ['head', 'body'].flatMap((part) =>
    toList(ownValue(ownValue(page, part), 'meta')),
  )) {
    const [kind, content] = ['http-equiv', 'content'].map(
      (name) => toText(ownValue(meta, name)) ?? '',
    );
    const target = /^\s*0+(?:\.\d*)?\s*[;,]\s*(?:url\s*=\s*)?["']?([^"']+)/i.exec(content)?.[1];
    if (target && kind.toLowerCase() === 'refresh')
      warnings.add(
        `The page sends a browser on to ${target.trim()} with <meta http-equiv="refresh">. That was not followed.`,
      );
  }
}

/** The top-level nodes of a fragment, as the content of one element. */
export function readHtmlFragment(html: string, reading: Reading): Recording {
  const { childNodes } = parseFragment(html, depthLimited(reading));
  const builder = new TreeBuilder(reading, html.length);
  builder.open('');
  feedContent(childNodes, builder, false, false);
  const root = { ...defaultTreeAdapter.createElement('', spec.NS.HTML, []), childNodes };
  return { ...builder.recorded((sink) => replay(root, sink)), isHtml: true };
}

/** Checked while parsing, since each tag costs the parser time in proportion to the depth. */
function depthLimited({ limits }: Reading): { treeAdapter: typeof defaultTreeAdapter } {
  let depth = 0;
  const onItemPush = (): void => {
    if (++depth > limits.depth) throw limitError('depth', limits.depth);
  };
  return {
    treeAdapter: {
      ...defaultTreeAdapter,
      appendChild,
      insertText,
      onItemPush,
      onItemPop: () => depth--,
    },
  };
}

// Most elements have one child, and a list that grows by `push` makes room for seventeen.
function appendChild(parent: ParentNode, child: ChildNode): void {
  const { childNodes } = parent;
  if (childNodes.length === 0) parent.childNodes = [child];
  else childNodes.push(child);
  child.parentNode = parent;
}

function insertText(parent: ParentNode, text: string): void {
  const last = parent.childNodes.at(-1);
  if (last && defaultTreeAdapter.isTextNode(last)) last.value += text;
  else appendChild(parent, defaultTreeAdapter.createTextNode(text));
}

/** Opens an element, and gives its content. */
function enter(element: Element, sink: Sink): ChildNode[] {
  sink.open(element.tagName);
  for (const { prefix, name, value } of element.attrs)
    sink.attribute(prefix ? `${prefix}:${name}` : name, value);
  return ('content' in element ? (element as DefaultTreeAdapterMap['template']).content : element)
    .childNodes;
}

function replay(element: Element, sink: Sink): void {
  for (const node of enter(element, sink)) {
    if ('tagName' in node) replay(node, sink);
    else if ('value' in node) sink.text(node.value);
    else if ('data' in node) sink.comment?.(node.data);
  }
  sink.close();
}

function flows({ tagName, namespaceURI }: Element): boolean {
  return isInline(tagName, namespaceURI !== spec.NS.HTML);
}

/** Feeds an element to the builder, and gives what it adds to its parent's text. */
function feed(element: Element, builder: TreeBuilder, parentKeepsSpace: boolean): string {
  const name = element.tagName;
  const text = feedContent(
    enter(element, builder),
    builder,
    parentKeepsSpace || KEEP_SPACE.has(name),
    true,
  );
  if (HIDDEN.has(name)) return '';
  if (name === 'br') return parentKeepsSpace ? '\n' : ' ';
  return parentKeepsSpace || flows(element) ? text : ` ${text} `;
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
      onlyInline &&= flows(node) || HIDDEN.has(node.tagName);
    } else if ('value' in node) {
      text = keepsSpace ? node.value : collapseSpace(node.value);
      builder.text(text);
    }
    wholeText += text;
  }
  if (!builder.hasText && !onlyInline) builder.close();
  else
    builder.close(
      keepsSpace || !wholeText.includes('  ') ? wholeText : wholeText.replace(/ {2,}/g, ' '),
    );
  return wholeText;
}
