import {
  query,
  ɵaggregate,
  ɵdistinctPositions,
  ɵgroupPositions,
  ɵinvalidQuery,
  ɵsortedPositions,
  ɵtoSource,
  ɵtypeOf,
  type ParsedDocument,
  type Untyped,
} from 'wizard-query/core';
import { compileWhere, type Dialect, type Operator, type WhereOptions } from './conditions';
import { Filter } from './filter';
import { joinRows, type Joining } from './hash-join';
import { keyReader } from './key-reader';
import { compileSelect } from './select';
import type { ItemOf, KeyOf, LeftJoined, ValueAt } from './key-types';

type Condition<T, Macro> =
  | [predicate: (item: T) => unknown]
  | [key: KeyOf<T>, value: unknown]
  | [key: KeyOf<T>, operator: Operator | Macro, value: unknown, options?: WhereOptions];
type Order<T> = 'asc' | 'desc' | ((a: T, b: T) => number);
type Rows<T> = readonly T[] | Collection<T, string>;
type TypeName = 'string' | 'number' | 'boolean' | 'null' | 'array' | 'object';

const TYPE_NAMES = ['string', 'number', 'boolean', 'null', 'array', 'object'];

/**
 * An immutable, fluent query over a list. Every method gives a new collection or a plain value.
 *
 * @example
 * const cheap: Collection<Book> = from(books).where('price', '<', 10);
 */
export class Collection<T, Macro extends string = never> {
  /** Use {@link from}. */
  private constructor(
    private readonly filter: Filter,
    private readonly dialect: Dialect,
  ) {}

  /** @internal */
  static of<Item>(data: unknown, isMarkup = false): Collection<Item> {
    return new Collection(new Filter(data), { macros: new Map(), isMarkup: () => isMarkup });
  }

  /** Moves to what a path selects. */
  at<Path extends KeyOf<T>>(path: Path): Collection<ItemOf<ValueAt<T, Path>>, Macro>;
  at<Path extends KeyOf<T[]>>(path: Path): Collection<ItemOf<ValueAt<T[], Path>>, Macro>;
  at(path: string): unknown {
    return this.over(this.find(path), 'at');
  }

  /** What a path gives on the data, or on the items that are left of it. */
  find(path: string): Untyped {
    return query(this.filter.hasTests ? this.get() : this.filter.data, path);
  }

  /** Keeps the items that also meet this condition. */
  where(...condition: Condition<T, Macro>): Collection<T, Macro> {
    return new Collection(this.filter.and(compileWhere(condition, this.dialect)), this.dialect);
  }

  /** Starts another set of conditions, as `OR` does in SQL. Only a sort may stand between it and the last. */
  orWhere(...condition: Condition<T, Macro>): Collection<T, Macro> {
    return new Collection(this.filter.or(compileWhere(condition, this.dialect)), this.dialect);
  }

  /** Conditions in parentheses. */
  whereGroup(build: (group: Collection<T, Macro>) => Collection<T, Macro>): Collection<T, Macro> {
    const start = new Collection<T, Macro>(new Filter([]), this.dialect);
    const group: unknown = typeof build === 'function' && build(start);
    if (group instanceof Collection && group.filter.data === start.filter.data)
      return this.where(group.filter.test());
    throw ɵinvalidQuery(
      'whereGroup() takes a function, which must return its argument with only conditions added.',
    );
  }

  whereIn(key: KeyOf<T>, values: readonly unknown[]): Collection<T, Macro> {
    return this.where(key, 'in', values);
  }

  whereNotIn(key: KeyOf<T>, values: readonly unknown[]): Collection<T, Macro> {
    return this.where(key, 'notin', values);
  }

  /** Null or missing. */
  whereNull(key: KeyOf<T>): Collection<T, Macro> {
    return this.where(key, 'null', null);
  }

  whereNotNull(key: KeyOf<T>): Collection<T, Macro> {
    return this.where(key, 'notnull', null);
  }

  whereStartsWith(key: KeyOf<T>, text: string, options?: WhereOptions): Collection<T, Macro> {
    return this.where(key, 'startswith', text, options);
  }

  whereEndsWith(key: KeyOf<T>, text: string, options?: WhereOptions): Collection<T, Macro> {
    return this.where(key, 'endswith', text, options);
  }

  /** Text that contains the value, or a list that has it as an item. In XML, any child whose text contains it. */
  whereContains(key: KeyOf<T>, value: unknown, options?: WhereOptions): Collection<T, Macro> {
    return this.where(key, 'contains', value, options);
  }

