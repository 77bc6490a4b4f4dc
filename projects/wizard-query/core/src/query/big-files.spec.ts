import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { createCache, parse, run, stream } from 'wizard-query/core';
import { rejectionOf, useServers } from '../../../spec-support/helpers';
import { send, until } from '../../../spec-support/test-server';

jest.setTimeout(30_000);
const serve = useServers();

const COUNT = 9000;
const NOTE = 'calm '.repeat(200);
const lines = (write) => Array.from({ length: COUNT }, (_, i) => write(i));
const json = (id) => JSON.stringify({ id, tons: id % 100, note: NOTE });
const CSV = `id,tons,note\n${lines((id) => `${id},${id % 100},${NOTE}`).join('\n')}\n`;
const JSON_LIST = `{"fleet":"Sound","calls":[\n${lines(json).join(',\n')}\n]}`;
const FILES = {
  'a.csv': [CSV, '[*]'],
  'a.ndjson': [lines(json).join('\n'), '[*]'],
  'a.json': [JSON_LIST, 'calls'],
  'a.xml': [
    `<calls>${lines((id) => `<call id="${id}"><tons>${id % 100}</tons><note>${NOTE}</note></call>`).join('\n')}</calls>`,
    'calls.call',
  ],
};
const fields = { id: { path: 'id', as: 'number' }, tons: { path: 'tons', as: 'number' } };
const HEAVY = lines((id) => ({ id, tons: id % 100 })).filter(({ tons }) => tons > 97);
const heavy = { rows: '[*]', fields, where: '@.tons > 97' };

/** A transport whose answer comes in chunks, as they are asked for. */
function dripping(body, { size = 65_536, headers = {}, onChunk = (at): unknown => at } = {}) {
  const bytes = Buffer.from(body);
  const state = { sent: 0, isClosed: false, requests: 0 };
  async function* chunks() {
    try {
      for (let at = 0; at < bytes.length; at += size) {
        await onChunk(at);
        state.sent = Math.min(at + size, bytes.length);
        yield bytes.subarray(at, at + size);
      }
    } finally {
      state.isClosed = true;
    }
  }
  const transport = async () => {
    state.requests++;
    return {
      status: 200,
      headers: { 'content-length': String(bytes.length), ...headers },
      body: chunks(),
    };
  };
  return { state, options: { transport, baseUrl: 'http://localhost/' } };
}

async function readAll(rows) {
  const given = [];
  try {
    for await (const row of rows) given.push(row);
    return { given };
  } catch (error) {
    return { given, error };
  }
}

describe.each(Object.entries(FILES))('%s', (name, [body, rows]) => {
  it('gives its rows over HTTP, through gzip, behind a link, and from bytes', async () => {
    const server = await serve({ [`/${name}`]: body, [`/${name}.gz`]: gzipSync(body) });
    const options = { baseUrl: server.origin };
    const results = [
      await run({ ...heavy, in: name, rows }, options),
      await run({ ...heavy, in: `${name}.gz`, rows }, options),
      await run({ ...heavy, data: [name], rows: ['[*]', `-> ${rows}`] }, options),
      await run(
        { ...heavy, in: name, rows },
        { ...options, transport: async () => ({ status: 200, body: Buffer.from(body) }) },
      ),
    ];
    for (const { value, warnings } of results) expect([value, warnings]).toEqual([HEAVY, []]);
    expect(results[0].documents).toMatchObject([{ size: body.length, format: name.slice(2) }]);
    expect(server.requests).toHaveLength(3);
  });

  it('ends the download at the limit', async () => {
    const { state, options } = dripping(body);
    const { value } = await run({ ...heavy, in: name, rows, limit: 2 }, options);
    await until(() => state.isClosed);
    expect([value, state.sent < 1.5e6]).toEqual([HEAVY.slice(0, 2), true]);
  });
});

it('ends the download of a nested table at its limit', async () => {
  const { state, options } = dripping(CSV);
  const query = {
    data: ['a.csv', 2],
    rows: '[*]',
    fields: { top: { link: "[@ == 2 ? '' : @]", ...heavy, limit: 1 } },
  };
  const rows = stream(query, options)[Symbol.asyncIterator]();
  expect((await rows.next()).value).toEqual({ top: [HEAVY[0]] });
  await until(() => state.isClosed);
  await rows.return();
});

