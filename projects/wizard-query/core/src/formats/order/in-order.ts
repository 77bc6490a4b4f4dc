import { TEXT_KEY } from '../../document';
import { hasKey, isList, type JsonObject } from '../../objects';
import { childOf, type Place } from '../../place';
import { forEachNamed, type KeyOrder } from '../markup/key-order';

/** One `*` or `..key`: gathers the values under matching keys, in document order. */
export class OrderedSearch {
  /** Asked for by name, texts come in the order of their elements. Among all keys, each is the last. */
  private readonly textComes: 'first' | 'last' | undefined;
  // The way down to the value in hand. A place is made only on the way to a match.
  private readonly keys: (string | number)[] = [''];
  private readonly places: Place[];
  private depth = 0;

  constructor(
    start: Place,
    private readonly order: KeyOrder,
    private readonly matches: (key: string) => boolean,
    private readonly anyDepth: boolean,
    private readonly found: Place[],
  ) {
    this.places = [start];
    if (matches(TEXT_KEY)) this.textComes = matches('') ? 'last' : 'first';
  }

  search(value: unknown): void {
    if (typeof value !== 'object' || value === null) return;
    if (isList(value)) {
      for (let i = 0; i < value.length; i++) this.visit(i, value[i], false, true);
      return;
    }
    const node = value as JsonObject;
    const hasText = this.textComes !== undefined && hasKey(node, TEXT_KEY);
    if (hasText && this.textComes === 'first') this.visit(TEXT_KEY, node[TEXT_KEY], true, false);
    const names = this.order.of(node);
    if (names)
      forEachNamed(node, names, (name, child, index) => this.visitNamed(name, child, index));
    else for (const name of Object.keys(node)) this.visitAll(name, node[name]);
    if (hasText && this.textComes === 'last') this.visit(TEXT_KEY, node[TEXT_KEY], true, false);
  }

  private visitAll(name: string, held: unknown): void {
    if (name === TEXT_KEY) return;
    const isMatch = this.matches(name);
    if (!isList(held)) {
      this.visit(name, held, isMatch, this.anyDepth);
      return;
    }
    this.enter(name);
    for (let i = 0; i < held.length; i++) this.visit(i, held[i], isMatch, this.anyDepth);
    this.depth--;
  }

  private visitNamed(name: string, value: unknown, index: number): void {
    if (index < 0) {
      this.visitAll(name, value);
      return;
    }
    this.enter(name);
    this.visit(index, value, this.matches(name), this.anyDepth);
    this.depth--;
  }

  private visit(key: string | number, value: unknown, isMatch: boolean, goesOn: boolean): void {
    if (!isMatch && (!goesOn || typeof value !== 'object')) return;
    this.enter(key);
    if (isMatch) this.found.push(this.placeInHand());
    if (goesOn) this.search(value);
    this.depth--;
  }

  private enter(key: string | number): void {
    this.keys[++this.depth] = key;
    if (this.places.length > this.depth) this.places.length = this.depth;
  }

  private placeInHand(): Place {
    const { places, keys } = this;
    for (let depth = places.length; depth <= this.depth; depth++) {
      const parent = places[depth - 1];
      places.push(childOf(parent, keys[depth], (parent.value as JsonObject)[keys[depth]]));
    }
    return places[this.depth];
  }
}
