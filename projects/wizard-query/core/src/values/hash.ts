import { isList, isObject } from '../objects';
import { looseEquals, type Comparison } from './compare';
import { toLongInteger, toNumber, unwrapElement, unwrapText } from './scalars';
import { timeOf } from './times';

// Keeps the keys of lists and objects apart from the keys of text.
const STRUCTURE_MARK = '\0';

/** A `Map` key that two values share when they are the same value, with no coercion. */
export function identityKey(value: unknown): unknown {
  const plain = unwrapText(value) ?? null;
  const needsMark =
    typeof plain === 'string'
      ? plain.startsWith(STRUCTURE_MARK)
      : typeof plain === 'object' && plain !== null;
  return needsMark ? STRUCTURE_MARK + JSON.stringify(plain, withSortedKeys) : plain;
}

function withSortedKeys(_key: string, value: unknown): unknown {
  if (!isObject(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** A `Map` key that numeric text shares with its number, and `'true'` with `true`. */
export function equalityKey(value: unknown): unknown {
  const plain = unwrapText(value);
  if (typeof plain === 'boolean') return String(plain);
  const number = toNumber(plain);
  return Number.isNaN(number) ? identityKey(plain) : (toLongInteger(plain) ?? number);
}

/** A `Map` key that two values share when `==` may hold between them. Whatever may equal a `Date` goes by its time. */
function candidateKey(value: unknown): unknown {
  const key = equalityKey(value);
  const mayBeTime = typeof key === 'number' ? key >= 1000 && key <= 9999 : typeof key === 'string';
  const time = mayBeTime ? timeOf(key) : NaN;
  return Number.isNaN(time) ? key : time;
}

interface Entry {
  readonly key: unknown;
  readonly positions: number[];
}

/** Finds the items of a list whose key equals a value, as by `==`. The list may grow between questions. */
export class EqualityIndex {
  /** By the very key, which is all it takes while keys and values are of one plain type. */
  private readonly entries = new Map<unknown, Entry>();
  private type: string | undefined;
  private buckets: Map<unknown, Entry[]> | undefined;
  private indexed = 0;

  /** Of a key that is a list, each item counts. */
  constructor(
    private readonly list: readonly unknown[],
    private readonly keyOf = (item: unknown): unknown => item,
  ) {}

  has(value: unknown): boolean {
    return isList(value) ? value.some((item) => this.has(item)) : this.find(value).length > 0;
  }

  /** The positions in the list, in order. With `equals`, only keys that may be equal by `==` are tried. */
  find(value: unknown, equals?: Comparison): readonly number[] {
    for (; this.indexed < this.list.length; this.indexed++)
      this.add(this.keyOf(this.list[this.indexed]));
    if (typeof value === this.type && !equals) return this.entries.get(value)?.positions ?? [];
    if (!this.buckets) {
      this.buckets = new Map();
      for (const entry of this.entries.values()) this.toBucket(entry);
    }
    const found = (this.buckets.get(candidateKey(value)) ?? []).filter(({ key }) =>
      (equals ?? looseEquals)(key, value),
    );
    return inOneOrder(found.map(({ positions }) => positions));
  }

  private add(written: unknown): void {
    if (isList(written)) {
      for (const inner of written) this.add(inner);
      return;
    }
    const key = unwrapElement(written);
    if (Number.isNaN(key)) return;
    const name = key instanceof Date ? key : identityKey(key);
    const type = name === key && typeof key !== 'object' ? typeof key : 'mixed';
    this.type = (this.type ?? type) === type ? type : 'mixed';
    const [known, position] = [this.entries.get(name), this.indexed];
    if (!known) {
      const entry = { key, positions: [position] };
      this.entries.set(name, entry);
      this.toBucket(entry);
    } else if (known.positions.at(-1) !== position) known.positions.push(position);
  }

  private toBucket(entry: Entry): void {
    if (!this.buckets) return;
    const hash = candidateKey(entry.key);
    if (!this.buckets.get(hash)?.push(entry)) this.buckets.set(hash, [entry]);
  }
}

/** Several ordered lists of positions as one. */
export function inOneOrder(lists: (readonly number[])[]): readonly number[] {
  return lists.length === 1 ? lists[0] : [...new Set(lists.flat())].sort((a, b) => a - b);
}
