import { TEXT_KEY } from '../../document';
import { limitError } from '../../limits';
import { isList, isObject, setOwn, type JsonObject } from '../../objects';
import type { Reading, Tree } from '../reading';

// Mixed content repeats its text at each level. This many times the source is never counted as growth.
const FREE_REPEATS = 20;

/** Parses markup found in text; gives `undefined` for text without any. */
export type Expand = (text: string) => unknown;

class OpenElement {
  name = '';
  node: JsonObject | undefined;
  text = '';
  hasChildren = false;
  lastChildName = '';
  /** The keys before the first child are the attributes. */
  attributeCount = 0;
  attributes: Set<string> | undefined;
}

/** Turns elements, in document order, into the tree. Every XML and HTML reader feeds one. */
export class TreeBuilder {
  private readonly stack: OpenElement[] = [];
  private depth = 0;
  private current = new OpenElement();
  private root: Tree = { data: undefined };
  private readonly arrays: ReadonlySet<string> | undefined;
  private textAllowance: number;

  constructor(
    private readonly reading: Reading,
    sourceLength: number,
    private readonly expand?: Expand,
  ) {
    this.arrays = reading.arrays.length > 0 ? new Set(reading.arrays) : undefined;
    this.textAllowance = FREE_REPEATS * sourceLength + reading.limits.growth;
  }

  get tree(): Tree {
    return this.root;
  }

  /** White space counts only once an element has text. */
  get hasText(): boolean {
    return this.current.text !== '';
  }

  /** The open element has text of its own as well as children, so `close` needs its whole text. */
  get isMixed(): boolean {
    return this.current.hasChildren && this.current.text !== '';
  }

  open(name: string): void {
    if (this.depth >= this.reading.limits.depth)
      throw limitError('depth', this.reading.limits.depth);
    // One record for each level is used again, since there may be millions of elements.
    if (this.depth === this.stack.length) this.stack.push(new OpenElement());
    const element = (this.current = this.stack[this.depth++]);
    element.name = name;
    element.node = element.attributes = undefined;
    element.text = '';
    element.hasChildren = false;
    element.attributeCount = 0;
  }

  /** Adds an attribute, unless the element has one of that name already. */
  attribute(name: string, value: string): boolean {
    const element = this.current;
    if (element.node && Object.hasOwn(element.node, name)) return false;
    setOwn((element.node ??= {}), name, value);
    element.attributeCount++;
    return true;
  }

  text(text: string): void {
    const element = this.current;
    element.text = element.text === '' ? text.trimStart() : element.text + text;
  }

  close(wholeText?: string): void {
    const element = this.current;
    const value = this.valueOf(element, wholeText);
    if (--this.depth === 0) this.root = { data: value, rootName: element.name };
    else this.addChild((this.current = this.stack[this.depth - 1]), element.name, value);
  }

  private valueOf(element: OpenElement, wholeText: string | undefined): unknown {
    if (wholeText !== undefined && (this.textAllowance -= wholeText.length) < 0) {
      throw limitError('growth', this.reading.limits.growth);
    }
    const text = wholeText === undefined ? element.text.trimEnd() : wholeText.trim();
    const expanded = element.hasChildren ? undefined : this.expand?.(text);
    if (isObject(expanded)) {
      if (!element.node) return expanded;
      for (const [name, child] of Object.entries(expanded)) this.addChild(element, name, child);
    } else if (!element.node) {
      return text;
    } else if (text !== '') {
      element.node[TEXT_KEY] = text;
    }
    return element.node;
  }

  private addChild(parent: OpenElement, name: string, value: unknown): void {
    const node = (parent.node ??= {});
    const repeats = parent.hasChildren && parent.lastChildName === name;
    parent.hasChildren = true;
    parent.lastChildName = name;
    const existing = node[name];
    if (isList(existing)) {
      existing.push(value);
      return;
    }
    const isTaken = existing !== undefined && Object.hasOwn(node, name);
    if (isTaken && (repeats || !this.renameAttribute(parent, node, name)))
      setOwn(node, name, [existing, value]);
    else setOwn(node, name, this.arrays?.has(name) && !isList(value) ? [value] : value);
  }

  /** Moves an attribute to `@name`, to make room for a child of its name. */
  private renameAttribute(parent: OpenElement, node: JsonObject, name: string): boolean {
    if (parent.attributeCount === 0 || typeof node[name] !== 'string') return false;
    parent.attributes ??= new Set(Object.keys(node).slice(0, parent.attributeCount));
    if (!parent.attributes.delete(name)) return false;
    node[`@${name}`] = node[name];
    return true;
  }
}
