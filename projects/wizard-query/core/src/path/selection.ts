import { isList } from '../objects';
import { childOf, type Place } from '../place';
import type { Scope } from './scope';

/**
 * How the entries of a selection make up a result.
 * - `one`: at most one entry, which is the result.
 * - `list`: one entry, a list of selected values that a step put together.
 * - `groups`: an entry for each parent; lists among them are flattened into the result.
 * - `items`: the entries are the result's items.
 */
export type Shape = 'one' | 'list' | 'groups' | 'items';

export type Step = (input: Selection, scope: Scope) => Selection;

/** What a path has selected so far. `places` stays empty unless the run tracks them. */
export class Selection {
  constructor(
    public shape: Shape,
    readonly values: unknown[] = [],
    readonly places: Place[] = [],
  ) {}

  static of(value: unknown, place: Place | undefined, shape: Shape = 'one'): Selection {
    return value === undefined
      ? new Selection(shape)
      : new Selection(shape, [value], place && [place]);
  }

  get isSingle(): boolean {
    return this.shape === 'one' || this.shape === 'list';
  }

  get isEmpty(): boolean {
    if (this.shape === 'one' || this.shape === 'items') return this.values.length === 0;
    return this.values.every((entry) => isList(entry) && entry.length === 0);
  }

  placeAt(position: number): Place | undefined {
    return position < this.places.length ? this.places[position] : undefined;
  }

  add(value: unknown, place: Place | undefined): void {
    this.values.push(value);
    if (place) this.places.push(place);
  }

  addChild(value: unknown, parent: Place | undefined, key: string | number): void {
    this.add(value, parent && childOf(parent, key, value));
  }

  /** Adds the values of another selection as one entry, a list. */
  addList({ values, places }: Selection, origin: Place | undefined): void {
    this.add(values, origin && { value: values, parent: origin, parts: places });
  }

  /** The items of every entry, with a lone value as a list of one. */
  spread(): Selection {
    const { values } = this;
    if (values.length === 1 && this.places.length === 0 && isList(values[0])) {
      return new Selection('items', values[0]);
    }
    const items = new Selection('items');
    for (let i = 0; i < values.length; i++) {
      const entry = values[i];
      const place = this.placeAt(i);
      if (isList(entry)) for (let j = 0; j < entry.length; j++) items.addChild(entry[j], place, j);
      else items.add(entry, place);
    }
    return items;
  }

  /** Everything selected, as one flat list. */
  items(): Selection {
    return this.shape === 'items' ? this : this.spread();
  }

  /** The entries at these positions. */
  pick(positions: readonly number[]): Selection {
    const { values, places } = this;
    const pickedPlaces = places.length > 0 ? positions.map((position) => places[position]) : [];
    return new Selection(
      'items',
      positions.map((position) => values[position]),
      pickedPlaces,
    );
  }

  /** These entries as a single list, so that an index picks among all of them. */
  asList(origin: Place | undefined): Selection {
    const list = new Selection('list');
    list.addList(this, origin);
    return list;
  }

  result(): unknown {
    return this.isSingle ? this.values[0] : this.items().values;
  }
}
