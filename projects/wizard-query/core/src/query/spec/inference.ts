import type { Query, Untyped } from './query';
import type { Fields, Hop, PathQuery, RowsQuery } from './rows-query';
import type { StandardSchema } from './schema';

interface Converted {
  text: string;
  number: number;
  date: string;
  url: string;
  boolean: boolean;
}

type Scalar<Field> = Field extends { as: infer As extends keyof Converted }
  ? Converted[As] | null
  : Untyped;
type Linked<Field> = Field extends { link: string } | { match: object } ? null : never;
/** `null` where a failed link may be skipped. */
type Skipped<Holder, Above> = Holder extends { onError?: infer Choice }
  ? 'onError' extends keyof Holder
    ? 'skip' extends Choice
      ? null
      : never
    : Above
  : Above;

type Cell<Field, Failed> = Field extends string
  ? Untyped
  : Field extends readonly unknown[]
    ? Untyped[]
    : Field extends { rows: unknown }
      ? Columns<Field, Failed>[] | (Linked<Field> & Skipped<Field, Failed>)
      : Field extends { fields: Fields }
        ? Columns<Field, Failed> | Linked<Field>
        : Field extends { path: readonly unknown[] }
          ? Scalar<Field>[]
          : Scalar<Field>;

type Shown<F> = { [Name in keyof F]: F[Name] extends { hidden: true } ? never : Name }[keyof F];
type Among<Names> = Names extends readonly (infer Name)[] ? Name : Names;
/** `null` where a level may have nothing. */
type Absent<Holder> = Holder extends { rows: infer Levels }
  ? Extract<Among<Levels>, { optional: true }> extends never
    ? never
    : null
  : never;

type Cells<Holder, Failed> = Holder extends { fields: infer F extends Fields }
  ? {
      -readonly [Name in keyof F as Name extends Shown<F> ? Name : never]: string extends Name
        ? Untyped
        : Cell<F[Name], Skipped<Holder, Failed>> | Absent<Holder>;
    }
  : Untyped;

/** An aggregate that ends a path tells its type. */
type Total<Path> = Path extends `${infer Start}[${infer Rest}`
  ? Rest extends `${string}][${string}` | `${string}].${string}`
    ? Total<Rest extends `${string}]${infer After}` ? After : Start>
    : Rest extends 'count]' | 'sum]' | `${'count' | 'sum'}:${string}]`
      ? number
      : Rest extends 'avg]' | `avg:${string}]`
        ? number | null
        : Untyped
  : Untyped;
/** A row is in the group of each item of a list. */
type Key<Value> = 0 extends 1 & Value
  ? Untyped
  : Value extends readonly (infer Item)[]
    ? Item | null
    : Value;
type Keys<Holder, Row> = Holder extends { groupBy: infer Names }
  ? 0 extends 1 & Row
    ? Record<Among<Names> & string, Untyped>
    : { [Name in keyof Row & Among<Names>]: Key<Row[Name]> }
  : unknown;
type Totals<Holder> = Holder extends { totals: infer T }
  ? { -readonly [Name in keyof T]: Total<T[Name]> }
  : unknown;
type AsOne<T> = { [Name in keyof T]: T[Name] };

type Columns<Holder, Failed> = Holder extends { groupBy: string | object } | { totals: object }
  ? AsOne<Keys<Holder, Cells<Holder, Failed>> & Totals<Holder>>
  : Cells<Holder, Failed>;

/**
 * The type of a query's rows: that of its `schema`, or what its `fields` tell.
 *
 * @example
 * type Berry = RowOf<typeof berries>;
 */
export type RowOf<Q> = Q extends { schema: StandardSchema<infer Row> } ? Row : Columns<Q, never>;

/**
 * The type of a query's result.
 *
 * @example
 * const value: ResultOf<typeof berries> = (await run(berries)).value;
 */
export type ResultOf<Q> = Q extends { finish: string }
  ? Q extends { rows?: undefined; schema: StandardSchema<infer Value> }
    ? Value
    : Untyped
  : Q extends { rows: string | object }
    ? RowOf<Q>[]
    : RowOf<Q>;

type KeysOf<Union> = Union extends unknown ? keyof Union : never;
type Within<Given, Known> = {
  [Key in keyof Given]: Key extends 'fields'
    ? { [Name in keyof Given[Key]]: Step<Given[Key][Name]> }
    : Key extends 'rows' | 'next'
      ? Key extends 'rows'
        ? Step<Given[Key]>
        : Given[Key] extends string | undefined
          ? unknown
          : Within<Given[Key], KeysOf<Exclude<Hop['next'], string | undefined>>>
      : Key extends Known
        ? unknown
        : never;
};
type Step<Given> = Given extends string | undefined
  ? unknown
  : Given extends readonly unknown[]
    ? { [I in keyof Given]: Step<Given[I]> }
    : Within<Given, keyof Hop | 'optional'>;

/** A query with no misspelt field at any depth, and not `any`. A type parameter alone would take both. */
export type Exact<Q> = Q & NoInfer<0 extends 1 & Q ? never : Within<Q, KeysOf<RowsQuery>>>;

/** What a function returns is never checked for misspelt fields, so a query with rows is here. */
export type Returned<Q> =
  (Q & NoInfer<Q extends RowsQuery ? Within<Q, KeysOf<RowsQuery>> : unknown>) | null | undefined;

/** No query is one. A function's result is typed once, for the first overload, and this keeps its `as`. */
export type KeepsLiterals = RowsQuery & { impossible: never };

/** The queries whose result is not inferred: it is the type argument, or what `schema` gives. */
export type PlainQuery<T> = (PathQuery<T> & { finish?: undefined }) | readonly Query[];

/** The queries whose result is inferred. */
export type Inferred = RowsQuery | (PathQuery & { finish: string });

/**
 * Gives a query as it is, and keeps its types for where it is run.
 *
 * @example
 * const prices = defineQuery({ in: '/shop', rows: 'item', fields: { price: { path: 'price', as: 'number' } } });
 */
export function defineQuery<const Q extends RowsQuery>(query: Exact<Q>): Q;
export function defineQuery<T>(query: PathQuery<T>): PathQuery<T>;
export function defineQuery(query: unknown): unknown {
  return query;
}
