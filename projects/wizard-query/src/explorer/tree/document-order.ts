import { ɵisList, ɵisObject, ɵownValue, type Location, type ɵElement } from 'wizard-query/core';
import type { Key } from './children';

/** An element's children in document order, each under a key of its own, such as `p[2]`. */
interface Ordered {
  readonly content: object;
  readonly locations: Map<Key, Location>;
}

/** The tree keeps children of one name in one list. Where others stand between them, this takes them apart again. */
export class DocumentOrder {
  private readonly byValue = new WeakMap<object, Ordered>();
  private readonly byContent = new WeakMap<object, Ordered & { value: object }>();
  private readonly known = new WeakSet<ɵElement>();

  add(root: ɵElement): void {
    if (this.known.has(root)) return;
    this.known.add(root);
    for (const element of root.outline.elements)
      if (ɵisObject(element.value) && isInterleaved(element)) this.arrange(element, element.value);
  }

  readonly contentOf = (value: unknown): unknown =>
    this.byValue.get(value as object)?.content ?? value;

  /** The keys in the data that a row's key under `value` stands for. */
  locationOf(value: unknown, key: Key): Location {
    return this.byValue.get(value as object)?.locations.get(key) ?? [key];
  }

  /** What holds a row's value in the data, and under which key. */
  holding(content: object | undefined, key: Key): [unknown, Key] {
    const ordered = content && this.byContent.get(content);
    const [name, index] = ordered?.locations.get(key) ?? [key];
    const holder = ordered?.value ?? content;
    return ordered?.locations.has(key) ? [ɵownValue(holder, String(name)), index] : [holder, key];
  }

  /** The keys of the rows that lead to a location. */
  trailTo(start: unknown, location: Readonly<Location>): Location {
    const trail: Location = [];
    let value = start;
    for (let i = 0; i < location.length; i++) {
      const content = this.contentOf(value);
      const key = `${location[i]}[${location.at(i + 1) ?? 0}]`;
      const isApart = content !== value && Object.hasOwn(content as object, key);
      trail.push(isApart ? key : location[i]);
      value = (content as Record<Key, unknown> | undefined)?.[trail[trail.length - 1]];
      if (isApart) i++;
    }
    return trail;
  }

  private arrange({ children }: ɵElement, value: Record<string, unknown>): void {
    const names = new Set(children.map(({ name }) => name));
    const entries = Object.entries(value).filter(([key]) => !names.has(key));
    const locations = new Map<Key, Location>();
    const addChild = (name: string, index: number, child: unknown): void => {
      const key = index < 0 ? name : `${name}[${index}]`;
      if (index >= 0) locations.set(key, [name, index]);
      entries.push([key, child]);
    };
    for (const { name, index, value: child } of children)
      if (Object.hasOwn(value, name)) addChild(name, ɵisList(value[name]) ? index : -1, child);
    const ordered = { content: Object.fromEntries(entries), locations, value };
    this.byValue.set(value, ordered);
    this.byContent.set(ordered.content, ordered);
  }
}

function isInterleaved({ firstChild }: ɵElement): boolean {
  for (let child = firstChild; child; child = child.next)
    if (child.index > 0 && child.previous?.name !== child.name) return true;
  return false;
}
