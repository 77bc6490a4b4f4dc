import fc from 'fast-check';
import initSqlJs from 'sql.js';
import { sql } from 'wizard-query/collection';
import { WizardQueryError, parse } from 'wizard-query/core';
import { mutated } from '../../../spec-support/arbitraries';
import { deepFreeze, thrownBy } from '../../../spec-support/helpers';

const text = (strings: TemplateStringsArray, ...parts) =>
  fc.tuple(...parts).map((values) => String.raw(strings, ...values));
const one = fc.constantFrom;

const data = deepFreeze({
  shop: {
    items: [
      { id: 1, name: 'Tea', price: '10', maker: { id: 7 } },
      { id: 2, name: "50% o'ff", price: '9', on: true },
    ],
  },
  makers: [{ id: 7, name: 'Hill' }],
});

it.each([
  ['select name from shop.items order by price', [{ name: "50% o'ff" }, { name: 'Tea' }]],
  ['SELECT SUM(price), MAX(price) top FROM shop.items; -- note', [{ 'SUM(price)': 19, top: 10 }]],
  ['SELECT ID FROM shop.items WHERE "on" = TRUE', [{ ID: 2 }]],
  ["SELECT id FROM shop.items WHERE name LIKE '__!% O''%' ESCAPE '!'", [{ id: 2 }]],
  [
    'SELECT i.name, m.name FROM shop.items i JOIN makers m ON m.id = i.maker.id',
    [{ name: 'Tea', 'm.name': 'Hill' }],
  ],
  [
    'SELECT * FROM makers a JOIN makers b ON a.id = b.id',
    [{ id: 7, name: 'Hill', 'b.id': 7, 'b.name': 'Hill' }],
  ],
  ['SELECT maker.id AS m FROM "shop.items[@.price > 9]"', [{ m: 7 }]],
])('%s', (text, rows) => {
  expect(sql(data, text)).toEqual(rows);
});

it('takes parameters as values, never as SQL', () => {
  expect(
    sql(data.shop.items, 'SELECT id FROM anything WHERE id IN (?) AND name != ? LIMIT ?', [
      [2, 3],
      "' OR 1=1",
      5,
    ]),
  ).toEqual([{ id: 2 }]);
});

it.each([
  ['a.xml', '<r><b k="x"><n u="g">10</n></b><b k="x"><n>9</n></b></r>'],
  ['a.yaml', 'b: [{k: x, n: 10}, {k: x, n: 9}]'],
  ['a.csv', 'k,n\nx,10\nx,9'],
])('works on %s', async (url, text) => {
  expect(sql(await parse(text, { url }), 'SELECT k, MIN(n) AS n FROM b GROUP BY k')).toEqual([
    { k: 'x', n: 9 },
  ]);
});

it.each([
  ['DELETE FROM makers', 'syntax', 0],
  ['SELECT id FROM makers UNION SELECT 1', 'syntax', 22],
  ['SELECT id & 1 FROM makers', 'syntax', 10],
  ['SELECT HEX(name) FROM makers', 'syntax', 7],
  ['SELECT maker + 1 FROM shop.items', 'invalid-query', 13],
  ['SELECT id FROM makers RIGHT JOIN makers b ON 1', 'syntax', 22],
  ['SELECT id FROM makers WHERE COUNT(*) > 1', 'syntax', 28],
  ['SELECT id FROM makers a JOIN makers b ON 1', 'syntax', 7],
  ['SELECT id FROM makers ORDER BY 2', 'syntax', 31],
  ['SELECT nmae FROM makers', 'not-found', 7],
  ['SELECT constructor FROM makers', 'not-found', 7],
  ['SELECT id FROM makres', 'not-found', 15],
  ['SELECT ? FROM makers', 'invalid-query', 7],
])('refuses %s', (text, code, offset) => {
  expect(thrownBy(() => sql(data, text))).toMatchObject({ code, offset });
});

it.each([
  ['SELECT id FROM makers UNION SELECT 1', 'UNION'],
  ['SELECT id FROM makers WHERE id IN (SELECT 1)', 'subquery'],
  ['SELECT id FROM (SELECT 1)', 'subquery'],
  ['SELECT SUM(id) OVER () FROM makers', 'OVER'],
  ['SELECT id FROM makers a FULL OUTER JOIN makers b ON 1', 'FULL OUTER JOIN'],
  ['SELECT CAST(id AS DATE) FROM makers', 'DATE'],
  ['SELECT MAX(id, 1) FROM makers', 'MAX()'],
  ['SELECT id IS TRUE FROM makers', 'IS'],
  ['SELECT id << 1 FROM makers', '<<'],
  ['SELECT COUNT(*) FILTER (WHERE id > 1) FROM makers', 'FILTER'],
  ['SELECT id FROM makers LIMIT 1, 2', 'comma'],
  ['SELECT id FROM makers LIMIT 1 + 1', 'Arithmetic'],
  ['SELECT id FROM makers ORDER BY id NULLS LAST', 'NULLS LAST'],
])('names what is not supported in %s', (text, name) => {
  expect(thrownBy(() => sql(data, text)).message).toMatch(
    new RegExp(`${name.replace('()', '')}.* not supported`),
  );
});

