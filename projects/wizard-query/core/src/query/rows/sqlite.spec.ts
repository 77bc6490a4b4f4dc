import fc from 'fast-check';
import initSqlJs from 'sql.js';
import { run } from 'wizard-query/core';

// SQLite is the oracle for `match`, `optional`, `distinct`, `groupBy` and `totals`.

const value = fc.option(fc.nat(3), { freq: 5 });
const table = fc.array(
  fc.record({ k: value, j: value, n: fc.option(fc.integer({ min: -9, max: 9 })) }),
  { maxLength: 12 },
);
const wishes = fc.record({
  isLeft: fc.boolean(),
  keys: fc.constantFrom(['k'], ['k', 'j']),
  least: fc.option(fc.integer({ min: -5, max: 5 })),
  distinct: fc.subarray(['k', 'j', 'm']),
  groupBy: fc.option(fc.subarray(['k', 'j'])),
  having: fc.nat(2),
  trace: fc.boolean(),
});

function sqlOf({ isLeft, keys, least, distinct, groupBy, having }) {
  const on = keys.map((key) => `a.${key} = b.${key}`).join(' AND ');
  const pairs = `SELECT a.k, a.j, a.n, b.n AS m, a.rowid * 100 + coalesce(b.rowid, 0) AS at
    FROM a ${isLeft ? 'LEFT' : ''} JOIN b ON ${on} WHERE ${least === null ? 1 : `a.n >= ${least}`}`;
  const firsts =
    distinct.length > 0 ? `WHERE at IN (SELECT min(at) FROM pairs GROUP BY ${distinct})` : '';
  const start = `WITH pairs AS (${pairs}), kept AS (SELECT * FROM pairs ${firsts})`;
  if (!groupBy) return `${start} SELECT k, j, n, m FROM kept ORDER BY at`;
  const totals = `count(*) AS rows, count(m) AS filled, total(n * m) AS sum, avg(m) AS mean,
    min(n) AS low, max(m) AS high, count(DISTINCT k) AS kinds, min(at) AS at`;
  const grouped = `SELECT ${[...groupBy, totals]} FROM kept ${groupBy.length > 0 ? `GROUP BY ${groupBy}` : ''}`;
  return `${start} SELECT ${[...groupBy, 'rows, filled, sum, mean, low, high, kinds']} FROM (${grouped}) WHERE rows >= ${having} ORDER BY at`;
}

function queryOf(data, { isLeft, keys, least, distinct, groupBy, having }) {
  const match = Object.fromEntries(keys.map((key) => [key, key]));
  const totals = {
    rows: '[count]',
    filled: '[count: m]',
    sum: '[sum: product]',
    mean: '[avg: m]',
    low: '[min: n]',
    high: 'm[max]',
    kinds: 'k[@ != null][distinct][count]',
  };
  return {
    data,
    rows: ['a', { records: 'b', match, optional: isLeft }],
    fields: { k: '^k', j: '^j', n: '^n', m: 'n', product: { compute: '@.n * @.m', hidden: true } },
    where: least === null ? undefined : `@.n >= ${least}`,
    distinct,
    ...(groupBy && { groupBy, totals, having: `@.rows >= ${having}` }),
  };
}

it('joins, thins out and groups as SQLite does', async () => {
  const { Database } = await initSqlJs();
  await fc.assert(
    fc.asyncProperty(table, table, wishes, async (a, b, wish) => {
      const database = new Database();
      for (const [name, rows] of Object.entries({ a, b })) {
        database.run(`CREATE TABLE ${name} (k, j, n)`);
        for (const { k, j, n } of rows)
          database.run(`INSERT INTO ${name} VALUES (?, ?, ?)`, [k, j, n]);
      }
      const [{ columns, values } = { columns: [], values: [] }] = database.exec(sqlOf(wish));
      database.close();
      const expected = values.map((row) =>
        Object.fromEntries(row.map((cell, i) => [columns[i], cell])),
      );
      const { value: rows } = await run(queryOf({ a, b }, wish), { trace: wish.trace });
      expect(rows).toEqual(expected);
    }),
    { numRuns: 400 },
  );
});
