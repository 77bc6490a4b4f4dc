import { isList, ownValue } from '../../objects';
import type { Place } from '../../place';
import { XHTML } from '../markup/html-names';
import type { Recording, Sink } from '../markup/recording';

export interface Comment {
  readonly comment: string;
}

/** The elements of one recording, in document order. */
export interface Outline {
  readonly elements: Element[];
  readonly recording: Recording;
}

const NONE: never[] = [];

/** An element with what the tree leaves out: its order, its neighbours and all its text. */
export class Element {
  /** Names and values in turn. */
  attributes: string[] = NONE;
  content: (Element | string | Comment)[] = NONE;
  firstChild: Element | undefined;
  previous: Element | undefined;
  next: Element | undefined;
  /** The position after its last descendant. */
  end = 0;
  /** What stands for it in the tree, and its index there if that is in a list. */
  value: unknown;
  index = -1;
  /** It was written as HTML, where names have no case. */
  isHtml = false;
  /** A browser would show it: HTML or XHTML. */
  isShown = false;
  /** Its place, under the root that was last asked about. */
  place: Place | undefined;
  placeRoot: Place | undefined;

  constructor(
    readonly name: string,
    readonly parent: Element | undefined,
    readonly position: number,
    readonly outline: Outline,
  ) {}

  get localName(): string {
    const name = this.name.slice(this.name.indexOf(':') + 1);
    return this.isHtml ? this.name.toLowerCase() : name;
  }

  get children(): Element[] {
    const children = [];
    for (let child = this.firstChild; child; child = child.next) children.push(child);
    return children;
  }

  attribute(name: string): string | undefined {
    const { attributes } = this;
    for (let i = 0; i < attributes.length; i += 2)
      if (attributes[i] === name) return attributes[i + 1];
    return undefined;
  }
}

interface Open {
  readonly element: Element;
  last?: Element;
  /** How many children of each repeated name it has had. */
  counts?: Map<string, number>;
  /** Where its content starts in the builder's list. */
  readonly start: number;
}

/** Builds elements from a replay, and finds for each its value in the tree. */
class OutlineBuilder implements Sink {
  readonly hasText = true;
  readonly isMixed = false;
  private readonly stack: Open[] = [];
  /** The content of all open elements. Each gets a copy of the exact size when it closes. */
  private readonly parts: Element['content'] = [];
  private opened = 0;

  /** With `host`, the recording is the markup in that element's text. */
  constructor(
    private readonly outline: Outline,
    private readonly recording: Recording,
    private readonly host?: Element,
  ) {}

  open(name: string): void {
    this.opened++;
    const above = this.stack.at(-1);
    if (!above && this.host) {
      this.host.isShown ||= this.recording.isHtml ?? false;
      this.stack.push({ element: this.host, start: 0, last: undefined, counts: undefined });
      return;
    }
    const { elements } = this.outline;
    const element = new Element(name, above?.element, elements.length, this.outline);
    element.isHtml = this.recording.isHtml ?? false;
    element.isShown = element.isHtml || (above?.element.isShown ?? false);
    if (above) this.adopt(above, element);
    else element.value = this.recording.data;
    elements.push(element);
    this.stack.push({ element, start: this.parts.length, last: undefined, counts: undefined });
  }

  attribute(name: string, value: string): boolean {
    const { element } = this.stack[this.stack.length - 1];
    if (element.attributes === NONE) element.attributes = [name, value];
    else element.attributes.push(name, value);
    return true;
  }

  text(text: string): void {
    if (text !== '') this.parts.push(text);
  }

  comment(comment: string): void {
    this.parts.push({ comment });
  }

  close(): void {
    const { element, last, start } = this.stack[this.stack.length - 1];
    this.stack.pop();
    element.content = this.parts.length > start ? this.parts.splice(start) : NONE;
    if (this.recording.hasXhtml && !last) markIfXhtml(element);
    const inside = last ? undefined : this.recording.embedded?.get(this.opened);
    inside?.replay(new OutlineBuilder(this.outline, inside, element));
    element.end = this.outline.elements.length;
  }

  private adopt(above: Open, element: Element): void {
    const { name } = element;
    if (this.recording.hasXhtml && !above.last) element.isShown ||= markIfXhtml(above.element);
    const held = ownValue(above.element.value, name);
    if (isList(held)) {
      element.index = (above.counts ??= new Map<string, number>()).get(name) ?? 0;
      above.counts.set(name, element.index + 1);
    }
    element.value = isList(held) ? held[element.index] : held;
    element.previous = above.last;
    if (above.last) above.last.next = element;
    else above.element.firstChild = element;
    above.last = element;
    this.parts.push(element);
  }
}

/** Once its attributes are known: whether an element is in XHTML's namespace, or inside one that is. */
function markIfXhtml(element: Element): boolean {
  const colon = element.name.indexOf(':');
  const declaration = colon < 0 ? 'xmlns' : `xmlns:${element.name.slice(0, colon)}`;
  let namespace: string | undefined;
  for (let at: Element | undefined = element; at && namespace === undefined; at = at.parent)
    namespace = at.attribute(declaration);
  return (element.isShown ||= namespace?.endsWith(XHTML) ?? false);
}

export function outlineOf(recording: Recording): Outline {
  const outline = { elements: [], recording };
  recording.replay(new OutlineBuilder(outline, recording));
  return outline;
}
