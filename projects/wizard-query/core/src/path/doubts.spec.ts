import { parse, query, run } from 'wizard-query/core';
import { thrownBy } from '../../../spec-support/helpers';

const mixed = ['9', '', 'N/A', 40, null, '7'];
const rowsOf = (values) => values.map((v) => ({ v }));
const asNumber = { rows: '[*]', fields: { n: { path: 'v', as: 'number' } } };

it.each([
  ...[
    '[sum: v]',
    '[avg: v]',
    '[max: v]',
    '[order-by: v]',
    '[@.v > 8]',
    '[8 <= @.v]',
    '[@.v < $n]',
  ].map((path) => [mixed, { path }, '"N/A"']),
  [mixed, { path: '[[sum($.v)]]' }, '"N/A"'],
  [[5, 'N/A', 'N/A', 'N/A', 'N/A', '1,200'], { path: '[sum: v]' }, '"1,200"'],
  [[1, 2, 'N/A'], { path: '[@.v > 0]' }, '"N/A"'],
  [mixed, { rows: '[*]', where: '@.v >= $n' }, '"N/A"'],
  [['N/A', ...Array(200).keys()], { rows: '[*]', orderBy: 'v', limit: 1 }, '"N/A"'],
  [['£9', '£10'], { rows: '[*]', where: '@.v > 5' }, '"£9"'],
  [['1,200', '3,400', '900'], { rows: '[*]', orderBy: 'v' }, '"1,200"'],
  [['(4.00)', '(5.00)', '1'], asNumber, '"(4.00)" was read as -4'],
  [['(4)', '(5)', 1], asNumber, '"(4)" stands among'],
  [['1', '(4)'], { path: '[number(@.v)]' }, '"(4)" stands among'],
  [['01', '02'], { path: "[@.v + '7']" }, '"01" and "7"'],
  [[9], { rows: '[*]', fields: { big: '[@.v > 5]' } }, 'worked as a filter'],
  [[true], { rows: '[*]', fields: { big: '[@.v]' } }, 'worked as a filter'],
  [[9], { rows: 'v', fields: { big: '[@ > 5]' } }, 'worked as a filter'],
])('%j under %j warns once of %s', async (values, rest, text) => {
  const { warnings } = await run({ data: rowsOf(values), vars: { n: '8' }, ...rest });
  expect(warnings).toEqual([expect.stringContaining(text)]);
});

it.each([
  [['9', '', null, 4], { path: '[order-by: v][@.v > 1][sum: v]' }],
  [['1984', 'Emma', 'Dracula'], { path: '[order-by: v]' }],
  [['Room 5', 'Room 12'], { rows: '[*]', orderBy: 'v' }],
  [['2020', '2021', '2021-05-01'], { path: '[order-by: v][@.v > 2019][max: v]' }],
  [['2021-05-01', '2021-06-01'], { path: "[order-by: v][@.v > '2021-05']" }],
  [['(4)', '(5)'], asNumber],
  [['(4.00)', '1'], { path: "v[number(@.replace('(', ''))]" }],
  [['(4)', '1'], { path: "v[number(@.replace('(', '-'))]" }],
  [['0.5', '10', '0'], { path: '[@.v + @.v]' }],
  [['01'], { path: '[@.v + 1]' }],
  [[9], { rows: 'v', fields: { n: '[number(@)]', same: '[@]' } }],
  [['ab', ['c']], { path: '[@.v.length]' }],
])('%j under %j does not warn', async (values, rest) => {
  expect((await run({ data: rowsOf(values), ...rest })).warnings).toEqual([]);
});

it('lets no warning of a column hide another', async () => {
  const { warnings } = await run({ data: rowsOf(['(4.00)', 'x']), ...asNumber });
  expect(warnings).toHaveLength(2);
});

describe('a name that is a list in some rows and text in others', () => {
  const text = '<r><p><a>Smith</a><a>Jones</a></p><p><a>Miller</a></p></r>';

  it.each(['@.a.length', '@.a[0]', 'length(@.a)'])('warns for %s', async (expression) => {
    const warningsOn = async (data) => (await run({ data, path: `p[${expression}]` })).warnings;
    expect(await warningsOn(await parse(text))).toEqual([
      expect.stringMatching(/"Miller".*arrays/),
    ]);
    expect(await warningsOn(await parse(text, { arrays: ['a'] }))).toEqual([]);
    expect(await warningsOn(await parse('<r><p><a>A</a></p><p><a>B</a></p></r>'))).toEqual([]);
  });

  it.each([
    ["@.a.join('; ')", ['Smith; Jones', 'Miller']],
    ['@.a.toSorted((x, y) => x.localeCompare(y))', [['Jones', 'Smith'], ['Miller']]],
    ["@.a.find(a => a.includes('i'))", ['Smith', 'Miller']],
    ['@.a.reduce(n => n + 1, 0)', [2, 1]],
    ['@.join() ?? @.keys() ?? 0', [expect.any(String), 'Miller']],
  ])('is a list to %s', async (expression, expected) => {
    expect(query(await parse(text), `p[${expression}]`)).toEqual(expected);
  });

  it('but an object is no list of entries', () => {
    expect(query({ a: 1 }, '[@.join() ?? @.keys() ?? @.values() ?? 0]')).toBe(0);
  });
});

it.each([
  ['[[...@.a]]', 'concat'],
  ['[{ ...@, b: 1 }]', 'name each key'],
  ['[Math.max(...@.a)]', 'the list itself'],
  ['[new Date(@.a)]', 'date(@.when)'],
  ['[Object.keys(@).length]', 'keys(@)'],
])('%s says what to write', (path, advice) => {
  expect(thrownBy(() => query({}, path))).toMatchObject({
    code: 'syntax',
    message: expect.stringContaining(advice),
  });
});
