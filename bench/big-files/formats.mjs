// One table in four formats, and for each what one would write by hand. One row in ten is kept.
const LEAST = 900;
const PORTS = ['North Pier', 'Zeebrugge', 'Faro, south', 'Dover'];

const recordOf = (i) => ({
  id: i,
  ship: `Vessel number ${(i * 7919) % 100_000}`,
  port: PORTS[i % PORTS.length],
  day: `2026-0${(i % 9) + 1}-1${i % 10}`,
  tons: ((i * 37) % 10_000) / 10,
  flag: i % 3 ? 'NO' : 'DK',
  note: 'Arrived on time and left with the evening tide',
});
const KEYS = Object.keys(recordOf(0));

async function* textsAt(url) {
  const decoder = new TextDecoder();
  for await (const chunk of (await fetch(url)).body) yield decoder.decode(chunk, { stream: true });
}

function keeping(rows) {
  return (ship, written) => {
    const tons = Number(written);
    if (tons > LEAST) rows.push({ ship, tons });
  };
}

const jq = (filter) => ['jq', '-c', `${filter} | select(.tons > ${LEAST}) | {ship, tons}`];

export const FORMATS = {
  csv: {
    start: `${KEYS}\n`,
    write: (i) =>
      Object.values(recordOf(i))
        .map((cell) => (/,/.test(cell) ? `"${cell}"` : cell))
        .join(),
    between: '\n',
    end: '\n',
    rows: '[*]',
    command: [
      'mlr',
      '--icsv',
      '--ojsonl',
      'filter',
      `$tons > ${LEAST}`,
      'then',
      'cut',
      '-f',
      'ship,tons',
    ],
    peer: 'uDSV',
    async byHand() {
      const { inferSchema, initParser } = await import('udsv');
      return async (url) => {
        const rows = [];
        const keep = keeping(rows);
        const [ship, tons] = ['ship', 'tons'].map((key) => KEYS.indexOf(key));
        let parser;
        for await (const text of textsAt(url)) {
          parser ??= initParser(inferSchema(text));
          parser.chunk(text, parser.stringArrs, (cells) => keep(cells[ship], cells[tons]));
        }
        parser.end();
        return rows;
      };
    },
  },
  ndjson: {
    start: '',
    write: (i) => JSON.stringify(recordOf(i)),
    between: '\n',
    end: '\n',
    rows: '[*]',
    command: jq('.'),
    peer: 'lines and JSON.parse',
    byHand: () => async (url) => {
      const rows = [];
      const keep = keeping(rows);
      let rest = '';
      for await (const text of textsAt(url)) {
        const lines = (rest + text).split('\n');
        rest = lines.pop();
        for (const line of lines) {
          const { ship, tons } = JSON.parse(line);
          keep(ship, tons);
        }
      }
      return rows;
    },
  },
  json: {
    start: '{"fleet":"Sound","calls":[',
    write: (i) => JSON.stringify(recordOf(i)),
    between: ',',
    end: ']}',
    rows: 'calls',
    command: jq('.calls[]'),
    peer: 'response.json()',
    byHand: () => async (url) => {
      const rows = [];
      const keep = keeping(rows);
      for (const { ship, tons } of (await (await fetch(url)).json()).calls) keep(ship, tons);
      return rows;
    },
  },
  xml: {
    start: '<?xml version="1.0"?>\n<calls>\n',
    write(i) {
      const { id, ...others } = recordOf(i);
      const children = Object.entries(others).map(([key, value]) => `<${key}>${value}</${key}>`);
      return `<call id="${id}">${children.join('')}</call>`;
    },
    between: '\n',
    end: '\n</calls>\n',
    rows: 'call',
    peer: 'saxes',
    async byHand() {
      const { SaxesParser } = await import('saxes');
      return async (url) => {
        const [rows, parser] = [[], new SaxesParser()];
        const keep = keeping(rows);
        let [last, ship, tons] = [];
        parser.on('text', (text) => (last = text));
        parser.on('closetag', ({ name }) => {
          if (name === 'ship') ship = last;
          else if (name === 'tons') tons = last;
          else if (name === 'call') keep(ship, tons);
        });
        for await (const text of textsAt(url)) parser.write(text);
        parser.close();
        return rows;
      };
    },
  },
};

const VARIANTS = {
  'wizard-query': {},
  'limit: 10': { limit: 10 },
  totals: { totals: { count: '[count]', tons: '[sum: tons]' } },
  'the largest 10': { where: undefined, orderBy: 'tons ~DESC', limit: 10 },
};

/** The records of a file of about so many bytes, without its start and end. */
export function recordsOf(format, bytes) {
  const { write, between } = FORMATS[format];
  const records = [];
  for (let size = 0; size < bytes; size += records.at(-1).length)
    records.push(write(records.length));
  return records.join(between);
}

export function queryOf(format, variant) {
  const fields = { ship: { path: 'ship', as: 'text' }, tons: { path: 'tons', as: 'number' } };
  const { rows } = FORMATS[format];
  return { format, rows, fields, where: `@.tons > ${LEAST}`, ...VARIANTS[variant] };
}

/** A contender by its name, as a function from a URL to rows. */
export async function readingsOf(format, name) {
  if (!VARIANTS[name]) return FORMATS[format].byHand();
  const { run } = await import('wizard-query/core');
  const query = queryOf(format, name);
  return async (url) => (await run({ ...query, in: url }, { limits: { bytes: 1e9 } })).value;
}
