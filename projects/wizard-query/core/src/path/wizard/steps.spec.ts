import { parse, query } from 'wizard-query/core';
import { deepFreeze, thrownBy } from '../../../../spec-support/helpers';

const data = deepFreeze({
  nums: [3, 1, 2],
  grid: [
    [1, 2],
    [3, 4],
  ],
  deep: [[{ a: 1 }], [{ a: [2, [3]] }]],
  mixed: ['b', '10', null, 9, 'a', '1e1', true],
  ids: ['9007199254740997', '9007199254740995', '9007199254740996'],
  shops: [
    {
      id: 'A',
      items: [
        { p: 3, t: ['x', 'y'] },
        { p: 8, t: 'x' },
      ],
    },
    { id: 'B', items: { p: 7 } },
  ],
  one: { 'dc:title': 'T', 7: 'seven' },
  dates: ['2021-05-01', '2020-12-31'],
  text: 'Slang is fine. The lang of 3.5 is "odd." A phrase\nthat wraps!\n\nHeading\n\n日本語です。次の文。',
});

it.each([
  ['.', data],
  ['nums[0:2]', [3, 1]],
  ['nums[-2:]', [1, 2]],
  ['nums[::-1]', [2, 1, 3]],
  ['nums[5:]', []],
  ['nums[-4]', undefined],
  ['nums[1:][0]', 1],
  ['nums[@ > 1][0]', 3],
  ['nums[@ > 9][0]', []],
  [
    'grid[*]',
    [
      [1, 2],
      [3, 4],
    ],
  ],
  ['grid[*][*]', [1, 2, 3, 4]],
  ['grid[*][count]', 2],
  ['grid[sum(@)]', [3, 7]],
  ['deep.a', [1, 2, [3]]],
  ['one[0:5]', [data.one]],
  ['one.7', 'seven'],
  ['one.0', undefined],
  ['one.*:title', 'T'],
  ['one.*:nope', undefined],
  ['shops.items[@.p > 2][0].p', [3, 7]],
  ['shops.items[0:1].p', [3, 7]],
  ['shops.items[count]', 3],
  ['shops.items[count: t]', 3],
  ['shops[avg: items.p]', 6],
  ['shops[sum: items[0].p]', 10],
  ['shops.items[sum: @.p * 2]', 36],
  ['shops.items[$parent.id + @.p]', ['A3', 'A8', 'B7']],
  ['shops.items[order-by: $parent.id ~desc].p', [7, 3, 8]],
  [
    'shops.items[group-by: t][[@.key, @.items.p]]',
    [
      ['x', [3, 8]],
      ['y', [3]],
      [null, [7]],
    ],
  ],
  ['..p', [3, 8, 7]],
  ["..['dc:title']", ['T']],
  ['one..*', ['seven', 'T']],
  ['mixed[order-by: @]', [9, '10', '1e1', 'a', 'b', true, null]],
  ['mixed[order-by: @ ~DESC]', [true, 'b', 'a', '10', '1e1', 9, null]],
  ['ids[order-by: @][0]', '9007199254740995'],
  ["[['', 5, '7']][order-by: @ ~DES]", ['7', 5, '']],
  ['ids[max]', '9007199254740997'],
  ['dates[min]', '2020-12-31'],
  ['nope[sum]', 0],
  ['nope[max]', null],
  ['nums[limit: 0]', []],
  ['[[{a: 1, b: 2}, {b: 2, a: 1}, 1, "1"]][distinct]', [{ a: 1, b: 2 }, 1, '1']],
  ['text.lang', ['The lang of 3.5 is "odd."']],
  ['text.phrase that wraps', ['A phrase\nthat wraps!']],
  ['text.Heading', ['Heading']],
  ['text.日本', ['日本語です。']],
  ['text.fine[0]', 'Slang is fine.'],
  ["text['lang']", undefined],
  ['text.(', []],
  ['shops.toString', []],
  ['nums.length', []],
  ['__proto__', undefined],
])('%s', (path, expected) => {
  expect(query(data, path)).toEqual(expected);
});

it('takes variables as an index, a key, slice bounds and a limit', () => {
  const vars = { i: -1, key: 'nums', from: 1, n: '2' };
  expect(query(data, '[$key][$i]', { vars })).toBe(2);
  expect(query(data, 'nums[$from:]', { vars })).toEqual([1, 2]);
  expect(query(data, 'nums[limit: $n]', { vars })).toEqual([3, 1]);
  expect(thrownBy(() => query(data, 'nums[limit: $key]', { vars })).message).toContain(
    'whole number',
  );
});

it('reads only own keys', () => {
  const heir = Object.assign(Object.create({ inherited: 1 }), { own: 2 });
  expect(query([heir], 'inherited')).toEqual([]);
  expect(query({ list: [{ heir }] }, 'list.heir.inherited')).toEqual([]);
  expect(query([heir], '[@.inherited]')).toEqual([]);
  expect(query([heir], '[@.inherited == 1]')).toEqual([]);
  expect(query([heir], '$..inherited')).toEqual([]);
  expect(query([heir], '*')).toEqual([2]);
});

describe('on XML', () => {
  it('lets a path start with the root, unless a child has its name', async () => {
    expect(query(await parse('<a><b>1</b></a>'), 'a.b')).toBe('1');
    expect(query(await parse('<a><a>2</a></a>'), 'a')).toBe('2');
    expect(query(await parse('<x:a xmlns:x="u"><b>1</b></x:a>'), '*:a.b')).toBe('1');
  });

  it('reads .0 as an index on a lone element', async () => {
    expect(query(await parse('<r><b><c>1</c></b></r>'), 'b.0.c')).toBe('1');
  });

  it('does not take data with the keys of a document for one', () => {
    expect(query({ data: 1, format: 'json', warnings: [] }, 'format')).toBe('json');
  });
});

it('handles a list of a million items', () => {
  const list = Array.from({ length: 1_000_000 }, (_, n) => ({ n }));
  expect(query({ list }, 'list.n[max]')).toBe(999_999);
  expect(query({ list }, 'list[@.n == Math.max($.list.n)]')).toEqual([{ n: 999_999 }]);
  expect(query({ list }, '[Math.max(@.list.n)]')).toBe(999_999);
  expect(query({ list }, 'list[{ m: @.n, twice: [@.n, @.n] }][count]')).toBe(1_000_000);
});
