import { from, sql } from 'wizard-query/collection';
import { diff, set } from 'wizard-query/edit';
import { records } from './data.mjs';
import { judge, race, report } from './measure.mjs';

const users = records(100_000);

for (let round = 0; round < 40; round++) {
  const rows = Array.from({ length: 200 }, (_, n) => ({
    [`pad${n % 7}`]: n,
    [`k${round}`]: n % 3 ? n : `s${n}`,
  }));
  from(rows)
    .where(`k${round}`, '>', 50)
    .where(`k${round}`, '!=', 's3')
    .orWhere('pad1', 'in', [1])
    .get();
}
const filtering = await race({
  'from().where()': () => from(users).where('age', '>', 40).get(),
  filter: () => users.filter((user) => user.age > 40),
});
report('Filter 100,000 rows', filtering);
judge("times the plain filter's time", filtering['from().where()'] / filtering.filter, {
  atMost: 3,
});

/** Each makes its work for some rows. The work gives a count that grows with them. */
const WORK = {
  join: (rows) => () => from(rows).join(rows, 'id', 'id').count(),
  'SQL join': (rows) => () =>
    sql(rows, 'SELECT a.name, b.age FROM t a JOIN t b ON a.id = b.id').length,
  groupBy: (rows) => () => from(rows).groupBy('name').count(),
  'SQL grouping': (rows) => () => sql(rows, 'SELECT id, AVG(age) FROM t GROUP BY id').length,
  diff(rows) {
    const changed = structuredClone(set(rows, 'address.zip', ''));
    return () => diff(rows, changed).length;
  },
};
for (const [name, prepare] of Object.entries(WORK)) {
  const contenders = { '10,000 rows': prepare(records(10_000)), '100,000 rows': prepare(users) };
  const times = await race(contenders, {
    rounds: 7,
    comparable: (count, size) => count / Number(size.replace(/\D/g, '')),
  });
  report(name, times);
  judge(
    'times the cost for ten times the size (quadratic is 100)',
    times['100,000 rows'] / times['10,000 rows'],
    { atMost: 20 },
  );
}
