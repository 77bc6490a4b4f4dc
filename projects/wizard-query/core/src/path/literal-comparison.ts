import { hasKey } from '../objects';
import { Tally } from './doubts';
import type { Evaluate, Scope } from './scope';

/** The left side of a comparison. With `key`, it is that key of the item wherever the item has it. */
export interface Operand {
  readonly read: Evaluate;
  readonly key?: string;
  /** Counts the numbers, which `compare` never sees. */
  readonly tally?: Tally;
}

/**
 * A comparison with a fixed text or number, for either path syntax. Where the value is of the
 * literal's type, the host's operators give the answer; `compare` decides all else.
 */
export function compareWithLiteral(
  operator: string,
  compare: (left: unknown, right: unknown, scope?: Scope) => boolean,
  { read, key, tally = new Tally() }: Operand,
  literal: unknown,
): Evaluate | undefined {
  if (typeof literal === 'number' && !Number.isNaN(literal)) {
    const [below, equal, above] = [-1, 0, 1].map((side) => compare(side, 0));
    return (item, scope) => {
      const value = key !== undefined && hasKey(item, key) ? item[key] : read(item, scope);
      if (typeof value !== 'number') return compare(value, literal, scope);
      tally.usual++;
      if (value < literal) return below;
      if (value > literal) return above;
      return value === literal ? equal : compare(value, literal);
    };
  }
  if (typeof literal !== 'string' || /[<>]/.test(operator)) return undefined;
  const whenEqual = compare(literal, literal);
  // Text that has been a key is interned, as short texts from JSON are, and those compare by address.
  const [text] = Object.keys({ [literal]: true });
  return (item, scope) => {
    const value = key !== undefined && hasKey(item, key) ? item[key] : read(item, scope);
    return typeof value === 'string'
      ? (value === text) === whenEqual
      : compare(value, literal, scope);
  };
}
