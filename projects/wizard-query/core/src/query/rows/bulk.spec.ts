import fc from 'fast-check';
import { parse, run } from 'wizard-query/core';

// Under a trace, rows are made one by one. In bulk they must be the same, and so must the warnings.

const text = fc.constantFrom(
  '',
  '7',
  '007',
  '-0',
  '1.5',
  '1,5',
  '1,200',
  '(4.00)',
  'n/a',
  'yes',
  'Évora',
  '2026-02-28',
  '2026-02-30',
  '2026-03-05 07:10:00',
  '03/04/2026',
  '2024',
);
const cell = fc.oneof(
  text,
  fc.integer({ min: -3, max: 3 }),
  fc.constantFrom(null, true, [1], { '#text': '2' }),
);
const field = fc.oneof(
  fc.record({
    path: fc.constantFrom('a', 'b', 'gone', 'a.b'),
    as: fc.constantFrom(undefined, 'number', 'date', 'text', 'boolean'),
  }),
  fc.constantFrom({ path: 'a', as: 'number', decimalMark: ',' }, ['b'], '[@.a]'),
);
const wishes = fc.record({
  fields: fc.record({
    x: field,
    y: field,
    z: fc.constantFrom('b', { compute: '@.x * 2' }, { compute: '@.y', as: 'number' }),
  }),
  where: fc.constantFrom(undefined, '@.x > 1', "@.y != ''", '@.z'),
  distinct: fc.constantFrom(undefined, 'y'),
  orderBy: fc.constantFrom(undefined, 'x', 'x ~DESC, y', 'y ~NATURAL'),
  limit: fc.constantFrom(undefined, 1, 3),
});

async function expectTheSame(query) {
  const [inBulk, oneByOne] = await Promise.all([false, true].map((trace) => run(query, { trace })));
  expect(inBulk.value).toEqual(oneByOne.value);
  // A row beyond the limit may show what is usual in a column.
  const certain = ({ warnings }) =>
    warnings
      .filter(
        (warning) =>
          !(query.limit ?? query.distinct) || !/empty in every row|a comparison met/.test(warning),
      )
      .sort();
  expect(certain(inBulk)).toEqual(certain(oneByOne));
  if (query.limit) {
    const { value: all } = await run({ ...query, limit: undefined });
    expect(inBulk.value).toEqual(all.slice(0, query.limit));
  }
}

it('makes the same rows of JSON', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.record({ a: cell, b: cell }, { requiredKeys: [] }), {
        maxLength: 90,
        size: 'max',
      }),
      wishes,
      (data, wish) => expectTheSame({ data, rows: '[*]', ...wish }),
    ),
    { numRuns: 300 },
  ));

it('makes the same rows of XML', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(text, text, fc.nat(3)), { maxLength: 20 }),
      wishes,
      async (records, wish) => {
        const inner = (b, kind) =>
          ['', `<b>${b}</b>`, `<b k="1">${b}</b>`, `<b>${b}</b><b><c>1</c></b>`][kind];
        const items = records.map(([a, b, kind]) => `<i a="${a}">${inner(b, kind)}</i>`);
        await expectTheSame({ data: await parse(`<r>${items.join('')}</r>`), rows: 'i', ...wish });
      },
    ),
    { numRuns: 200 },
  ));

it('counts no failure and no warning beyond the limit', async () => {
  const functions = {
    check(n) {
      if (n > 2) throw new Error('too far');
      return true;
    },
  };
  const data = [{ n: 1, v: '5' }, { n: 2, v: 'five' }, { n: 3 }];
  const query = {
    data,
    rows: '[*]',
    fields: { n: 'n', v: { path: 'v', as: 'number' } },
    where: 'check(@.n)',
  };
  expect(await run({ ...query, limit: 1 }, { functions })).toMatchObject({
    value: [{ n: 1, v: 5 }],
    warnings: [],
  });
  await expect(run(query, { functions })).rejects.toMatchObject({
    code: 'handler',
    path: 'check(@.n)',
  });
});
