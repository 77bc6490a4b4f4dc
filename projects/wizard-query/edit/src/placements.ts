import { ɵisList, ɵisObject, type Location } from 'wizard-query/core';
import type { Writer } from './writer';

/** Where a key or an appended item was written, and the position that it is to have. */
export interface Placement {
  readonly location: Location;
  readonly order: number;
  readonly isAppended?: boolean;
}

/** Rebuilds each object or list that has children to place, once. */
export function place(writer: Writer, placements: Placement[]): void {
  const byHolder = new Map<string, { at: Location; orders: Map<string | number, number> }>();
  for (const { location, order, isAppended } of placements.sort((a, b) => a.order - b.order)) {
    const [at, key] = [location.slice(0, -1), location.at(-1)];
    if (key === undefined || (typeof key === 'number' && !isAppended)) continue;
    const group = byHolder.get(JSON.stringify(at)) ?? {
      at,
      orders: new Map<string | number, number>(),
    };
    byHolder.set(JSON.stringify(at), group);
    group.orders.set(key, order);
  }
  // The deepest first, since moving an item changes the locations inside it.
  for (const { at, orders } of [...byHolder.values()].sort((a, b) => b.at.length - a.at.length)) {
    const holder = writer.read(at);
    if (ɵisList(holder))
      writer.write(
        at,
        inOrder([...holder.keys()], orders).map((index) => holder[index]),
      );
    else if (ɵisObject(holder))
      writer.write(
        at,
        Object.fromEntries(inOrder(Object.keys(holder), orders).map((key) => [key, holder[key]])),
      );
  }
}

function inOrder<Key>(keys: Key[], orders: ReadonlyMap<unknown, number>): Key[] {
  const present = new Set<unknown>(keys);
  const others = keys.filter((key) => !orders.has(key)).reverse();
  const placed: Key[] = [];
  for (const [key, order] of orders) {
    while (placed.length < order && others.length > 0) placed.push(...others.splice(-1));
    if (present.has(key)) placed.push(key as Key);
  }
  return [...placed, ...others.reverse()];
}