it('keeps the words of CASE free as names, and the digits of a long integer', () => {
  const rows = [{ end: '9007199254740993', when: 1 }];
  expect(sql(rows, 'SELECT CASE WHEN when THEN end + 2 END AS then FROM t')).toEqual([
    { then: '9007199254740995' },
  ]);
});

it('keeps the digits of a long integer in ABS', () => {
  expect(sql([{ n: '-9007199254740993' }], 'SELECT ABS(n) n FROM t')).toEqual([
    { n: '9007199254740993' },
  ]);
});

it('writes a real with the fewest digits, where SQLite has 17', () => {
  expect(sql([{}], "SELECT (1.0 / 3) || '' n FROM t")).toEqual([{ n: '0.3333333333333333' }]);
});

it('writes a real as SQLite does', async () => {
  const database = new (await initSqlJs()).Database();
  const reals = [
    '1234567.123456789',
    '0.1 + 0.2',
    '22.0 / 8',
    '19.99 * 3',
    '1e16',
    '1e17',
    '0.0001',
    '-1e-7',
    '1e308 * 10',
  ];
  const statement = `SELECT ${reals.map((real) => `(${real}) || ''`).join()}`;
  expect(Object.values(sql([{}], `${statement} FROM t`)[0])).toEqual(
    database.exec(statement)[0].values[0],
  );
  database.close();
});

it('works out expressions as SQLite does', async () => {
  const database = new (await initSqlJs()).Database();
  const t = [
    [7, 'Tea'],
    [-2, ' a b '],
    [2.5, 'É3x'],
    [0, '12ab'],
    [null, ''],
    [-0.75, null],
  ].map(([n, s]) => ({ n, s }));
  database.run('CREATE TABLE t (n, s)');
  for (const row of t) database.run('INSERT INTO t VALUES (?, ?)', Object.values(row));
  const small = one('-3', '-1', '0', '1', '2', 'NULL');
  // Numbers and text stay apart where they are compared, since numeric text counts as a number here.
  const { number, any } = fc.letrec((tie) => ({
    number: fc.oneof(
      { maxDepth: 3 },
      one('n', 'n', '2', '-4', '2.0', '0.5', '0', 'NULL'),
      text`${tie('number')} ${one('+', '-', '*', '/', '%')} ${tie('number')}`,
      text`(${tie('any')}) ${one('+', '*')} - (${tie('number')})`,
      text`${one('ABS', 'ROUND', 'LENGTH')}(${one('n', 's', '2.0', '-2.5')})`,
      text`ROUND(${tie('number')}, ${small})`,
      text`${one('COALESCE', 'NULLIF')}(${tie('number')}, ${tie('number')})`,
      text`CAST(${tie('any')} AS ${one('INTEGER', 'REAL', 'NUMERIC')})`,
      text`CASE WHEN ${tie('number')} > ${tie('number')} THEN ${tie('number')} ${one('', 'ELSE n')} END`,
      text`CASE ${tie('number')} WHEN 7 THEN 1 WHEN ${tie('number')} THEN 2.0 END`,
    ),
    any: fc.oneof(
      { maxDepth: 3 },
      one('s', 's', 'n', "'1.5e1x'", '4.0'),
      text`${tie('any')} || ${tie('any')}`,
      text`${one('LOWER', 'UPPER', 'TRIM')}(${tie('any')})`,
      text`TRIM(${tie('any')}, 'aT ')`,
      text`SUBSTR(${tie('any')}, ${small}${fc.oneof(one(''), text`, ${small}`)})`,
      text`CAST(${tie('any')} AS TEXT)`,
    ),
  }));
  const statement = fc.oneof(
    text`SELECT ${number} a, ${any} b FROM t`,
    text`SELECT GROUP_CONCAT(${any}${one('', ", '; '", ', s')}) a, GROUP_CONCAT(DISTINCT n) b FROM t`,
    text`SELECT ${one('SUM', 'AVG', 'MAX', 'COUNT')}(${number}) / 2 a FROM t WHERE ${number} BETWEEN -1 - 1 AND 4 * 2`,
  );
  const rounded = (rows) =>
    rows.map((row) =>
      row.map((value) => (typeof value === 'number' ? Number(value.toPrecision(12)) + 0 : value)),
    );
  fc.assert(
    fc.property(statement, (query) => {
      const expected = rounded(database.exec(query)[0].values);
      // Past 2^53 an integer is text here, and SQLite's stops at 2^63.
      fc.pre(expected.flat().every((value) => !(Math.abs(value) > 1e15)));
      expect(rounded(sql(t, query).map(Object.values))).toEqual(expected);
    }),
    { numRuns: 3000 },
  );
  database.close();
});

