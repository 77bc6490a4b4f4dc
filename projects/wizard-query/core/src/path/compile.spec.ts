import fc from 'fast-check';
import {
  WizardQueryError,
  compile,
  find,
  query,
  toJsonPath,
  toLocation,
  toPath,
  toPointer,
} from 'wizard-query/core';
import { jsonValue, mutated } from '../../../spec-support/arbitraries';
import { cases, files } from '../../../spec-support/cases/paths.json';
import { thrownBy } from '../../../spec-support/helpers';

const data = {
  book: [
    { year: 2, tags: ['a'] },
    { year: 1, tags: 'b' },
  ],
};

describe('find', () => {
  it.each([
    ['book', [['book']]],
    [
      'book.tags',
      [
        ['book', 0, 'tags', 0],
        ['book', 1, 'tags'],
      ],
    ],
    [
      'book[order-by: year].year',
      [
        ['book', 1, 'year'],
        ['book', 0, 'year'],
      ],
    ],
    ['book[@.year == 1][0]', [['book', 1]]],
    ['book[1].tags[0]', [['book', 1, 'tags']]],
    ['book[group-by: year][1].items.year', [['book', 1, 'year']]],
    ['book[@.year + 1]', [undefined, undefined]],
    ['book[count]', [undefined]],
    ['nope', []],
  ])('locates %s', (path, locations) => {
    expect(find(data, path).map(({ location }) => location)).toEqual(locations);
  });

  it('gives locations that lead back to their nodes, in every syntax', () => {
    const everyNode = (value, location = []) => [
      { value, location },
      ...Object.entries(typeof value === 'object' ? (value ?? {}) : {}).flatMap(([key, child]) =>
        everyNode(child, [...location, Array.isArray(value) ? Number(key) : key]),
      ),
    ];
    fc.assert(
      fc.property(jsonValue(), (root) => {
        for (const node of everyNode(root)) {
          for (const write of [toPath, toPointer])
            expect(find(root, write(node.location))).toEqual([node]);
          expect(toLocation(toPath(node.location))).toEqual(node.location);
          if (node.location.join().isWellFormed())
            expect(find(root, toJsonPath(node.location))).toEqual([node]);
        }
      }),
    );
  });
});

it('reads locations from paths of keys and indexes only', () => {
  expect(['/a~1b/0', "$['a/b'][0]", 'a/b.0'].map(toLocation)).toEqual(Array(3).fill(['a/b', 0]));
  expect(thrownBy(() => toLocation('a[*]'))).toMatchObject({ code: 'syntax', offset: 1 });
});

it('compiles once and runs with other variables and limits', () => {
  const path = compile('book[@.year >= $from].year', { vars: { from: 2 } });
  expect(path.query(data)).toEqual([2]);
  expect(path.query(data, { vars: { from: 0 } })).toEqual([2, 1]);
  expect(path.find(data, { vars: { from: 0 }, limit: 1 })).toEqual([
    { value: 2, location: ['book', 0, 'year'] },
  ]);
  expect(String(path)).toBe('book[@.year >= $from].year');
});

it('lets the syntax be named', () => {
  expect(query({ '/a': 1, a: 2 }, '/a', { syntax: 'wizard' })).toBe(1);
});

describe('errors', () => {
  it.each([
    ['a[@.n >', 7, 'Expected a value'],
    ['a[lenght(@)]', 2, 'Did you mean "length"?'],
    ['a[@.b.toUppercase()]', 6, 'Did you mean "toUpperCase"?'],
    ['a[order_by: b]', 2, 'Did you mean "order-by"?'],
    ['a[cuont]', 2, 'Did you mean "count"?'],
    ['a[year > 1]', 2, '@.year'],
    ['a[@.b = 1]', 6, '"=="'],
    ["a[@ == 'b]", 7, 'never closed'],
    ['a[@.sort()]', 4, 'toSorted'],
    ['a[@ == $whoo]', 7, 'Did you mean "who"?'],
    ['a[/(/.test(@)]', 2, 'regular expression'],
    ['a[order-by: b ~up]', 15, 'ASC'],
    ['a[0]b', 4, '"." or "["'],
    ['a.', 2, 'a key'],
    ['/a~2', 2, '~0'],
  ])('%s is a syntax error at %i', (path, offset, words) => {
    expect(thrownBy(() => query({}, path, { vars: { who: 1 } }))).toMatchObject({
      code: 'syntax',
      path,
      offset,
      message: expect.stringContaining(words),
    });
  });

  const list = Array.from({ length: 2000 }, (_, n) => n);
  it.each([
    ['length', 'a'.repeat(70_000)],
    ['steps', 'a.'.repeat(300) + 'a'],
    ['parentheses', `[${'('.repeat(5000)}1${')'.repeat(5000)}]`],
    ['negations', `[${'!'.repeat(5000)}1]`],
    ['repeat', "['x'.repeat(1e9)]"],
    ['padding', "['x'.padEnd(1e8)]"],
    ['doubling text', "[@.list.reduce(a => a + a, 'x')]"],
    ['doubling lists', '[@.list.reduce(a => a.concat(a), [1])]'],
    ['doubling by sharing', '[@.list.reduce(a => [a, a], 1)]'],
    ['nested callbacks', '[@.list.some(a => @.list.some(b => @.list.some(c => false)))]'],
    ['multiplying brackets', `list${'[$.list][*]'.repeat(4)}`],
  ])('stops a path that runs away by %s', (_, path) => {
    expect(thrownBy(() => query({ list }, path)).code).toBe('limit');
  });

  it('reports data that contains itself', () => {
    const loop = { a: {} };
    loop.a = loop;
    expect(thrownBy(() => query(loop, '..b')).code).toBe('limit');
  });

  it('gives a result or a WizardQueryError for any text', () => {
    const document = JSON.parse(files['values.json']);
    const texts = mutated(
      cases.map(({ path }) => path),
      [...'[]().,:\'"`@$*?!-/\\{}~ ', '..', '=>', '$parent', '1e999', '\ud800'],
    );
    fc.assert(
      fc.property(fc.oneof(texts, texts, fc.string()), (path) => {
        try {
          find(document, path);
          query(document, path);
        } catch (error) {
          expect(error).toBeInstanceOf(WizardQueryError);
        }
      }),
      { numRuns: 5000 },
    );
  });
});
