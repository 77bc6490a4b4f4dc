import {
  query,
  ɵCOMPARISONS,
  ɵaggregate,
  ɵcompileReader,
  ɵdistinctPositions,
  ɵgroupPositions,
  ɵinvalidQuery,
  ɵsortedPositions,
  ɵtoList,
  ɵtoSource,
  ɵtypeOf,
  type ParsedDocument,
  type Untyped,
} from 'wizard-query/core';
import {
  compileCondition,
  type Macros,
  type Operator,
  type Test,
  type WhereOptions,
} from './conditions';
import { indexRows } from './hash-join';
import type { ItemOf, KeyOf, ValueAt } from './key-types';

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
  /** Use {@link from}. An item passes when it passes every test of any one group. */
  private constructor(
    private readonly data: unknown,
    private readonly macros: Macros,
    private readonly groups: readonly (readonly Test[])[] = [],
  ) {}

  /** @internal */
  static of<Item>(data: unknown): Collection<Item> {
    return new Collection(data, new Map());
  }

  /** Moves to what a path selects. */
  at<Path extends KeyOf<T>>(path: Path): Collection<ItemOf<ValueAt<T, Path>>, Macro> {
    return this.over(this.find(path));
  }

  /** What a path gives on the data, or on the items that are left of it. */
  find(path: string): Untyped {
    return query(this.groups.length > 0 ? this.get() : this.data, path);
  }

  /** Keeps the items that also meet this condition. */
  where(...condition: Condition<T, Macro>): Collection<T, Macro> {
    const groups = [
      ...this.groups.slice(0, -1),
      [...(this.groups.at(-1) ?? []), this.testFor(condition)],
    ];
    return new Collection(this.data, this.macros, groups);
  }

  /** Starts another set of conditions, as `OR` does in SQL. */
  orWhere(...condition: Condition<T, Macro>): Collection<T, Macro> {
    return new Collection(this.data, this.macros, [...this.groups, [this.testFor(condition)]]);
  }

  /** Conditions in parentheses. */
  whereGroup(build: (group: Collection<T, Macro>) => Collection<T, Macro>): Collection<T, Macro> {
    const start = this.over<T>([]);
    const group: unknown = build(start);
    if (group instanceof Collection && group.data === start.data) return this.where(group.test());
    throw ɵinvalidQuery(
      'The function given to whereGroup() must return its argument with only conditions added.',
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

  /** Text that contains the value, or a list that has it as an item. */
  whereContains(key: KeyOf<T>, value: unknown, options?: WhereOptions): Collection<T, Macro> {
    return this.where(key, 'contains', value, options);
  }

  whereType(key: KeyOf<T>, type: TypeName): Collection<T, Macro> {
    if (!TYPE_NAMES.includes(type))
      throw ɵinvalidQuery(`whereType() takes one of ${TYPE_NAMES.join(', ')}, not "${type}".`);
    const read = ɵcompileReader(key);
    return this.where((item) => ɵtypeOf(read(item)) === type);
  }

  /** Adds an operator for this collection and those made from it. */
  macro<Name extends string>(
    name: Name,
    test: (actual: Untyped, expected: Untyped) => boolean,
  ): Collection<T, Macro | Name> {
    return new Collection(this.data, new Map([...this.macros, [name, test]]), this.groups);
  }

  /** Keeps only some keys, under their paths or under new names. */
  select<Key extends KeyOf<T>>(
    ...keys: Key[] | [readonly Key[]]
  ): Collection<{ [K in Key]: ValueAt<T, K> }, Macro>;
  select<const Aliases extends Record<string, KeyOf<T>>>(
    aliases: Aliases,
  ): Collection<{ -readonly [K in keyof Aliases]: ValueAt<T, Aliases[K]> }, Macro>;
  select(...fields: unknown[]): Collection<unknown, Macro> {
    const named = fields
      .flat()
      .flatMap((field) =>
        typeof field === 'string'
          ? [[field, field]]
          : Object.entries(field as Record<string, string>),
      );
    const readers = named.map(([name, path]) => [name, ɵcompileReader(path)] as const);
    const project = (item: T): unknown =>
      Object.fromEntries(
        readers
          .map(([name, read]) => [name, read(item)] as const)
          .filter(([, value]) => value !== undefined),
      );
    return this.over(this.get().map(project));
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
    return this.rearranged(key, (keys) => {
      if (typeof order === 'function')
        return [...keys.keys()].sort((a, b) =>
          order(keys[a] as ValueAt<T, Key>, keys[b] as ValueAt<T, Key>),
        );
      if (!['asc', 'desc'].includes(order))
        throw ɵinvalidQuery(`A sort order is 'asc', 'desc' or a function, not "${order}".`);
      return ɵsortedPositions([{ keys, descending: order === 'desc' }]);
    });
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
    );
  }

  /** The first item of each value, or of each value of a key. */
  distinct(key: KeyOf<T> = '@'): Collection<T, Macro> {
    return this.rearranged(key, ɵdistinctPositions);
  }

  limit(count: number): Collection<T, Macro> {
    return this.over(this.get().slice(0, checkCount('limit', count, 0)));
  }

  offset(count: number): Collection<T, Macro> {
    return this.over(this.get().slice(checkCount('offset', count, 0)));
  }

  /** A row for each pair with equal keys. Without `merge` it has the keys of both, and the right one wins. */
  join<Other, Row = Omit<T, keyof Other> & Other>(
    other: Rows<Other>,
    leftKey: KeyOf<T>,
    rightKey: KeyOf<Other>,
    merge?: (left: T, right: Other) => Row,
  ): Collection<Row, Macro> {
    return this.joined(other, [leftKey, rightKey], merge, []);
  }

  /** Like `join`, but an item without a partner gives a row too. */
  leftJoin<Other, Row = T & Partial<Omit<Other, keyof T>>>(
    other: Rows<Other>,
    leftKey: KeyOf<T>,
    rightKey: KeyOf<Other>,
    merge?: (left: T, right: Other | undefined) => Row,
  ): Collection<Row, Macro> {
    return this.joined<Other | undefined, Row>(
      other as Rows<Other | undefined>,
      [leftKey, rightKey],
      merge,
      [undefined],
    );
  }

  /** The items, in a new list. */
  get(): T[] {
    const items = ɵtoList(ɵtoSource(this.data).value) as T[];
    return this.groups.length > 0 ? items.filter(this.test()) : [...items];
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
  ): Extract<ItemOf<ValueAt<T, Key>>, string> | number | null {
    return this.aggregate('min', key) as number | null;
  }

  /** The greatest number; where there is none, the last text; else `null`. */
  max<Key extends KeyOf<T> = '@'>(
    key?: Key,
  ): Extract<ItemOf<ValueAt<T, Key>>, string> | number | null {
    return this.aggregate('max', key) as number | null;
  }

  private over<Item>(data: unknown): Collection<Item, Macro> {
    return new Collection(data, this.macros);
  }

  private test(): Test {
    const all = (tests: readonly Test[]): Test =>
      tests.reduce((a, b) => (item) => a(item) && b(item));
    return this.groups.length > 0
      ? this.groups.map(all).reduce((a, b) => (item) => a(item) || b(item))
      : () => true;
  }

  private testFor(condition: readonly unknown[]): Test {
    const [key, second, value, options = {}] = condition;
    if (typeof key === 'function')
      return (item) => Boolean((key as (item: unknown) => unknown)(item));
    if (condition.length < 2)
      throw ɵinvalidQuery(
        `The condition on "${String(key)}" needs a value, or an operator and a value.`,
      );
    const [operator, expected] = condition.length === 2 ? ['==', second] : [String(second), value];
    return compileCondition(
      key as string,
      operator,
      expected,
      options as WhereOptions,
      this.macros,
    );
  }

  private rearranged(
    key: string,
    positionsFor: (keys: unknown[]) => number[],
  ): Collection<T, Macro> {
    const items = this.get();
    return this.over(positionsFor(readAll(items, key)).map((position) => items[position]));
  }

  private joined<Other, Row>(
    other: Rows<Other>,
    keys: [string, string],
    merge: ((left: T, right: Other) => Row) | undefined,
    withoutPartner: Other[],
  ): Collection<Row, Macro> {
    const [readLeft, readRight] = keys.map(ɵcompileReader);
    const candidatesFor = indexRows(
      other instanceof Collection ? other.get() : Collection.of<Other>(other).get(),
      readRight,
    );
    const rows = this.get().flatMap((left) => {
      const key = readLeft(left);
      const partners = candidatesFor(key).filter((right) =>
        ɵCOMPARISONS['=='](key, readRight(right)),
      );
      return (partners.length > 0 ? partners : withoutPartner).map((right) =>
        merge ? merge(left, right) : { ...left, ...right },
      );
    });
    return this.over(rows);
  }

  private aggregate(name: Parameters<typeof ɵaggregate>[0], key = '@'): unknown {
    return ɵaggregate(name, readAll(this.get(), key));
  }
}

function readAll(items: readonly unknown[], path: string): unknown[] {
  const read = ɵcompileReader(path);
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
  return Collection.of(path === undefined ? data : query(data, path));
}
