import { parse, run } from 'wizard-query/core';
import { judge, race, report } from './measure.mjs';

const portsOf = (count) =>
  Array.from({ length: count }, (_, i) => ({ code: `P${i}`, name: `Port ${i}` }));
const callsOf = (count) =>
  Array.from({ length: count }, (_, i) => ({
    ship: `Ship ${(i * 7919) % count}`,
    port: `P${(i * 31) % (count / 10)}`,
    tons: (i * 37) % 1000,
    day: `0${(i % 9) + 1}/04/2026`,
    tags: i % 3 ? [i % 7] : [],
  }));
const rowsOf = async (query, options) => (await run(query, options)).value;

const [calls, ports] = [callsOf(100_000), portsOf(10_000)];
const files = { '/calls': JSON.stringify(calls), '/ports': JSON.stringify(ports) };
const transport = async ({ url }) => ({ status: 200, body: files[new URL(url).pathname] });
const port = { match: { code: 'port' }, path: 'name' };
function byHand(left, right) {
  const byCode = new Map(right.map((record) => [record.code, record]));
  return left.map(({ ship, port: code }) => ({ ship, port: byCode.get(code)?.name ?? null }));
}
for (const [what, contenders] of Object.entries({
  'two files': {
    'wizard-query': () =>
      rowsOf(
        {
          in: 'http://localhost/calls',
          rows: '[*]',
          fields: { ship: 'ship', port: { ...port, in: 'ports' } },
        },
        { transport },
      ),
    Map: () => byHand(JSON.parse(files['/calls']), JSON.parse(files['/ports'])),
  },
  'lists at hand': {
    'wizard-query': () =>
      rowsOf({
        data: { calls, ports },
        rows: 'calls',
        fields: { ship: 'ship', port: { ...port, records: 'ports' } },
      }),
    Map: () => byHand(calls, ports),
  },
})) {
  const times = await race(contenders);
  report(`Matching 100,000 rows against 10,000, from ${what}`, times);
  judge("times a Map's time", times['wizard-query'] / times.Map, { atMost: 3 });
}

const plain = { ship: 'ship', port: 'port', tons: 'tons' };
const match = { records: 'ports', match: { code: 'port' } };
const ADDITIONS = {
  'plain columns': { fields: plain },
  as: { fields: { ...plain, tons: { path: 'tons', as: 'number' } } },
  where: { fields: plain, where: '@.tons > 100' },
  'orderBy with limit': { fields: plain, orderBy: 'tons ~DESC', limit: 10 },
  '[key], [index] and [location]': { fields: { key: '[key]', at: '[index]', path: '[location]' } },
  '[before] and [closest]': {
    rows: '[css: li]',
    fields: { under: '[before: h2]', box: '[closest: ul].id' },
  },
  '[table]': { rows: 'lists[table]', fields: plain },
  match: { fields: { port: { ...match, path: 'name' } } },
  'match as a level': { rows: ['calls', match], fields: { ship: '^ship', port: 'name' } },
  optional: {
    rows: ['calls', { path: 'tags', optional: true }],
    fields: { ship: '^ship', tag: '' },
  },
  compute: { fields: { ...plain, kg: { compute: '@.tons * 1000' } } },
  dateFormat: { fields: { day: { path: 'day', as: 'date', dateFormat: 'dmy' } } },
  distinct: { fields: plain, distinct: 'port' },
  totals: { fields: plain, totals: { n: '[count]', tons: '[sum: tons]' } },
  groupBy: { fields: plain, groupBy: 'port', totals: { tons: '[sum: tons]', ships: 'ship' } },
  '~NATURAL': { fields: plain, orderBy: 'ship ~NATURAL' },
};

async function dataOf(count) {
  const list = callsOf(count);
  const lists = Object.fromEntries(
    Object.keys(plain).map((name) => [name, list.map((call) => call[name])]),
  );
  const section = (i) => `<h2>${i}</h2><ul id="u${i}">${'<li>Rope</li>'.repeat(10)}</ul>`;
  const page = await parse(
    `<r>${Array.from({ length: count / 10 }, (_, i) => section(i)).join('')}</r>`,
  );
  return { records: { calls: list, ports: portsOf(count / 10), lists }, page };
}

const sizes = [await dataOf(10_000), await dataOf(100_000)];
for (const [name, { rows = 'calls', ...rest }] of Object.entries(ADDITIONS)) {
  const [few, many] = sizes.map(({ records, page }) => async () => {
    await run({ data: rows === '[css: li]' ? page : records, rows, ...rest });
  });
  const times = await race({ '10,000': few, '100,000': many }, { rounds: 9 });
  report(name, times);
  judge('times the cost for ten times the rows', times['100,000'] / times['10,000'], {
    atMost: 15,
  });
}