it('pauses with its reader, beyond the timeout, and ends when the loop is left', async () => {
  const { state, options } = dripping(CSV);
  for await (const { id } of stream(
    { in: 'a.csv', rows: '[*]', fields },
    { ...options, timeout: 400 },
  )) {
    if (id === 0) await new Promise((resolve) => setTimeout(resolve, 600));
    if (id === 0) expect(state.sent).toBeLessThan(1.5e6);
    if (id === 3000) break;
  }
  await until(() => state.isClosed);
  expect(state.sent).toBeLessThan(5e6);
});

it('unpacks gzip no further than it is read', async () => {
  const { state, options } = dripping(gzipSync(CSV, { level: 0 }));
  const rows = stream({ in: 'a.csv.gz', rows: '[*]', fields }, options)[Symbol.asyncIterator]();
  for (let i = 0; i < 2000; i++) await rows.next();
  await new Promise((resolve) => setTimeout(resolve, 200));
  expect(state.sent).toBeLessThan(4e6);
  await rows.return();
});

it('closes the connection on an abort', async () => {
  const server = await serve({ '/a.csv': (response) => response.writeHead(200).write(CSV) });
  const controller = new AbortController();
  const rows = stream({ in: `${server.origin}/a.csv`, rows: '[*]' }, { signal: controller.signal });
  await rows[Symbol.asyncIterator]().next();
  controller.abort();
  await until(() => server.load.abandoned === 1);
});

it('gives each MB its own timeout', async () => {
  const wait = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  const slow = dripping(CSV, { size: 1_100_000, onChunk: () => wait(200) });
  expect((await run({ ...heavy, in: 'a.csv' }, { ...slow.options, timeout: 1000 })).value).toEqual(
    HEAVY,
  );
  const stuck = dripping(CSV, { onChunk: (at) => at > 5e6 && wait(1500) });
  expect(
    (await rejectionOf(run({ ...heavy, in: 'a.csv' }, { ...stuck.options, timeout: 500 }))).code,
  ).toBe('timeout');
});

it('takes a stream of Node for a small file, and for an error', async () => {
  const answering = (status) => ({
    transport: async () => ({ status, body: Readable.from(['{"message":', '"No"}']) }),
  });
  expect((await run({ in: 'http://localhost/a', path: 'message' }, answering(200))).value).toBe(
    'No',
  );
  expect((await rejectionOf(run({ in: 'http://localhost/a' }, answering(400)))).message).toContain(
    '"No"',
  );
});

describe.each([
  [
    'a byte that is not UTF-8',
    'a.csv',
    Buffer.from(`${CSV}9000,99,caf\xe9\n`, 'latin1'),
    '[*]',
    'encoding',
  ],
  [
    'a stray quote',
    'a.tsv',
    `${CSV.replaceAll(',', '\t')}9000\t99\t"Big" day\n`,
    '[*]',
    'stray quote',
  ],
  [
    'a second list',
    'a.json',
    `${JSON_LIST.slice(0, -1)},"calls":[{"id":1,"tons":99}]}`,
    'calls',
    'twice',
  ],
])('where %s contradicts the start', (_, name, body, rows, words) => {
  it('is read again by run, and fails a stream that has given rows', async () => {
    const { state, options } = dripping(body);
    const query = { ...heavy, in: name, rows };
    const { value, warnings, documents } = await run(query, options);
    expect([state.requests, documents.length]).toEqual([2, 1]);
    const whole = await run(query, { ...options, trace: true });
    expect([value, warnings]).toEqual([whole.value, whole.warnings]);
    const { given, error } = await readAll(stream(query, options));
    expect([given[0], error.message]).toEqual([HEAVY[0], expect.stringContaining(words)]);
    const linked = { ...heavy, data: [name], rows: ['[*]', `-> ${rows}`] };
    expect((await run(linked, options)).value).toEqual(whole.value);
    expect(await readAll(stream({ ...linked, onError: 'skip' }, options))).toEqual({
      given: whole.value,
    });
    expect(await readAll(stream({ ...query, orderBy: 'id' }, options))).toEqual({
      given: whole.value,
    });
  });
});

