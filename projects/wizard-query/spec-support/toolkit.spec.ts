import { from, sql } from 'wizard-query/collection';
import { compile, parse, query, toPath, toPointer } from 'wizard-query/core';
import { diff, remove, set, transform, update } from 'wizard-query/edit';
import { shape } from 'wizard-query/shape';
import { deepFreeze, thrownBy } from './helpers';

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

  it.each(['2020-05-01', 'Fri, 1 May 2020 02:00 +0200', early.getTime(), early.toISOString()])(
    'is found by hash wherever == finds it, as %p',
    (at) => {
      const many = [...'abcdefghi', at];
      expect(remove(rows, '[@.at != $many]', { vars: { many } })).toEqual([rows[1]]);
      expect(from(rows).whereIn('at', many).pluck('id')).toEqual([2]);
      expect(from([{ at }]).whereIn('at', ['2020-05-01T00:00Z', early]).count()).toBe(1);
      expect(from(rows).join([{ at }], 'at', 'at').pluck('id')).toEqual([2]);
      expect(ids('WHERE at IN (?)', many)).toEqual([2]);
      expect(sql({ rows, q: [{ at }] }, 'SELECT id FROM rows JOIN q ON q.at = rows.at')).toEqual([
        { id: 2 },
      ]);
      expect(query({ rows }, "[lookup(@.rows, 'at', $at).id]", { vars: { at } })).toBe(2);
    },
  );

  it('does not make two texts of one time equal', () => {
    expect(
      from([{ at: '2020-05-01' }])
        .whereIn('at', [early.toISOString()])
        .count(),
    ).toBe(0);
  });

  it('orders in JSONPath, subtracts in a path, and is no number or object elsewhere', () => {
    expect(query({ rows, early }, '$.rows[?@.at > $.early].id')).toEqual([1]);
    expect(query(rows, '[(@.at - $early) / 86400000]', { vars: { early } })).toEqual([304, 0]);
    for (const act of [
      () => sql(rows, 'SELECT at - ? FROM t', [early]),
      () => sql(rows, 'SELECT AVG(at) FROM t'),
      () => set(rows[0], 'at.x', 1),
    ])
      expect(thrownBy(act).message).toContain('Date');
  });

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
  const mixed = from([...rows, { d: 'n/a' }, { d: year }]);
  expect([mixed.sortBy('d').pluck('d'), mixed.max('d')]).toEqual([
    ['2019-12-31', year, '2021-03-01', 'n/a'],
    '2021-03-01',
  ]);
});

it('a test as an index is an error that shows some(), unless a map has such keys', () => {
  const data = { s: [{ items: [{ p: 9, ok: true, name: 'xy' }], words: { true: 'yes' } }] };
  for (const act of [
    () => query(data, 's[@.items[@.p > 5]]'),
    ...['@.p > 5', '@.ok', '@.name.startsWith("x")', '@.name && @.p > 5'].map(
      (test) => () => remove(data, `s[!@.items[${test}]]`),
    ),
  ])
    expect(thrownBy(act)).toMatchObject({
      code: 'syntax',
      message: expect.stringContaining('.some('),
    });
  expect(query(data, 's[@.items[@.position]]')).toEqual([]);
  expect(query({ m: { a: 1 }, l: [{ k: 'a' }, { k: false }] }, 'l[$.m[@.k] ?? 0]')).toEqual([1, 0]);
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

  it('reads such a key in any path, also after a join, and shows no other', () => {
    const selected = rows.select('id', 'u.a', 'u.b.c');
    for (const each of [selected, selected.join([{ id: 1 }, { id: 2 }, { id: 3 }], 'id', 'id')]) {
      const groups = each.groupBy('[@.id > 0]');
      expect([groups.sum('items.u.a'), groups.sum('items[sum: u.b.c]')]).toEqual([6, 6]);
      expect(each.at('u.a').get()).toEqual([3, 2, 1]);
      expect(JSON.stringify(each.first())).toBe('{"id":3,"u.a":3,"u.b.c":3}');
    }
    const item = deepFreeze({ u: { a: { b: 1 } } });
    expect(from([item]).select('u.a', 'u.a.b', 'u').sum('u.a.b')).toBe(1);
  });

  it('tests each side of a join by the rules of its own format', async () => {
    const xml = from(await parse('<r><i k="1"><t>dark red</t><t>blue</t></i></r>'), 'i');
    const json = from([{ k: 1, tags: ['bored'] }]);
    for (const both of [xml.join(json, 'k', 'k'), json.join(xml, 'k', 'k')])
      expect(['t', 'tags'].map((key) => both.whereContains(key, 'red').count())).toEqual([1, 0]);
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
    () => rows.where({ id: 1 }),
    () => rows.where('id', /1/),
    () => rows.whereIn('id', [(id) => id > 3]),
    () => rows.where(() => Promise.resolve(false)).get(),
    () => rows.select(null),
    () => rows.join([], 'id', 'id', 'left'),
    () => rows.chunk(2, 'id'),
    () => sql([{ a: 1 }], 'SELECT a FROM t WHERE a = ?', [() => 1]),
    () => compile('a').query({}, null),
    () => query({}, 'a', { limit: null }),
    () => set({}, 'a', 1, { limit: null }),
    () => remove({}, 'a', { limit: null }),
    () => toPath('a'),
    () => toPointer(null),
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

  it('refuses to lose what is required, or was meant item by item', () => {
    const refusal = (rule) => thrownBy(() => transform(source, [rule]));
    expect(refusal({ from: 's[*].id', to: 'o[*].id' }).message).toContain('[*:i]');
    expect(refusal({ from: 'unit', to: 'o[*].unit', required: true }).code).toBe('not-found');
  });

  it('gives each row a default of its own', () => {
    const [a, b] = transform(source, [{ from: 'none', to: '[*].tags', default: [] }], target);
    a.tags.push('x');
    expect(b.tags).toEqual([]);
  });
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

it('a rule of one parameter keeps its optional second', () => {
  const spec = shape({
    price: { $type: Number, $transform: (n, digits = 2) => n.toFixed(digits) },
    letters: { $type: String, $transform: Array.from },
  });
  expect(spec.parse({ price: 1.256, letters: 'ab' })).toEqual({
    price: '1.26',
    letters: ['a', 'b'],
  });
});

it('a shape inside another learns where it stands', () => {
  const inner = shape({ $type: Number, $transform: (_, { path }) => path });
  expect(shape({ a: [inner] }).parse({ a: [7] })).toEqual({ a: [['a', 0]] });
});
