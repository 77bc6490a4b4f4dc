import type { Untyped } from 'wizard-query/core';

/**
 * The item of a list, or a lone value itself.
 *
 * @example
 * type Tag = ItemOf<string[] | undefined>; // string
 */
export type ItemOf<T> = unknown extends T
  ? T
  : T extends readonly (infer Item)[]
    ? Item
    : Exclude<T, undefined>;

// Unlike `number`, it takes no `0.5`, and so ends at the next dot.
type Index = `${bigint}`;

type Dotted<T, Depth extends unknown[] = []> = Depth['length'] extends 5
  ? string
  : unknown extends T
    ? string
    : T extends readonly (infer Item)[]
      ? Dotted<Item, [...Depth, 0]> | Index | `${Index}.${Dotted<Item, [...Depth, 0]>}`
      : T extends object
        ? { [Key in keyof T & string]: Key | `${Key}.${Dotted<T[Key], [...Depth, 0]>}` }[keyof T &
            string]
        : never;

/**
 * A path into a `T`. Dotted keys are checked and completed; any richer path is taken as it is.
 *
 * @example
 * const key: KeyOf<{ address: { city: string } }> = 'address.city';
 */
export type KeyOf<T> =
  | Dotted<T>
  | (keyof T & string)
  | ''
  | '@'
  | `${string}${'[' | '*' | '..'}${string}`
  | `${'$' | '/'}${string}`;

type Member<T, Key extends string> = unknown extends T
  ? T
  : T extends readonly (infer Item)[]
    ? Key extends Index
      ? Item | undefined
      : ItemOf<Member<Item, Key>>[]
    : T extends object
      ? Key extends keyof T
        ? T[Key]
        : Untyped
      : undefined;

/** Whether a path is itself a key of `T`, as `select` makes them. */
type IsSelected<T, Path> = Path extends `${string}.${string}`
  ? string extends keyof T
    ? false
    : Path extends keyof T
      ? true
      : false
  : false;

/**
 * What a dotted path gives on a `T`.
 *
 * @example
 * type Cities = ValueAt<{ homes: { city: string }[] }, 'homes.city'>; // string[]
 */
export type ValueAt<T, Path extends string> = Path extends '' | '@'
  ? T
  : IsSelected<T, Path> extends true
    ? T[Path & keyof T]
    : Path extends `${string}${'[' | '*' | '..'}${string}` | `${'$.' | '/'}${string}`
      ? Untyped
      : Path extends `${infer First}.${infer Rest}`
        ? ValueAt<Member<T, First>, Rest>
        : Member<T, Path>;

/** A row with or without its partner, whose value wins where both have a key. */
export type LeftJoined<Left, Right> = [Clashing<Left, Right>] extends [never]
  ? Left & Partial<Omit<Right, keyof Left>>
  : Omit<Left, Clashing<Left, Right>> &
      Partial<Omit<Right, keyof Left>> & { [Key in Clashing<Left, Right>]: Left[Key] | Right[Key] };

type Clashing<Left, Right> = unknown extends Left | Right
  ? never
  : {
      [Key in keyof Left & keyof Right]-?: [Right[Key]] extends [Left[Key]] ? never : Key;
    }[keyof Left & keyof Right];
