import type { Facts } from '../program';
import type { Scanner } from '../scanner';
import type { Evaluate } from '../scope';

/**
 * Functions that expressions may call by name, on top of the built-in ones.
 *
 * @example
 * const functions: PathFunctions = { initial: (name: string) => name[0] };
 * query(data, 'author[initial(@)]', { functions });
 */
// `never` parameters accept a function with any parameter types.
export type PathFunctions = Readonly<Record<string, (...args: never[]) => unknown>>;

/** What the expression compiler knows at one point of a path. */
export interface Context {
  readonly scanner: Scanner;
  readonly functions: PathFunctions;
  readonly facts: Facts;
  /** Names in scope. A name's position is its slot in `Scope.locals`. */
  readonly locals: readonly string[];
  /** Collects the chains of keys that are read from `@`. */
  readonly reads: string[][];
  /** Compiles the path that `sum(x, path)` is given as text. */
  readonly compileOperand: (text: string, context: Context) => Evaluate;
}
