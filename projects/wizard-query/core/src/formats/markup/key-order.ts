import { isList, type JsonObject } from '../../objects';

/**
 * The order of each element's attributes and children, kept only where its keys do not tell it:
 * where names take turns, or an attribute gave way to a child.
 */
export class KeyOrder {
  /** For each such element: its object, the number of its names, and those. One list costs least. */
  private readonly log: unknown[] = [];
  private readonly starts = new Map<unknown, number>();
  private indexed = 0;

  add(node: JsonObject, names: readonly string[]): void {
    this.log.push(node, names.length);
    for (const name of names) this.log.push(name);
  }

  /** Takes over what another knows. */
  include({ log }: KeyOrder): void {
    for (const entry of log) this.log.push(entry);
  }

  /** An element's keys, a list's once for each item; `undefined` where they are in order as they are. */
  of(node: JsonObject): string[] | undefined {
    const { log, starts } = this;
    for (; this.indexed < log.length; this.indexed += 2 + (log[this.indexed + 1] as number))
      starts.set(log[this.indexed], this.indexed + 2);
    const start = starts.size > 0 ? starts.get(node) : undefined;
    return start === undefined
      ? start
      : (log.slice(start, start + (log[start - 1] as number)) as string[]);
  }
}

/** The keys of an element whose children are in order so far, a list's once for each item. */
export function namesIn(node: JsonObject): string[] {
  const names: string[] = [];
  for (const name of Object.keys(node)) {
    const value = node[name];
    for (let count = isList(value) ? value.length : 1; count > 0; count--) names.push(name);
  }
  return names;
}

/** Calls `visit` for each value under these keys, with its index if it is in a list. */
export function forEachNamed(
  node: JsonObject,
  names: readonly string[],
  visit: (name: string, value: unknown, index: number) => void,
): void {
  const counts = new Map<string, number>();
  for (const name of names) {
    const held = node[name];
    const index = isList(held) ? (counts.get(name) ?? 0) : -1;
    counts.set(name, index + 1);
    visit(name, isList(held) ? held[index] : held, index);
  }
}