it('never takes a broken connection for the end', async () => {
  const breaking = (response, attempt, request) =>
    attempt % 2 === 0
      ? send(CSV)(response, attempt, request)
      : response
          .writeHead(200)
          .write(CSV.slice(0, CSV.indexOf('\n8900,') + 1), () =>
            setTimeout(() => response.destroy(), 300),
          );
  const server = await serve({ '/a.csv': breaking });
  const query = { ...heavy, in: `${server.origin}/a.csv` };
  expect((await run(query)).value).toEqual(HEAVY);
  expect((await readAll(stream(query))).error).toMatchObject({ code: 'network' });
  const { options } = dripping(gzipSync(CSV, { level: 0 }).subarray(0, -9000));
  expect((await rejectionOf(run({ ...heavy, in: 'a.csv.gz' }, options))).message).toContain(
    'cut off',
  );
});

it('gives the rows before a fault, and none of a file that is skipped', async () => {
  const body = JSON_LIST.replace('{"id":8000,', '{"id":8000;');
  const { options } = dripping(body);
  const { given, error } = await readAll(stream({ in: 'a.json', rows: 'calls.id' }, options));
  const whole = await rejectionOf(parse(body, { url: 'http://localhost/a.json' }));
  expect([given.length, error.message, error.line]).toEqual([8000, whole.message, 8002]);
  const skipped = await run({ data: ['a.json'], rows: '-> calls.id', onError: 'skip' }, options);
  expect([skipped.value, skipped.errors.length]).toEqual([[], 1]);
});

it.each([
  { rows: 'calls', fields: { id: 'id', fleet: '^fleet' }, where: '@.id > 8997' },
  { rows: 'calls[@.id > $.calls.length - 3].id' },
  { rows: 'calls', fields: { at: '[index]' }, where: '@.at > 8997' },
  { rows: 'calls[-2:].id' },
  {
    rows: 'calls',
    fields: { next: { records: 'calls', match: { id: '[8999 - @.id]' }, path: 'id' } },
    limit: 2,
  },
  { rows: 'calls[@.id < 0]' },
  { rows: 'calls', fields: { tons: 'tonz' }, limit: 1 },
  {
    rows: 'calls',
    fields,
    groupBy: 'tons',
    totals: { sum: '[sum: id]' },
    orderBy: 'sum ~DESC',
    limit: 3,
  },
])('answers %j as it does on the whole file', async (table) => {
  const { options } = dripping(JSON_LIST);
  const [{ value, warnings }, whole] = [
    await run({ in: 'a.json', ...table }, options),
    await run({ in: 'a.json', ...table }, { ...options, trace: true }),
  ];
  expect([value, warnings]).toEqual([whole.value, whole.warnings]);
});

it.each([
  ['status.error', '{"status":{"error":"disk full"}}', 1],
  ['status.error', '{}', COUNT],
  ['status.eror', '{"status":{"error":"disk full"}}', 0],
  ['late', '{"later":1}', 0],
])('takes %s for a key or a phrase by all items, the last being %s', async (rows, last, count) => {
  const { options } = dripping(
    `[${lines(() => JSON.stringify({ status: `No error. ${NOTE}` }))},${last}]`,
  );
  const [{ value, warnings }, whole] = [
    await run({ in: 'a.json', rows }, options),
    await run({ in: 'a.json', rows }, { ...options, trace: true }),
  ];
  expect([value, warnings, value.length]).toEqual([whole.value, whole.warnings, count]);
});

const xmlOf = (write) => `<r>${lines(write).join('')}</r>`;
const jsonOf = (more) =>
  JSON.stringify({ fleet: 'a', calls: lines((id) => ({ id, ...more(id), note: NOTE })) });
const skipping = (path, name = 'a.csv') => ({
  data: [name],
  rows: ['[*]', { link: '', path, onError: 'skip' }],
});

