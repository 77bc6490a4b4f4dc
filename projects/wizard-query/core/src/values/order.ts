import { isList, isMissing } from '../objects';
import { compareAlike } from './compare';
import { toNumber, toText, unwrapText } from './scalars';
import { areDatesAndYears, isYear } from './times';

/** One sort key, already read from every item. */
export interface SortColumn {
  readonly keys: readonly unknown[];
  readonly descending: boolean;
  /** Text is ordered as people do. */
  readonly isNatural?: boolean;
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

function columnOrder({ keys, descending, blankIsText, isNatural }: SortColumn): IndexOrder {
  const direction = descending ? -1 : 1;
  const plain = keys.map((key) => unwrapText(isList(key) ? key[0] : key));
  const numbers = new Float64Array(plain.length);
  const ranks = new Uint8Array(plain.length);
  if (isNatural && plain.some((key) => key && typeof key === 'string')) {
    // Among texts, a number is its digits, unless a sign or a fraction would be misread.
    const keepsNumbers = plain.some((key) => typeof key === 'number' && (key < 0 || key % 1 !== 0));
    plain.forEach(
      (key, i) => (plain[i] = keepsNumbers && typeof key === 'number' ? key : naturalKey(key)),
    );
  } else if (areDatesAndYears(plain))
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

// Letters that Unicode does not take apart, each before what it is sorted as.
const PLAIN_LETTERS = 'ßss æae œoe þth øo łl đd ðd ıi';

/** A text whose code units are in natural order. No host's collation has a say. */
function naturalKey(key: unknown): unknown {
  const text = toText(key)?.trim().normalize('NFKD');
  if (!text) return text === '' ? null : key;
  const lower = text.toLowerCase();
  const bare = lower
    .replace(/\p{M}/gu, '')
    .replace(/[ßæœþøłđðı]/g, (letter) => PLAIN_LETTERS.split(letter)[1].split(' ')[0])
    .replace(/[^\p{L}\d]/gu, ' $&')
    .replace(/0*(\d+)/g, (_, digits: string) => `0${String.fromCharCode(digits.length)}${digits}`);
  return `_${bare}\0${lower}\0${text.replace(/\p{Lu}/gu, '\uffff')}`;
}
