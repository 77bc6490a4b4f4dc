import { from, sql } from 'wizard-query/collection';
import { parse, query } from 'wizard-query/core';
import { diff, remove, set, transform, update } from 'wizard-query/edit';
import { shape } from 'wizard-query/shape';
import { thrownBy } from './helpers';

describe('a Date', () => {
  const [early, late] = [new Date('2020-05-01'), new Date('2021-03-01')];
  const rows = [
    { id: 1, at: late },
    { id: 2, at: early },
  ];
  const ids = (text, ...params) =>
    sql(rows, `SELECT id FROM t ${text}`, params).map(({ id }) => id);

  it.each([new Date(early), '2020-05-01', '2020-05-01T02:00+02:00', early.getTime()])(
    'compares by its time with %p',
    (at) => {
      expect(from(rows).where('at', at).pluck('id')).toEqual([2]);
      expect(from(rows).where('at', '>', at).pluck('id')).toEqual([1]);
      expect([ids('WHERE at = ?', at), ids('WHERE at > ?', at)]).toEqual([[2], [1]]);
      expect(remove(rows, '[@.at == $at]', { vars: { at } })).toEqual([rows[0]]);
    },
  );

  it('sorts, groups and joins by its time, and stays a Date', () => {
    expect([
      from(rows).sortBy('at').pluck('id'),
      query(rows, '[order-by: at].id'),
      ids('ORDER BY at'),
    ]).toEqual(Array(3).fill([2, 1]));
    expect([from(rows).min('at'), sql(rows, 'SELECT MAX(at) m FROM t')[0].m]).toEqual([
      early,
      late,
    ]);
    expect(from(rows).groupBy('at').pluck('key')).toEqual([late, early]);
    expect(
      from(rows)
        .join([{ at: new Date(early) }], 'at', 'at')
        .pluck('id'),
    ).toEqual([2]);
    expect(
      from(rows)
        .whereIn('at', [new Date(late)])
        .pluck('id'),
    ).toEqual([1]);
  });

  it('differs by its time', () => {
    expect(diff({ a: early, b: late }, { a: late, b: new Date(late) })).toEqual([
      { type: 'modified', path: 'a', before: early, after: late },
    ]);
    expect(diff(early, {})).toHaveLength(1);
  });
});

it.each(['2020', 2020])('an ISO date and the year %j compare as text, everywhere', (year) => {
  const rows = [{ d: '2021-03-01' }, { d: '2019-12-31' }];
  expect(query(rows, '[@.d >= $year]', { vars: { year } })).toEqual([rows[0]]);
  expect(from(rows).where('d', '>=', year).get()).toEqual([rows[0]]);
  expect(sql(rows, 'SELECT d FROM t WHERE d >= ?', [year])).toEqual([rows[0]]);
  const mixed = from([...rows, { d: year }]);
  expect([mixed.sortBy('d').pluck('d'), mixed.max('d')]).toEqual([
    ['2019-12-31', year, '2021-03-01'],
    '2021-03-01',
  ]);
});

it('a test as an index is an error that shows some(), unless a map has such keys', () => {
  const data = { s: [{ items: [{ p: 9 }], words: { true: 'yes' } }] };
  for (const act of [
    () => query(data, 's[@.items[@.p > 5]]'),
    () => remove(data, 's[!@.items[@.p > 5]]'),
  ])
    expect(thrownBy(act)).toMatchObject({
      code: 'syntax',
      message: expect.stringContaining('.some('),
    });
  expect(query(data, 's[@.words[1 < 2]]')).toEqual(['yes']);
});