  whereType(key: KeyOf<T>, type: TypeName): Collection<T, Macro> {
    if (!TYPE_NAMES.includes(type))
      throw ɵinvalidQuery(`whereType() takes one of ${TYPE_NAMES.join(', ')}, not "${type}".`);
    const read = keyReader(key);
    return this.where((item) => ɵtypeOf(read(item)) === type);
  }

  /** Adds an operator for this collection and those made from it. */
  macro<Name extends string>(
    name: Name,
    test: (actual: Untyped, expected: Untyped) => boolean,
  ): Collection<T, Macro | Name> {
    return new Collection(this.filter, {
      ...this.dialect,
      macros: new Map([...this.dialect.macros, [name, test]]),
    });
  }

  /** Keeps only some keys, under their paths or under new names. */
  select<Key extends KeyOf<T>>(
    ...keys: Key[] | [readonly Key[]]
  ): Collection<{ [K in Key]: ValueAt<T, K> }, Macro>;
  select<const Aliases extends Record<string, KeyOf<T>>>(
    aliases: Aliases,
  ): Collection<{ -readonly [K in keyof Aliases]: ValueAt<T, Aliases[K]> }, Macro>;
  select(...fields: unknown[]): Collection<unknown, Macro> {
    return this.over(this.get().map(compileSelect(fields)), 'select');
  }

  /** Sorts by the items themselves. */
  sort(order: Order<T> = 'asc'): Collection<T, Macro> {
    return this.sortBy('@', order);
  }

  /** A stable sort. Numeric text sorts as numbers, and missing keys come last. */
  sortBy<Key extends KeyOf<T>>(
    key: Key,
    order: Order<ValueAt<T, Key>> = 'asc',
  ): Collection<T, Macro> {
    const positionsFor = (keys: unknown[]): number[] => {
      if (typeof order === 'function')
        return [...keys.keys()].sort((a, b) =>
          order(keys[a] as ValueAt<T, Key>, keys[b] as ValueAt<T, Key>),
        );
      if (!['asc', 'desc'].includes(order))
        throw ɵinvalidQuery(`A sort order is 'asc', 'desc' or a function, not "${order}".`);
      return ɵsortedPositions([{ keys, descending: order === 'desc' }]);
    };
    return new Collection(
      this.filter.sorted((items) => picked(items, key, positionsFor)),
      this.dialect,
    );
  }

  /** Groups in order of first appearance. An item with a list of keys is in the group of each. */
  groupBy<Key extends KeyOf<T>>(
    key: Key,
  ): Collection<{ key: ItemOf<ValueAt<T, Key>> | null; items: T[] }, Macro> {
    const items = this.get();
    const groups = ɵgroupPositions(readAll(items, key));
    return this.over(
      groups.map((group) => ({
        key: group.key,
        items: group.positions.map((position) => items[position]),
      })),
      'groupBy',
    );
  }

  /** The first item of each value, or of each value of a key. */
  distinct(key: KeyOf<T> = '@'): Collection<T, Macro> {
    return this.over(picked(this.get(), key, ɵdistinctPositions), 'distinct');
  }

  limit(count: number): Collection<T, Macro> {
    return this.over(this.get().slice(0, checkCount('limit', count, 0)), 'limit');
  }

  offset(count: number): Collection<T, Macro> {
    return this.over(this.get().slice(checkCount('offset', count, 0)), 'offset');
  }

  /** A row for each pair with equal keys. Without `merge` it has the keys of both, and the right one wins. */
  join<Other, Row = Omit<T, keyof Other> & Other>(
    other: Rows<Other>,
    leftKey: KeyOf<T>,
    rightKey: KeyOf<Other>,
    merge?: (left: T, right: Other) => Row,
  ): Collection<Row, Macro> {
    return this.joined(other as Rows<unknown>, { leftKey, rightKey, merge });
  }

  /** Like `join`, but an item without a partner gives a row too. */
  leftJoin<Other, Row = LeftJoined<T, Other>>(
    other: Rows<Other>,
    leftKey: KeyOf<T>,
    rightKey: KeyOf<Other>,
    merge?: (left: T, right: Other | undefined) => Row,
  ): Collection<Row, Macro> {
    return this.joined(other as Rows<unknown>, { leftKey, rightKey, merge, isLeft: true });
  }

  /** The items, in a new list. */
  get(): T[] {
    return this.filter.items() as T[];
  }

  /** The value of a key, for each item that has it. */
  pluck<Key extends KeyOf<T>>(key: Key): Exclude<ValueAt<T, Key>, undefined>[] {
    return readAll(this.get(), key).filter((value) => value !== undefined) as Exclude<
      ValueAt<T, Key>,
      undefined
    >[];
  }

