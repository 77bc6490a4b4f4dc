import {
  WizardQueryError,
  toPath,
  ɵinvalidQuery,
  ɵisList,
  ɵisMissing,
  ɵownValue,
  ɵsetOwn,
  ɵtypeOf,
  type Location,
  type ɵJsonObject,
} from 'wizard-query/core';

const REMOVED = Symbol('removed');
// A mistyped index must not fill the memory with nulls.
const WIDEST_GAP = 1_000_000;

type Container = ɵJsonObject | unknown[];

export function childOf(holder: unknown, key: string | number): unknown {
  if (typeof key === 'string') return ɵownValue(holder, key);
  return ɵisList(holder) ? holder[key] : undefined;
}

/** Makes many changes to a value, copying each list and object on their way once and sharing all else. */
export class Writer {
  private readonly owned = new Set<unknown>();
  private readonly withRemovals = new Set<Container>();

  constructor(private root: unknown) {}

  read(location: Readonly<Location>): unknown {
    return location.reduce(childOf, this.root);
  }

  /** Creates what is missing on the way: a list for an index, an object for a key. */
  write(location: Readonly<Location>, value: unknown): void {
    if (location.length === 0) this.root = value;
    else put(this.holderOf(location), location[location.length - 1], value);
  }

  /** The node keeps its position until `finish`, so that other locations stay true. */
  remove(location: Readonly<Location>): void {
    this.withRemovals.add(this.holderOf(location));
    this.write(location, REMOVED);
  }

  finish(): unknown {
    for (const holder of this.withRemovals) {
      if (ɵisList(holder)) {
        let kept = 0;
        for (const item of holder) if (item !== REMOVED) holder[kept++] = item;
        holder.length = kept;
      } else {
        for (const key of Object.keys(holder))
          if (holder[key] === REMOVED) Reflect.deleteProperty(holder, key);
      }
    }
    return this.root;
  }

  private holderOf(location: Readonly<Location>): Container {
    let holder = (this.root = this.own(this.root, location, 0));
    for (let depth = 1; depth < location.length; depth++) {
      const child = this.own(childOf(holder, location[depth - 1]), location, depth);
      put(holder, location[depth - 1], child);
      holder = child;
    }
    return holder;
  }

  /** The writable container at a depth of a location. */
  private own(value: unknown, location: Readonly<Location>, depth: number): Container {
    const needed = typeof location[depth] === 'number' ? 'array' : 'object';
    const type = value instanceof Date ? 'Date' : ɵtypeOf(value);
    if (!ɵisMissing(value) && type !== needed) {
      const at = toPath(location.slice(0, depth)) || 'the root';
      throw ɵinvalidQuery(
        `Cannot write ${toPath(location)}: ${at} is of type ${type}, not ${needed}. Replace it first.`,
      );
    }
    if (this.owned.has(value)) return value as Container;
    const copy =
      needed === 'array'
        ? [...((value ?? []) as unknown[])]
        : { ...(value as ɵJsonObject | undefined) };
    this.owned.add(copy);
    return copy;
  }
}

function put(holder: Container, key: string | number, value: unknown): void {
  if (!ɵisList(holder)) {
    ɵsetOwn(holder, key as string, value);
    return;
  }
  const index = key as number;
  if (index < 0)
    throw ɵinvalidQuery(`The index ${index} is before the start of a list of ${holder.length}.`);
  if (index > holder.length + WIDEST_GAP)
    throw new WizardQueryError(
      'limit',
      `The index ${index} is too far past the end of a list of ${holder.length}. To append, use [+].`,
    );
  while (holder.length < index) holder.push(null);
  holder[index] = value;
}
