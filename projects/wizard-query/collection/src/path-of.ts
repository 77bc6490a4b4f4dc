import { query, toJsonPath, ɵinvalidQuery, ɵquoteKey, type Location } from 'wizard-query/core';

type Scalar = string | number | boolean | null;

/**
 * A test inside a typed path's `filter`.
 *
 * @example
 * pathOf<Book[]>().filter((book): PathCondition => book.year.atLeast(1850).and(book.isbn.exists()));
 */
export interface PathCondition {
  and(other: PathCondition): PathCondition;
  or(other: PathCondition): PathCondition;
  not(): PathCondition;
}

/**
 * The item, or a member of it, inside a typed path's `filter`.
 *
 * @example
 * const isRecent = (book: PathOperand<Book>) => book.year.greaterThan(2000);
 */
export type PathOperand<T> = Record<
  'equals' | 'notEquals',
  (value: Extract<T, Scalar>) => PathCondition
> &
  Record<
    'lessThan' | 'atMost' | 'greaterThan' | 'atLeast',
    (value: Extract<T, string | number>) => PathCondition
  > & { exists(): PathCondition } & ([NonNullable<T>] extends [readonly (infer Item)[]]
    ? Readonly<Record<number, PathOperand<Item>>>
    : [NonNullable<T>] extends [object]
      ? { readonly [Key in keyof NonNullable<T>]-?: PathOperand<NonNullable<T>[Key]> }
      : unknown);

interface Children<Child> {
  /** Every item or member. */
  each(): PathBuilder<Child>;
  /** The items or members that pass a test. */
  filter(test: (child: PathOperand<Child>) => PathCondition): PathBuilder<Child>;
}

/**
 * A JSONPath that selects values of type `T`. Members and indexes lead on.
 *
 * @example
 * const titles: PathBuilder<string> = pathOf<Library>().books.each().title;
 */
export type PathBuilder<T> = {
  /** The RFC 9535 text. */
  toString(): string;
  /** Runs the path. */
  query(data: unknown): T[];
} & ([NonNullable<T>] extends [readonly (infer Item)[]]
  ? Readonly<Record<number, PathBuilder<Item>>> &
      Children<Item> & { at(index: number): PathBuilder<Item> }
  : [NonNullable<T>] extends [object]
    ? {
        readonly [Key in keyof NonNullable<T> as Exclude<Key, number>]-?: PathBuilder<
          Exclude<NonNullable<T>[Key], undefined>
        >;
      } & Children<NonNullable<T>[keyof NonNullable<T>]> & {
          /** A key of a map, also one that is all digits. */
          get<Key extends keyof NonNullable<T>>(key: Key): PathBuilder<NonNullable<T>[Key]>;
        }
    : unknown);

const OPERATORS = new Map(
  Object.entries({
    equals: '==',
    notEquals: '!=',
    lessThan: '<',
    atMost: '<=',
    greaterThan: '>',
    atLeast: '>=',
  }),
);

/**
 * Builds a JSONPath that the compiler checks against `T`.
 *
 * @example
 * const path = pathOf<Library>().books.filter((book) => book.lang.equals('en')).title;
 * path.query(library); // string[]
 */
export function pathOf<T>(): PathBuilder<T> {
  return builder('$') as PathBuilder<T>;
}

/** Every member is a key until it is called, so data may have keys such as `filter` too. */
function builder(text: string, asMethod?: (argument: unknown) => unknown): unknown {
  return new Proxy(() => undefined, {
    apply: (_target, _this, [argument]: unknown[]) => asMethod?.(argument),
    get(_target, key) {
      if (typeof key === 'symbol') return key === Symbol.toPrimitive ? () => text : undefined;
      return builder(
        text + segment(/^(?:0|-?[1-9]\d*)$/.test(key) ? Number(key) : key),
        (argument) => call(text, key, argument),
      );
    },
  });
}

function segment(key: Location[number]): string {
  return toJsonPath([key]).slice(1);
}

function call(text: string, method: string, argument: unknown): unknown {
  const operator = OPERATORS.get(method);
  if (operator) return condition(`${text} ${operator} ${literal(argument)}`);
  switch (method) {
    case 'toString':
    case 'toJSON':
      return text;
    case 'query':
      return query(argument, text);
    case 'get':
      return builder(text + segment(String(argument)));
    case 'at':
      return builder(text + segment(Number(argument)));
    case 'each':
      return builder(`${text}[*]`);
    case 'filter':
      return builder(`${text}[?${filterText(argument)}]`);
    case 'exists':
      return condition(text);
    default:
      throw ɵinvalidQuery(`The typed path ${text} has no method ${method}().`);
  }
}

function literal(value: unknown): string {
  if (typeof value === 'string') return ɵquoteKey(value);
  if (value === null || typeof value === 'boolean' || Number.isFinite(value))
    return JSON.stringify(value);
  throw ɵinvalidQuery('A typed path compares with text, a finite number, a boolean or null.');
}

const CONDITION_TEXTS = new WeakMap<object, string>();
/** The conditions that the filter in hand has made. */
let made: string[] = [];

/** `a && b` would silently give `b` alone, so every condition that was made must be used. */
function filterText(test: unknown): string {
  made = [];
  const text = textOf(
    typeof test === 'function' ? (test as (item: unknown) => unknown)(builder('@')) : undefined,
  );
  const unused = made.find((part) => !text.includes(part));
  if (unused)
    throw ɵinvalidQuery(
      `The condition ${unused} is not used. Join conditions with .and() or .or(), not && or ||.`,
    );
  return text;
}

function condition(text: string): PathCondition {
  made.push(text);
  const built: PathCondition = {
    and: (other) => condition(`${text} && ${textOf(other)}`),
    or: (other) => condition(`(${text} || ${textOf(other)})`),
    not: () => condition(`!(${text})`),
  };
  CONDITION_TEXTS.set(built, text);
  return built;
}

function textOf(built: unknown): string {
  const text = CONDITION_TEXTS.get(built as object);
  if (text === undefined)
    throw ɵinvalidQuery(
      "A typed path's filter must return a condition, such as item.a.equals('v').",
    );
  return text;
}
