import type { Location, StandardSchema, Untyped } from 'wizard-query/core';

// Told by their prototypes, since their call signatures would spoil the typing of `$transform`.
type Marker<Constructor extends { prototype: unknown }> = Pick<Constructor, 'prototype'>;

type Leaf =
  | Marker<StringConstructor>
  | Marker<NumberConstructor>
  | Marker<BooleanConstructor>
  | Marker<ObjectConstructor>
  | Marker<ArrayConstructor>
  | StandardSchema;

/** Where the value of a `$filter` or `$transform` stands in the data as it was given. */
export interface RuleContext {
  readonly key: string | number | undefined;
  readonly parent: Untyped;
  readonly path: Location;
}

export interface Rule {
  readonly $type: Spec;
  /** It may be missing or `null`. */
  readonly $optional?: boolean;
  /** What takes the place of a missing value or `null`. */
  readonly $default?: unknown;
  /** Leaves the value out of its list or object unless this gives true. */
  readonly $filter?: (value: Untyped, context: RuleContext) => unknown;
  readonly $transform?: (value: Untyped, context: RuleContext) => unknown;
}

/**
 * A description of data, written like the data.
 *
 * @example
 * const spec = [{ title: String, year: { $type: Number, $optional: true } }] as const satisfies Spec;
 */
export type Spec = Leaf | readonly Spec[] | Rule | { readonly [key: string]: Spec };

type MayBeAbsent<S> = S extends { $filter: unknown }
  ? true
  : S extends { $default: unknown }
    ? false
    : S extends { $optional: infer Flag }
      ? true extends Flag
        ? true
        : false
      : false;
type Present<S> = S extends { $type: infer Type }
  ? | (S extends { $transform: (...given: never[]) => infer Result }
        ? Awaited<Result>
        : // While parameters are being typed, what such a function gives is not known yet.
          S extends { $transform: unknown }
          ? unknown
          : Infer<Type>)
    | (S extends { $default: infer Default } ? Mutable<Default> : never)
  : Infer<S>;
type Mutable<T> = T extends readonly (infer Item)[] ? Item[] : T;
type Merged<T> = { [Key in keyof T]: T[Key] } & {};
type Members<S> = Merged<
  {
    -readonly [Key in keyof S as MayBeAbsent<S[Key]> extends true ? never : Key]: Present<S[Key]>;
  } & {
    -readonly [Key in keyof S as MayBeAbsent<S[Key]> extends true ? Key : never]?: Present<S[Key]>;
  }
>;

/**
 * The type of the data that a spec or a shape gives.
 *
 * @example
 * const book = shape({ title: String });
 * type Book = Infer<typeof book>; // { title: string }
 */
export type Infer<S> = S extends StringConstructor
  ? string
  : S extends NumberConstructor
    ? number
    : S extends BooleanConstructor
      ? boolean
      : S extends ArrayConstructor
        ? unknown[]
        : S extends ObjectConstructor
          ? Record<string, unknown>
          : S extends StandardSchema<infer Output>
            ? Output
            : S extends readonly (infer Item)[]
              ? Exclude<Present<Item>, undefined>[]
              : S extends { $type: unknown }
                ? Present<S> | (MayBeAbsent<S> extends true ? undefined : never)
                : Members<S>;

/** Data keeps the keys that its spec does not name, and `Object` and `Array` say nothing of what is inside. */
type Open<T> = unknown extends T
  ? Untyped
  : T extends readonly (infer Item)[]
    ? Open<Item>[]
    : T extends Date | ((...given: never[]) => unknown)
      ? T
      : T extends object
        ? string extends keyof T
          ? Untyped
          : { [Key in keyof T]: Open<T[Key]> } & Record<string, Untyped>
        : T;

/** A copy. While parameters are typed a spec is still a fresh literal, whose excess keys fail every `extends`. */
type Settled<S> = S extends Leaf | ((...given: never[]) => unknown)
  ? S
  : S extends object
    ? { [Key in keyof S]: Key extends '$default' ? S[Key] : Settled<S[Key]> }
    : S;

type Given<S> = '$type' extends keyof S ? Open<Infer<Settled<S['$type']>>> : Untyped;

/** Gives each `$filter` and `$transform` of a spec the type of the `$type` beside it. */
export type Typed<S> = { [Key in keyof S]: S[Key] & Typed<S[Key]> } & {
  $filter?(value: Given<S>, context: RuleContext): unknown;
  $transform?(value: Given<S>, context: RuleContext): unknown;
};

/** A `Spec` that says nothing of its functions' parameters, so that `Typed` can. */
export type Outline =
  | Leaf
  | readonly Outline[]
  | (Pick<Rule, '$optional' | '$default'> & {
      readonly $type: Outline;
      readonly $filter?: unknown;
      readonly $transform?: unknown;
    })
  | { readonly [key: string]: Outline };
