import type { ɵElement } from 'wizard-query/core';

const LEFT_OUT =
  /^(?:head|title|meta|link|base|script|style|template|noscript|svg|math|object|embed|audio|video|source|track|canvas|map|datalist|colgroup|col)$/;
const TABLE_TAGS = /^(?:table|caption|thead|tbody|tfoot|tr)$/;
const BLOCK =
  /^(?:html|body|address|article|aside|blockquote|center|d[dlt]|details|div|fieldset|fig(?:ure|caption)|footer|form|h[1-6r]|header|hgroup|legend|li|main|menu|nav|[ou]l|option|p|pre|section|summary)$/;
const STYLED =
  /^(?:h[1-6r]|a|b|strong|i|em|code|pre|p|[ou]l|li|d[dt]|t[hd]|table|blockquote|article|su[bp]|button|select|img|input|iframe|del|s)$/;
const WIDEST_SPAN = 100;

/**
 * A page drawn anew from its elements. Only `div`, `span`, `br` and a table's own are made, and no
 * attribute is carried over but a cell's spans, so nothing can run, style or ask for anything.
 */
export class Drawing {
  readonly root: HTMLElement;
  /** The elements with something of their own to read, in reading order. */
  readonly readable: ɵElement[] = [];
  private readonly drawn = new Map<ɵElement, HTMLElement>();
  private readonly sources = new WeakMap<Node, ɵElement>();

  constructor(
    top: ɵElement,
    private readonly document: Document,
  ) {
    this.root = this.draw(top);
  }

  nodeOf(element: ɵElement | undefined): HTMLElement | undefined {
    return element && this.drawn.get(element);
  }

  elementOf(node: EventTarget | null): ɵElement | undefined {
    return node ? this.sources.get(node as Node) : undefined;
  }

  private draw(element: ɵElement): HTMLElement {
    const name = element.localName;
    const node = this.create(element, name);
    this.drawn.set(element, node);
    this.sources.set(node, element);
    const standIn = standInFor(element, name);
    if (
      standIn !== undefined ||
      element.content.some((part) => typeof part === 'string' && part.trim())
    )
      this.readable.push(element);
    for (const part of standIn === undefined ? element.content : [standIn]) {
      if (typeof part === 'string') node.append(part);
      else if ('name' in part && isShown(part)) node.append(this.draw(part));
    }
    return node;
  }

  private create(element: ɵElement, name: string): HTMLElement {
    const isCell = name === 'td' || name === 'th';
    const plain = BLOCK.test(name) ? 'div' : 'span';
    const own = TABLE_TAGS.test(name) || name === 'br' ? name : plain;
    const node = this.document.createElement(isCell ? 'td' : own);
    if (STYLED.test(name)) node.className = `wq-as-${name}`;
    for (const span of isCell ? ['colspan', 'rowspan'] : []) {
      const count = parseInt(element.attribute(span) ?? '', 10);
      if (count > 1) node.setAttribute(span, String(Math.min(count, WIDEST_SPAN)));
    }
    return node;
  }
}

function isShown(element: ɵElement): boolean {
  return (
    !LEFT_OUT.test(element.localName) &&
    !(element.localName === 'input' && element.attribute('type') === 'hidden')
  );
}

/** The words that stand for what is not drawn. */
function standInFor(element: ɵElement, name: string): string | undefined {
  const first = (...attributes: string[]): string | undefined =>
    attributes.map((each) => element.attribute(each)?.trim()).find(Boolean);
  if (name === 'img') return first('alt') ?? 'image';
  if (name === 'input') return first('value', 'placeholder', 'name') ?? 'field';
  return name === 'iframe' ? 'frame' : undefined;
}
