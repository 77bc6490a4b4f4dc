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

type Dotted<T, Depth extends unknown[] = []> = Depth['length'] extends 5
  ? string
  : unknown extends T
    ? string
    : T extends readonly (infer Item)[]
      ? Dotted<Item, [...Depth, 0]>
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
    ? ItemOf<Member<Item, Key>>[]
    : T extends object
      ? Key extends keyof T
        ? T[Key]
        : Untyped
      : undefined;

/**
 * What a dotted path gives on a `T`.
 *
 * @example
 * type Cities = ValueAt<{ homes: { city: string }[] }, 'homes.city'>; // string[]
 */
export type ValueAt<T, Path extends string> = Path extends '' | '@'
  ? T
  : Path extends `${string}${'[' | '*' | '..'}${string}` | `${'$.' | '/'}${string}`
    ? Untyped
    : Path extends `${infer First}.${infer Rest}`
      ? ValueAt<Member<T, First>, Rest>
      : Member<T, Path>;