it.each([
  [
    'a piece of XML with a lone item',
    `<r>${lines((id) => `<i id="${id}"><n>${NOTE.repeat(200)}</n></i>`)
      .slice(0, 45)
      .join('')}</r>`,
    { in: 'a', rows: 'i[[@.id, 1]]' },
    45,
  ],
  [
    'an attribute whose key a later child takes',
    xmlOf((id) => `<i id="a${id}"><n>${NOTE}</n><id>${id}</id></i>`),
    { in: 'a', rows: 'i.id' },
    COUNT,
  ],
  [
    'the document of an absent item',
    jsonOf(() => ({})),
    {
      in: 'a',
      rows: ['calls', { link: 'url', path: '[*]', optional: true }],
      fields: { id: '^id', fleet: { compute: '$.fleet' } },
    },
    COUNT,
  ],
  [
    "the document in a match's key",
    jsonOf((id) => ({ stops: [{ fleet: 'a', id }] })),
    {
      in: 'a',
      rows: ['calls', 'stops'],
      fields: { id: { records: '^stops', match: { '[$.fleet]': 'fleet' }, path: 'id' } },
    },
    COUNT,
  ],
  [
    'a phrase in a file that may be skipped',
    JSON.stringify(lines((id) => (id % 1000 ? NOTE : 'An error.'))),
    skipping('[*].error', 'a.json'),
    9,
  ],
  [
    'the warnings of a file that is read again',
    Buffer.from(`${CSV.replace('\n', '\n1\n')}\xe9,1,2\n7\n`, 'latin1'),
    skipping('[@.tons == 1]'),
    91,
  ],
  ['those of one that is skipped', `${CSV.replace('\n', '\n1\n')}"x"y,1,2\n`, skipping('[*]'), 0],
])('agrees with reading whole on %s', async (_, body, query, count) => {
  const { options } = dripping(body);
  const [{ value, warnings }, whole] = [
    await run(query, options),
    await run(query, { ...options, trace: true }),
  ];
  expect([value, warnings, value.length]).toEqual([whole.value, whole.warnings, count]);
});

it('stores a file only once all of it could be read', async () => {
  const store = new Map();
  const read = (body, limit?) =>
    run(
      { in: 'a.json', rows: 'calls.id', limit },
      { ...dripping(body).options, cache: createCache({ store }) },
    );
  await rejectionOf(read(JSON_LIST.slice(0, -9)));
  await read(JSON_LIST.slice(0, -9), 1);
  expect(store.size).toBe(0);
  await read(JSON_LIST);
  expect(store.size).toBe(1);
});

it('asks again for a linked file that waited long for its turn', async () => {
  const { state, options } = dripping(CSV);
  const given = [];
  for await (const row of stream({ ...heavy, data: ['a.csv', 'b.csv'], rows: '-> [*]' }, options))
    if (given.push(row) === 1) await new Promise((resolve) => setTimeout(resolve, 5300));
  expect([given, state.requests]).toEqual([[...HEAVY, ...HEAVY], 3]);
});

it('counts the whole file towards limits.bytes', async () => {
  const limits = { bytes: 8_500_000 };
  for (const [body, headers] of [
    [CSV, {}],
    [CSV, { 'content-length': undefined }],
    [gzipSync(CSV), {}],
  ]) {
    const { options } = dripping(body, { headers });
    expect(
      (await rejectionOf(run({ ...heavy, in: 'a.csv' }, { ...options, limits }))).message,
    ).toContain('limits.bytes');
  }
});

it.each([
  [64e6, 1],
  [4e6, 3],
])('is kept by a cache of %i bytes only if it fits', async (maxBytes, requests) => {
  const { state, options } = dripping(CSV);
  const cached = { ...options, cache: createCache({ maxBytes }) };
  const query = { ...heavy, in: 'a.csv' };
  const results = [
    ...(await Promise.all([run(query, cached), run(query, cached)])),
    await run(query, cached),
  ];
  expect([results.map(({ value }) => value), state.requests]).toEqual([
    [HEAVY, HEAVY, HEAVY],
    requests,
  ]);
});

it('gives all of a file to each of several links to it', async () => {
  const { state, options } = dripping(CSV);
  const { value } = await run(
    { ...heavy, data: ['a.csv', 'a.csv', 'a.csv'], rows: '-> [*]' },
    options,
  );
  expect([value, state.requests]).toEqual([[...HEAVY, ...HEAVY, ...HEAVY], 2]);
});
