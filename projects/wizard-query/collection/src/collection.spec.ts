import { from, pathOf } from 'wizard-query/collection';
import { parse } from 'wizard-query/core';
import { deepFreeze, thrownBy } from '../../spec-support/helpers';

const books = deepFreeze([
  { id: 1, title: 'Emma', year: '1815', tags: ['love'], shelf: { id: 'a' }, note: null },
  { id: 2, title: 'Flatland', year: 1884, tags: ['math', 'satire'], shelf: { id: 'b' } },
  { id: 3, title: 'Frankenstein', year: 1818, tags: [], shelf: { id: 'a' }, note: 'x' },
]);
const all = from(books);

it.each([
  [['year', 1815], [1]],
  ...['=', '==', 'eq'].map((operator) => [['year', operator, '1884'], [2]]),
  ...['!=', '<>', 'neq'].map((operator) => [
    ['year', operator, 1815],
    [2, 3],
  ]),
  ...['===', 'seq'].map((operator) => [['year', operator, 1815], []]),
  ...['!==', 'sneq'].map((operator) => [
    ['year', operator, 1818],
    [1, 2],
  ]),
  ...['>', 'gt'].map((operator) => [['year', operator, 1818], [2]]),
  ...['>=', 'gte'].map((operator) => [
    ['year', operator, 1818],
    [2, 3],
  ]),
  ...['<', 'lt'].map((operator) => [['year', operator, 1818], [1]]),
  ...['<=', 'lte'].map((operator) => [
    ['year', operator, 1818],
    [1, 3],
  ]),
  [['shelf.id', 'in', ['b', 'c']], [2]],
  [
    ['tags', 'notin', ['math']],
    [1, 3],
  ],
  [['tags[-1]', 'satire'], [2]],
  [
    ['title', 'contains', 'an'],
    [2, 3],
  ],
  [['tags', 'contains', 'mat'], []],
  [
    ['title', 'match', /^f/gi],
    [2, 3],
  ],
  [['title', 'match', 'LAND$', { ignoreCase: true }], [2]],
  [['title', '=', 'EMMA', { ignoreCase: true }], [1]],
  [['title.Emma', 'notnull', null], []],
  [[(book) => book.tags.length], [1, 2]],
])('where(%j)', (condition, ids) => {
  expect(all.where(...condition).pluck('id')).toEqual(ids);
});

it('has a method for each common condition', () => {
  const conditions = [
    all.whereIn('year', [1815]),
    all.whereNotIn('id', [1, 2]),
    all.whereNull('note'),
    all.whereNotNull('note'),
    all.whereStartsWith('title', 'Fl'),
    all.whereEndsWith('title', 'A', { ignoreCase: true }),
    all.whereContains('tags', 'math'),
    all.whereType('year', 'number'),
    all.macro('divides', (id, n) => n % id === 0).where('id', 'divides', 4),
  ];
  expect(conditions.map((found) => found.pluck('id'))).toEqual([
    [1],
    [3],
    [1, 2],
    [3],
    [2],
    [1],
    [2],
    [2, 3],
    [1, 2],
  ]);
});

it('binds AND tighter than OR, unless conditions are grouped', () => {
  expect(all.where('id', 1).orWhere('id', 2).where('year', 1884).pluck('id')).toEqual([1, 2]);
  expect(
    all
      .whereGroup((group) => group.where('id', 1).orWhere('id', 2))
      .where('year', 1884)
      .pluck('id'),
  ).toEqual([2]);
});

it('arranges', () => {
  expect(all.select('id', 'shelf.id').first()).toEqual({ id: 1, 'shelf.id': 'a' });
  expect(all.select({ name: 'title', tag: 'tags[0]' }).last()).toEqual({ name: 'Frankenstein' });
  expect(all.sortBy('year', 'desc').pluck('id')).toEqual([2, 3, 1]);
  expect(
    all
      .sortBy('title', (a, b) => b.length - a.length)
      .offset(1)
      .limit(1)
      .pluck('id'),
  ).toEqual([2]);
  expect(from(['10', 9, 'a', 9]).distinct().sort().get()).toEqual([9, '10', 'a']);
  expect(all.distinct('shelf.id').pluck('id')).toEqual([1, 2]);
  expect(all.groupBy('shelf.id').get()).toEqual([
    { key: 'a', items: [books[0], books[2]] },
    { key: 'b', items: [books[1]] },
  ]);
});

