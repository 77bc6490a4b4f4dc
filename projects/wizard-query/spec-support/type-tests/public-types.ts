// Compiled by `npm run typecheck`, never run. A wrong type, or a missing error, fails it.
import { from, pathOf } from 'wizard-query/collection';
import { run, type ParsedDocument } from 'wizard-query/core';
import { set } from 'wizard-query/edit';
import { read, shape, type Infer, type Spec } from 'wizard-query/shape';
import { z } from 'zod';
import { typeOf } from './type-of';

interface Book {
  title: string;
  year: number;
  tags: string[];
  shelf?: { floor: number };
}
declare const library: { books: Book[]; byId: Record<string, Book> };
declare const parsed: ParsedDocument;
const books = from(library, 'books');

typeOf(books.where('shelf.floor', '>', 1).first()).is<Book | undefined>(true);
typeOf(from(library.books).pluck('shelf.floor')).is<number[]>(true);
typeOf(from(library).at('books.tags').get()).is<string[]>(true);
typeOf(books.select('title', 'year').get()).is<{ title: string; year: number }[]>(true);
typeOf(books.select({ name: 'title' }).get()).is<{ name: string }[]>(true);
typeOf(books.groupBy('year').get()).is<{ key: number | null; items: Book[] }[]>(true);
typeOf(books.join([{ year: 1, era: '' }], 'year', 'year').pluck('era')).is<string[]>(true);
typeOf(books.max('year')).is<number | null>(true);
typeOf(
  from<Book>(parsed, 'book')
    .sortBy('year', (a, b) => a - b)
    .get(),
).is<Book[]>(true);
typeOf(from<Book>(JSON.parse('{}') as unknown, 'books').first()).is<Book | undefined>(true);
export const byId = <T extends { id: number }>(rows: T[]) => from(rows).where('id', 1);
from(parsed, 'any.path').where('any.key', 1);
books.macro('near', (a, b) => a === b).where('year', 'near', 1);
// @ts-expect-error a wrong key
books.where('yaer', 1);
// @ts-expect-error a wrong nested key
books.sortBy('shelf.flor');
// @ts-expect-error a wrong operator
books.where('year', 'near', 1);
// @ts-expect-error a wrong path
from(library, 'boks');

const root = pathOf<typeof library>();
typeOf(root.books.filter((book) => book.shelf.floor.equals(1)).title.query(library)).is<string[]>(
  true,
);
typeOf(root.byId.get('a').tags[0].query(library)).is<string[]>(true);
// @ts-expect-error a wrong member
root.books[0].titel.toString();
// @ts-expect-error a value of the wrong type
root.books.filter((book) => book.year.equals('1'));

const spec = shape([
  {
    n: Number,
    note: { $type: String, $optional: true },
    size: { $type: String, $transform: (text) => Number(text) },
    tags: { $type: [String], $default: [] },
  },
]);
typeOf(spec.parse([])).is<{ n: number; note?: string; size: number; tags: string[] }[]>(true);
typeOf(spec.parse([])).is<Infer<typeof spec>>(true);
// @ts-expect-error a wrong key
typeOf(spec.parse([])[0].m);
// @ts-expect-error a value where a spec belongs
shape({ n: 5 });

typeOf(run({ in: '/a', schema: shape({ n: Number }) }).then(({ value }) => value)).is<
  Promise<{ n: number }>
>(true);
typeOf(run({ in: '/a', schema: z.array(z.string()) }).then(({ value }) => value)).is<
  Promise<string[]>
>(true);
typeOf(read(parsed).int('a', null)).is<number | null>(true);
typeOf(set(library, 'books[0].year', 1)).is<typeof library>(true);

const team = { users: [{ id: 1, tags: ['a'], home: { floor: 2 } }] };
typeOf(from(team).at('users.0.tags').get()).is<string[]>(true);
typeOf(from(team.users).at('0.tags').get()).is<string[]>(true);
typeOf(from([{ at: new Date() }]).max('at')).is<Date | number | null>(true);
typeOf(from(team.users).select('home.floor').pluck('home.floor')).is<number[]>(true);
typeOf(
  from(team.users)
    .leftJoin([{ id: 'x', of: 1 }], 'id', 'of')
    .get()[0].id,
).is<number | string>(true);

const priced = shape([
  {
    price: {
      $type: Number,
      $filter: (price) => price > 0,
      $transform(price, { key }) {
        typeOf(price).is<number>(true);
        return `${price} ${key}`;
      },
    },
    maker: {
      $type: { tags: [String] },
      $transform(maker) {
        typeOf(maker.tags).is<string[]>(true);
        return Boolean(maker['unnamed']);
      },
    },
    any: { $type: Object, $transform: (value) => Number(value.a.b) },
    nested: {
      $type: { n: { $type: String, $transform: (n) => n.length } },
      $transform: ({ n }) => String(n.toFixed(1)),
    },
  },
]);
typeOf(priced.parse([])[0].price).is<string | undefined>(true);
typeOf(priced.parse([])[0].maker).is<boolean>(true);
typeOf(shape({ $type: String, $transform: (text: 'a' | 'b') => [text] }).parse('a')).is<
  ('a' | 'b')[]
>(true);
typeOf(shape<NumberConstructor>(Number).parse(1)).is<number>(true);
export const shapeOf = <S extends Spec>(any: S) => shape(any);
typeOf(
  shape({
    $type: { n: { $type: String, $transform: (text: string) => text.length } },
    $transform: ({ n }) => n > 1,
  }).parse({}),
).is<boolean>(true);
shape({
  $type: { note: { $type: String, $optional: true }, size: { $type: Number, $default: 0 } },
  $filter({ note, size }) {
    typeOf(note).is<string | undefined>(true);
    typeOf(size).is<number>(true);
  },
});
