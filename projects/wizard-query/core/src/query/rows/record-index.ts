import { isList, isMissing } from '../../objects';
import type { Selection } from '../../path/selection';
import { EqualityIndex } from '../../values/hash';
import { itemAt, type Item } from './items';

const NONE: readonly number[] = [];

/** The records that agree in the keys before one. */
interface Branch {
  readonly positions: readonly number[];
  index?: EqualityIndex;
  /** By the value of that key. */
  next?: Map<unknown, Branch>;
}

export function hasValue(value: unknown): boolean {
  return !isMissing(value) && value !== '';
}

/** The records of a `match`, from all pages of their file, by the values of their keys. */
export class RecordIndex {
  readonly records: unknown[] = [];
  /** For each key, its value or values in each record. */
  readonly values: unknown[][];
  private readonly pages: { start: number; items: Selection; from: Item }[] = [];
  private all: Branch | undefined;

  constructor(keys: number) {
    this.values = Array.from({ length: keys }, () => []);
  }

  add(items: Selection, from: Item, read: (key: number, position: number) => unknown): void {
    this.pages.push({ start: this.records.length, items, from });
    items.values.forEach((record, position) => {
      this.records.push(record);
      for (let key = 0; key < this.values.length; key++) this.values[key].push(read(key, position));
    });
  }

  /** Its values are what paths give, since it holds no markup. */
  get isPlain(): boolean {
    return this.pages.every(({ from }) => !from.markup);
  }

  /** What stands for the file in a warning. */
  get from(): Item | undefined {
    return this.pages.at(0)?.from;
  }

  itemAt(position: number, up: Item): Item {
    let page = this.pages.length - 1;
    while (this.pages[page].start > position) page--;
    const { start, items, from } = this.pages[page];
    return itemAt(
      items,
      position - start,
      from.bindings === up.bindings ? from : { ...from, bindings: up.bindings },
      up,
    );
  }

  /** The positions of the records for a value of each key. Where there are several, each is looked up. */
  find(values: readonly unknown[], key = 0, among = this.everything): readonly number[] {
    if (key === values.length) return among.positions;
    const value = values[key];
    if (isList(value)) {
      const findFor = (each: unknown): readonly number[] =>
        this.find(
          values.map((other, i) => (i === key ? each : other)),
          key,
          among,
        );
      if (value.length === 1) return findFor(value[0]);
      // A record with several values counts once, and a value that repeats each time.
      const foundBy = new Map<number, unknown>();
      return value.flatMap((each) =>
        findFor(each).filter(
          (position) =>
            (foundBy.get(position) ?? foundBy.set(position, each).get(position)) === each,
        ),
      );
    }
    const branch = among.next?.get(value) ?? this.branchOf(among, key, value);
    return branch ? this.find(values, key + 1, branch) : NONE;
  }

  private get everything(): Branch {
    return (this.all ??= { positions: this.records.map((_, position) => position) });
  }

  private branchOf(among: Branch, key: number, value: unknown): Branch | undefined {
    if (!hasValue(value)) return undefined;
    const { positions } = among;
    const values = this.values[key];
    among.index ??= new EqualityIndex(positions, (position) => values[position as number] ?? NONE);
    const found = among.index.find(value);
    if (found.length === 0) return undefined;
    const branch = { positions: among === this.all ? found : found.map((at) => positions[at]) };
    if (typeof value !== 'object') (among.next ??= new Map<unknown, Branch>()).set(value, branch);
    return branch;
  }
}