it('joins by ==, and never on a missing key', () => {
  const loans = [
    { book: '1', to: 'x' },
    { book: 1, to: 'y' },
    { book: 3, to: 'z' },
    { to: 'nobody' },
  ];
  expect(all.join(loans, 'id', 'book').pluck('to')).toEqual(['x', 'y', 'z']);
  expect(
    all.leftJoin(from(loans), 'id', 'book', (book, loan) => `${book.id}${loan?.to ?? ''}`).get(),
  ).toEqual(['1x', '1y', '2', '3z']);
  expect(all.join(loans, 'note', 'book').exists()).toBe(false);
});

it('finishes', () => {
  expect([
    all.count(),
    all.sum('year'),
    all.avg('id'),
    all.min('year'),
    all.max('title'),
    all.nth(-2)?.id,
  ]).toEqual([3, 5517, 2, 1815, 'Frankenstein', 2]);
  expect(all.chunk(2, (chunk) => chunk.length)).toEqual([2, 1]);
  expect([from([]).avg(), from([]).first()]).toEqual([null, undefined]);
  expect(from({ books }).at('books').where('id', 2).find('tags')).toEqual(['math', 'satire']);
});

it.each([
  ['a.xml', '<r><b><n lang="en">10</n></b><b><n>9</n></b></r>', 'r.b'],
  ['a.yaml', 'b: [{n: 10}, {n: 9}]', 'b'],
  ['a.csv', 'n\n10\n9', undefined],
])('works on %s', async (url, text, path) => {
  const rows = from(await parse(text, { url }), path);
  expect([rows.where('n', '>', 9).count(), rows.sortBy('n').limit(1).sum('n')]).toEqual([1, 9]);
});

it.each([
  [() => all.where('id', 'startwith', 1), 'Did you mean "startswith"?'],
  [() => all.where('id', 'constructor', 1), 'Unknown operator'],
  [() => all.where('id'), 'needs a value'],
  [() => all.where('id', 'in', 1), 'a list'],
  [() => all.where('id', 'match', '('), 'regular expression'],
  [() => all.whereGroup((group) => group.limit(1)), 'only conditions'],
  [() => all.sortBy('id', 'down'), "'asc'"],
  [() => all.chunk(0), 'from 1'],
  [() => from(Promise.resolve([])), 'Await it'],
  [() => pathOf().filter((item) => item.a.exists() && item.b.exists()), '.and()'],
  [() => all.pluck('a['), 'offset 2'],
])('refuses %s', (action, words) => {
  expect(thrownBy(action).message).toContain(words);
});

describe('pathOf', () => {
  const data = { books, filter: { 7: "it's" } };
  const root = pathOf<typeof data>();

  it.each(
    [
      [root.books[0].title, "$['books'][0]['title']", ['Emma']],
      [root.books.at(-1).id, "$['books'][-1]['id']", [3]],
      [root.filter.get(7), "$['filter']['7']", ["it's"]],
      [root.filter.filter((text) => text.equals("it's")), "$['filter'][?@ == 'it\\'s']", ["it's"]],
      [root.books.each().tags[1], "$['books'][*]['tags'][1]", ['satire']],
      [
        root.books.filter((book) =>
          book.id.lessThan(2).or(book.id.atLeast(2)).and(book.note.exists().not()),
        ).id,
        "$['books'][?(@['id'] < 2 || @['id'] >= 2) && !(@['note'])]['id']",
        [2],
      ],
    ].map(([path, text, values]) => [text, () => path, values]),
  )('prints and runs %s', (text, path, values) => {
    expect([`${path()}`, path().toString()]).toEqual([text, text]);
    expect(path().query(data)).toEqual(values);
  });
});