  /** The items in lists of a size, or what a function makes of each such list. */
  chunk<Chunk = T[]>(size: number, map?: (chunk: T[]) => Chunk): Chunk[] {
    if (map && typeof map !== 'function')
      throw ɵinvalidQuery('chunk() takes a size, and a function to call with each list.');
    const items = this.get();
    const count = Math.ceil(items.length / checkCount('chunk', size, 1));
    const chunks = Array.from({ length: count }, (_, i) => items.slice(i * size, (i + 1) * size));
    return map ? chunks.map((chunk) => map(chunk)) : (chunks as Chunk[]);
  }

  first(): T | undefined {
    return this.nth(0);
  }

  last(): T | undefined {
    return this.nth(-1);
  }

  /** From 0, or from the end when negative. */
  nth(index: number): T | undefined {
    return this.get().at(index);
  }

  exists(): boolean {
    return this.count() > 0;
  }

  count(): number {
    return this.get().length;
  }

  sum(key: KeyOf<T> = '@'): number {
    return this.aggregate('sum', key) as number;
  }

  /** `null` when there is no number. */
  avg(key: KeyOf<T> = '@'): number | null {
    return this.aggregate('avg', key) as number | null;
  }

  /** The least number; where there is none, the first text; else `null`. */
  min<Key extends KeyOf<T> = '@'>(
    key?: Key,
  ): Extract<ItemOf<ValueAt<T, Key>>, string | Date> | number | null {
    return this.aggregate('min', key) as number | null;
  }

  /** The greatest number; where there is none, the last text; else `null`. */
  max<Key extends KeyOf<T> = '@'>(
    key?: Key,
  ): Extract<ItemOf<ValueAt<T, Key>>, string | Date> | number | null {
    return this.aggregate('max', key) as number | null;
  }

  private over<Item>(data: unknown, step: string): Collection<Item, Macro> {
    return new Collection(this.filter.after(step, data), this.dialect);
  }

  private joined<Row>(other: Rows<unknown>, joining: Joining): Collection<Row, Macro> {
    const right = other instanceof Collection ? other : Collection.of(other);
    const { rows, isOfRight } = joinRows(this.get(), right.get(), joining);
    const [ofLeft, ofRight] = [this.dialect, right.dialect];
    const isMarkup = (key: string): boolean => (isOfRight(key) ? ofRight : ofLeft).isMarkup(key);
    return new Collection(this.filter.after('join', rows), { ...this.dialect, isMarkup });
  }

  private aggregate(name: Parameters<typeof ɵaggregate>[0], key = '@'): unknown {
    return ɵaggregate(name, readAll(this.get(), key));
  }
}

function picked(
  items: readonly unknown[],
  key: string,
  positionsFor: (keys: unknown[]) => number[],
): unknown[] {
  return positionsFor(readAll(items, key)).map((position) => items[position]);
}

function readAll(items: readonly unknown[], path: string): unknown[] {
  const read = keyReader(path);
  return items.map((item) => read(item));
}

function checkCount(method: string, count: number, least: number): number {
  if (Number.isInteger(count) && count >= least) return count;
  throw ɵinvalidQuery(`${method}() takes a whole number from ${least} up, not ${count}.`);
}

/**
 * Starts a fluent query on a list, or on what a path selects. A lone value is a list of one.
 *
 * @example
 * from(library, 'books').where('year', '>', 1850).sortBy('title').pluck('title');
 */
export function from<T = Untyped>(data: ParsedDocument, path?: string): Collection<T>;
export function from<T>(data: readonly T[]): Collection<T>;
export function from<Data, Path extends KeyOf<Data> = ''>(
  data: Data,
  path?: Path,
): Collection<ItemOf<ValueAt<Data, Path>>>;
// Only for a call that names its type, so that other calls keep their check of the path.
export function from<T = never>(
  data: [T] extends [never] ? never : unknown,
  path?: string,
): Collection<T>;
export function from(data: unknown, path?: string): unknown {
  if (
    data instanceof Promise ||
    data instanceof Set ||
    data instanceof Map ||
    data instanceof Collection
  ) {
    throw ɵinvalidQuery(
      `from() takes a JSON value or a parsed document, not a ${data.constructor.name}. Await it, or turn it into a list.`,
    );
  }
  return Collection.of(
    path === undefined ? data : query(data, path),
    ɵtoSource(data).rootName !== undefined,
  );
}