describe('from', () => {
  const rows = from([3, 2, 1].map((id) => ({ id, u: { a: id, b: { c: id } } })));

  it('lets orWhere reach past a sort, and no other step', () => {
    const sorted = rows.where('id', 3).sortBy('id');
    expect(sorted.orWhere('id', 2).pluck('id')).toEqual([2, 3]);
    expect(
      sorted.sortBy('id', 'desc').orWhere('id', '<', 3).where('id', '>', 1).pluck('id'),
    ).toEqual([3, 2]);
    expect(rows.where('id', 1).orWhere('id', 2).sortBy('id').where('id', 2).pluck('id')).toEqual([
      2,
    ]);
    expect(rows.limit(2).where('id', 1).orWhere('id', 2).pluck('id')).toEqual([2]);
    expect(thrownBy(() => sorted.limit(5).sortBy('id').orWhere('id', 2)).message).toContain(
      'limit()',
    );
  });

  it('reads a key that select made', () => {
    const selected = rows.select('u.a', 'u.b');
    expect([
      selected.sum('u.a'),
      selected.sum('u.b.c'),
      selected.where('u.a', '>', 1).count(),
    ]).toEqual([6, 6, 2]);
  });

  it('looks for a part of any XML child, but for an item of a JSON list', async () => {
    const xml = await parse('<r><i><t>dark red</t></i><i><t>blue</t><t>red wine</t></i></r>');
    expect(from(xml, 'i').sortBy('t').whereContains('t', 'red').count()).toBe(2);
    expect(
      from([{ t: ['red wine'] }])
        .whereContains('t', 'red')
        .count(),
    ).toBe(0);
  });

  it.each([
    () => rows.where('id', (id) => id > 3),
    () => rows.whereGroup(),
    () => rows.whereContains('id', 1, null),
    () => query({}, 'a', null),
    () => set({}, 'a', 1, null),
    () => update({}, 'a', String, null),
    () => remove({}, 'a', null),
    () => shape(String, null),
  ])('refuses %s', (act) => expect(thrownBy(act).code).toBe('invalid-query'));
});

describe('transform', () => {
  const source = { s: [{ id: 'A' }, { id: 'B', ok: true, t: [1, 2] }], unit: 'kg' };
  const target = [{ n: 1 }, { n: 2 }];

  it.each([
    [{ from: 's[*:i][@.ok].id', to: '[:i].id', required: true }, undefined, [null, { id: 'B' }]],
    [{ from: 's[*:i][@.ok].t', to: '[:i]' }, undefined, [null, [1, 2]]],
    [
      { from: 'unit', to: '[*].unit' },
      target,
      [
        { n: 1, unit: 'kg' },
        { n: 2, unit: 'kg' },
      ],
    ],
    [
      { from: 's[*:i].id', to: '[@.n == 2 - $i].id' },
      target,
      [
        { n: 1, id: 'B' },
        { n: 2, id: 'A' },
      ],
    ],
    [{ from: 'unit', to: 'none[*].unit' }, {}, {}],
    [{ from: 's[*:i].ok', to: '[:i]', default: null, format: String }, undefined, [null, 'true']],
    [{ from: 'none[*:i].ok', to: '[:i]', default: 0 }, undefined, []],
    [{ from: 's[*:i].id', to: '[+]', order: 1 }, [1, 2], [1, 'A', 'B', 2]],
  ])('%j onto %j', (rule, start, expected) =>
    expect(transform(source, [rule], start)).toEqual(expected),
  );
});

it('update fills a missing key only with create', () => {
  const count = (n = 0) => n + 1;
  const data = { r: [{ n: 1 }, {}] };
  expect(update(data, 'r.n', count)).toEqual({ r: [{ n: 2 }, {}] });
  expect(update(data, 'r.n', count, { create: true })).toEqual({ r: [{ n: 2 }, { n: 1 }] });
  expect(update({}, 'a.b[0]', count, { create: true })).toEqual({ a: { b: [1] } });
});

it('a rule learns where its value stands, and a filter sees transformed children', () => {
  const n = {
    $type: Number,
    $transform: (value, { key, parent, path }) => `${value}${parent.unit} ${key} ${path}`,
  };
  const spec = shape([{ $type: { n }, $filter: (row, { key }) => key > 0 && row.n.includes('g') }]);
  expect(
    spec.parse([
      { n: 1, unit: 'g' },
      { n: 2, unit: 'g' },
    ]),
  ).toEqual([{ n: '2g n 1,n', unit: 'g' }]);
});
