import { isList, isMissing } from '../objects';
import { compareAlike } from './compare';
import { toNumber, unwrapText } from './scalars';
import { areDatesAndYears, isYear } from './times';

/** One sort key, already read from every item. */
export interface SortColumn {
  readonly keys: readonly unknown[];
  readonly descending: boolean;
  /** Without it, `''` among numbers is a missing number, as it is in CSV and XML. */
  readonly blankIsText?: boolean;
}

type IndexOrder = (a: number, b: number) => number;

const [NUMBER, TEXT, BOOLEAN, OTHER, MISSING] = [0, 1, 2, 3, 4];

/**
 * The positions of the items in stable sorted order: numbers and numeric text, then other text,
 * booleans and objects. Missing keys come last in either direction.
 */
export function sortedPositions(columns: readonly SortColumn[]): number[] {
  const orders = columns.map(columnOrder);
  const order = orders.reduceRight((next, first) => (a, b) => first(a, b) || next(a, b));
  return columns[0].keys.map((_, position) => position).sort(order);
}

function columnOrder({ keys, descending, blankIsText }: SortColumn): IndexOrder {
  const direction = descending ? -1 : 1;
  const plain = keys.map((key) => unwrapText(isList(key) ? key[0] : key));
  const numbers = new Float64Array(plain.length);
  const ranks = new Uint8Array(plain.length);
  if (areDatesAndYears(plain))
    plain.forEach((key, i) => (plain[i] = isYear(key) ? `${key}-` : key));
  plain.forEach((key, i) => {
    numbers[i] = toNumber(key);
    ranks[i] = Number.isNaN(numbers[i]) ? rankOfNonNumber(key) : NUMBER;
  });
  if (
    !blankIsText &&
    ranks.includes(NUMBER) &&
    plain.every((key, i) => ranks[i] !== TEXT || key === '')
  ) {
    ranks.forEach((rank, i) => (ranks[i] = rank === TEXT ? MISSING : rank));
  }
  return (a, b) => {
    const rank = ranks[a];
    if (rank !== ranks[b]) {
      return (rank - ranks[b]) * (rank === MISSING || ranks[b] === MISSING ? 1 : direction);
    }
    if (rank === NUMBER) {
      const mayBeLong = Math.abs(numbers[a]) > Number.MAX_SAFE_INTEGER;
      return direction * (mayBeLong ? compareAlike(plain[a], plain[b]) : numbers[a] - numbers[b]);
    }
    if (rank >= OTHER || plain[a] === plain[b]) return 0;
    return (plain[a] as string) < (plain[b] as string) ? -direction : direction;
  };
}

function rankOfNonNumber(key: unknown): number {
  if (typeof key === 'string') return TEXT;
  if (typeof key === 'boolean') return BOOLEAN;
  return isMissing(key) || typeof key === 'number' ? MISSING : OTHER;
}
