import { TEXT_KEY } from '../../document';
import { limitError } from '../../limits';
import { hasKey, isList, isObject, setOwn, type JsonObject } from '../../objects';
import type { Reading, Tree } from '../reading';
import { KeyOrder, forEachNamed, namesIn } from './key-order';
import {
  FREE_REPEATS,
  addIsland,
  type Expand,
  type Islands,
  type Recording,
  type Sink,
} from './recording';

class OpenElement {
  name = '';
  node: JsonObject | undefined;
  text = '';
  hasChildren = false;
  lastChildName = '';
  /** The keys before the first child are the attributes. */
  attributeCount = 0;
  attributes: Set<string> | undefined;
  /** Its keys in order, once the object's own order no longer tells. */
  names: string[] | undefined;
}

/** Turns elements, in document order, into the tree. */
export class TreeBuilder implements Sink {
  private readonly embedded = new Map<number, Recording>();
  private readonly islands: Islands = new Map();
  private readonly order = new KeyOrder();
  private opened = 0;
  private readonly stack: OpenElement[] = [];
  private depth = 0;
  private current = new OpenElement();
  private root: Tree = { data: undefined };
  private readonly arrays: ReadonlySet<string> | undefined;
  private textAllowance: number;

  constructor(
    private readonly reading: Reading,
    private readonly sourceLength: number,
    private readonly expand?: Expand,
  ) {
    this.arrays = reading.arrays.length > 0 ? new Set(reading.arrays) : undefined;
    this.textAllowance = FREE_REPEATS * sourceLength + reading.limits.growth;
  }

  get tree(): Tree {
    return this.root;
  }

  recorded(replay: Recording['replay']): Recording {
    const { embedded, islands, order, sourceLength: size } = this;
    return { ...this.root, replay, size, embedded, islands, order };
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
    this.opened++;
    element.name = name;
    element.node = element.attributes = element.names = undefined;
    element.text = '';
    element.hasChildren = false;
    element.attributeCount = 0;
  }

  attribute(name: string, value: string): boolean {
    const element = this.current;
    if (element.node && Object.hasOwn(element.node, name)) return false;
    const island = this.expand?.(value, name, true);
    setOwn((element.node ??= {}), name, island ? island.data : value);
    if (island) addIsland(this.islands, element.node, name, island);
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
    if (element.names) this.order.add(value as JsonObject, element.names);
    if (--this.depth === 0) this.root = { data: value, rootName: element.name };
    else this.addChild((this.current = this.stack[this.depth - 1]), element.name, value);
  }

  private valueOf(element: OpenElement, wholeText: string | undefined): unknown {
    if (wholeText !== undefined && (this.textAllowance -= wholeText.length) < 0) {
      throw limitError('growth', this.reading.limits.growth);
    }
    let text = wholeText === undefined ? element.text.trimEnd() : wholeText.trim();
    const inside = element.hasChildren ? undefined : this.expand?.(text, element.name, false);
    // Without children, it is the last element that was opened.
    if (inside) this.embedded.set(this.opened, inside);
    const expanded = inside?.data;
    if (typeof expanded === 'string') text = expanded;
    if (isObject(expanded)) {
      if (!element.node) return expanded;
      const names = inside?.order.of(expanded) ?? namesIn(expanded);
      forEachNamed(expanded, names, (name, child) => this.addChild(element, name, child));
      if (hasKey(expanded, TEXT_KEY)) element.node[TEXT_KEY] = expanded[TEXT_KEY];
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
    if (existing !== undefined && !repeats && Object.hasOwn(node, name))
      parent.names ??= namesIn(node);
    parent.names?.push(name);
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
    parent.names?.splice(parent.names.indexOf(name), 1, `@${name}`);
    return true;
  }
}