it('gives rows or a WizardQueryError for any text', () => {
  const sample =
    "SELECT DISTINCT m.*, COUNT(*) n FROM makers m LEFT JOIN shop.items i ON i.id = m.id WHERE NOT i.name LIKE 'a%' GROUP BY 1 ORDER BY n DESC LIMIT 1";
  fc.assert(
    fc.property(mutated([sample], [...'()\'"*.,?[] 0', ' NULL ', ' IN ']), (text) => {
      try {
        expect(sql(data, text)).toBeInstanceOf(Array);
      } catch (error) {
        expect(error).toBeInstanceOf(WizardQueryError);
      }
    }),
    { numRuns: 2000 },
  );
});

it('agrees with SQLite', async () => {
  const { Database } = await initSqlJs();
  const cell = fc.oneof(
    fc.integer({ min: -1, max: 3 }),
    one(null, null, 1.5, '', 'a', 'A', 'ab', 'b_', 'é', 'É'),
  );
  const table = fc
    .array(fc.tuple(cell, cell), { maxLength: 7 })
    .map((rows) => rows.map(([x, y], id) => ({ id, x, y })));
  const column = one('t.x', 't.y', 'u.x', 'u.y');
  const value = fc.oneof(
    column,
    cell.map((literal) => (typeof literal === 'string' ? `'${literal}'` : String(literal))),
  );
  const not = one('', 'NOT');
  const { test } = fc.letrec((tie) => ({
    test: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(
        text`${column} ${one('=', '<>', '!=', '<', '<=', '>', '>=')} ${value}`,
        text`${column} IS ${not} NULL`,
        text`${column} ${not} IN (${fc.array(value, { maxLength: 3 })})`,
        text`${column} ${not} BETWEEN ${value} AND ${value}`,
        text`${column} ${not} LIKE ${fc.oneof(value, one("'a%'", "'%B'", "'_'", "'%_%_'", "'é'"))}`,
        column,
      ),
      text`${not} (${tie('test')})`,
      text`${tie('test')} ${one('AND', 'OR')} ${not} ${tie('test')}`,
    ),
  }));
  const source = text`FROM t ${one('', 'LEFT')} JOIN u ON ${fc.oneof(one('t.x = u.x', 'u.y = t.x AND t.y < u.x'), test)} ${fc.option(text`WHERE ${test}`, { nil: '' })}`;
  const direction = one('', 'ASC', 'DESC');
  const total = fc.oneof(
    one('COUNT(*)'),
    text`${one('COUNT', 'SUM', 'AVG', 'MIN', 'MAX')}(${one('', 'DISTINCT')} ${column})`,
  );
  const page = one('', 'LIMIT 3', 'LIMIT 2 OFFSET 1', 'LIMIT -1 OFFSET 2');
  const statement = fc.oneof(
    text`SELECT ${column} AS a, ${test} AS b ${source} ORDER BY ${column} ${direction}, t.id, u.id ${page}`,
    text`SELECT DISTINCT ${column} a, ${column} b ${source} ORDER BY 2 ${direction}, a ${direction} ${page}`,
    text`SELECT ${total} a, ${total} b ${source}`,
    text`SELECT ${column} a, ${total} b ${source} GROUP BY a HAVING ${total} ${one('>', '<', '!=')} 1 ORDER BY b ${direction}, a ${page}`,
  );

  let withRows = 0;
  fc.assert(
    fc.property(table, table, statement, (t, u, query) => {
      const database = new Database();
      for (const [name, rows] of Object.entries({ t, u })) {
        database.run(`CREATE TABLE ${name} (id, x, y)`);
        for (const row of rows)
          database.run(`INSERT INTO ${name} VALUES (?, ?, ?)`, Object.values(row));
      }
      const expected = database.exec(query)[0]?.values ?? [];
      database.close();
      expect(JSON.stringify(sql({ t, u }, query).map(Object.values))).toBe(
        JSON.stringify(expected),
      );
      if (expected.length > 0) withRows++;
    }),
    { numRuns: 3000 },
  );
  expect(withRows).toBeGreaterThan(1000);
});
