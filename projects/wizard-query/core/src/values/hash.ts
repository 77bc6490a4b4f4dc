import { isList, isObject } from '../objects';
import { deepEquals, looseEquals } from './compare';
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
export function candidateKey(value: unknown): unknown {
  const key = equalityKey(value);
  const mayBeTime = typeof key === 'number' ? key >= 1000 && key <= 9999 : typeof key === 'string';
  const time = mayBeTime ? timeOf(key) : NaN;
  return Number.isNaN(time) ? key : time;
}

/** Answers `value == list` without scanning the list, which may grow between questions. */
export class EqualityIndex {
  private readonly buckets = new Map<unknown, unknown[]>();
  private indexed = 0;

  constructor(private readonly list: readonly unknown[]) {}

  has(value: unknown): boolean {
    while (this.indexed < this.list.length) this.add(this.list[this.indexed++]);
    if (isList(value)) return value.some((item) => this.has(item));
    return this.buckets.get(candidateKey(value))?.some((item) => looseEquals(item, value)) ?? false;
  }

  private add(item: unknown): void {
    if (isList(item)) {
      for (const inner of item) this.add(inner);
      return;
    }
    const key = candidateKey(item);
    const bucket = this.buckets.get(key);
    const plain = unwrapElement(item);
    if (!bucket) this.buckets.set(key, [plain]);
    else if (!bucket.some((other) => deepEquals(other, plain))) bucket.push(plain);
  }
}
