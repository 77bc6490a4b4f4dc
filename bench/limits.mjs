import { execFileSync } from 'node:child_process';
import { gzipSync } from 'node:zlib';
import { dump } from 'js-yaml';
import { parse, query } from 'wizard-query/core';
import { records, recordsAsXml } from './data.mjs';
import { judge, race, report, timed } from './measure.mjs';

const HEAP_MB = 128;
const levels = [...Array(12).keys()];
const parsing = (input, format) => () => parse(input, { format });
const querying = (path) => () => query({ list: [...Array(2000).keys()] }, path);

/** Each gives the work that has to be refused, so that making its input is not timed. */
const EXCESSES = {
  '1 GB of gzip': () =>
    parsing(Buffer.concat(Array(100).fill(gzipSync(Buffer.alloc(10_000_000)))), 'text'),
  'deep JSON': () => parsing('['.repeat(10_000_000), 'json'),
  'deep XML': () => parsing('<a>'.repeat(3_000_000), 'xml'),
  'deep HTML': () => parsing('<div>'.repeat(2_000_000), 'html'),
  'deep YAML': () => parsing('['.repeat(10_000_000), 'yaml'),
  'DTD entities': () =>
    parsing(
      `<!DOCTYPE r [<!ENTITY e0 "ha">${levels.map((n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(9)}">`).join('')}]><r>&e12;</r>`,
      'xml',
    ),
  'YAML aliases': () =>
    parsing(
      `e0: &e0 ha\n${levels.map((n) => `e${n + 1}: &e${n + 1} [${`*e${n},`.repeat(9)}]`).join('\n')}`,
      'yaml',
    ),
  'a deep path': () => querying(`[${'('.repeat(60_000)}]`),
  'a huge text': () => querying("['x'.repeat(1e9)]"),
  'a doubling list': () => querying('[@.list.reduce(a => a.concat(a), [1])]'),
  'nested callbacks': () =>
    querying('[@.list.some(a => @.list.some(b => @.list.some(c => false)))]'),
};

const table = (count, line) => records(count).map(line).join('\n');
const WRITERS = {
  json: (count) => JSON.stringify(records(count)),
  ndjson: (count) => table(count, (record) => JSON.stringify(record)),
  xml: recordsAsXml,
  'xml to repair': (count) => recordsAsXml(count).replaceAll('&amp;', '&'),
  html: (count) => `<table>${table(count, ({ name, age }) => `<tr><td><b>${name}</b><td>${age}`)}`,
  yaml: (count) => dump(records(count)),
  csv: (count) =>
    `id,name,city\n${table(count, ({ id, name, address }) => `${id},"${name}",${address.city}`)}`,
};

if (process.argv[2]) {
  const work = EXCESSES[process.argv[2]]();
  let code;
  const took = await timed(
    async () =>
      (code = await Promise.resolve()
        .then(work)
        .catch((error) => error.code)),
  );
  if (code !== 'limit') throw new Error(`${process.argv[2]} was not refused with a limit error.`);
  console.log(took);
} else {
  const refuse = (name) =>
    Number(
      execFileSync(process.execPath, [`--max-old-space-size=${HEAP_MB}`, process.argv[1], name]),
    );
  report(
    `Time to refuse, in a heap of ${HEAP_MB} MB`,
    Object.fromEntries(Object.keys(EXCESSES).map((name) => [name, refuse(name)])),
  );

  const growth = {};
  for (const [name, write] of Object.entries(WRITERS)) {
    const [small, large] = [10_000, 100_000].map((count) =>
      parsing(Buffer.from(write(count)), name.split(' ')[0]),
    );
    const times = await race({ small, large }, { rounds: 3, comparable: ({ format }) => format });
    growth[name] = times.large / times.small;
  }
  report('Reading 100,000 records against 10,000', growth, 'times the cost');
  judge('the steepest (quadratic is 100)', Math.max(...Object.values(growth)), { atMost: 15 });
}
