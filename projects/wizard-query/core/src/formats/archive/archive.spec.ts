import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32, deflateRawSync } from 'node:zlib';
import { createCache, parse, run } from 'wizard-query/core';
import { rejectionOf, useServers } from '../../../../spec-support/helpers';
import { redirect } from '../../../../spec-support/test-server';

// The files hold our own data, as LibreOffice, openpyxl, XlsxWriter and Info-ZIP wrote it.
const file = (name) => readFileSync(join(__dirname, '../../../../spec-support/files', name));
const serve = useServers();

/** A zip file. `size` makes its directory lie. */
function zipOf(files, size?) {
  const [parts, entries] = [[], []];
  const numbers = (...longs) => Buffer.from(Uint32Array.from(longs).buffer);
  for (const [written, content] of files) {
    const [name, bytes] = [Buffer.from(written), Buffer.from(content)];
    const packed = deflateRawSync(bytes);
    const facts = numbers(8, crc32(bytes), packed.length, size ?? bytes.length, name.length);
    const common = Buffer.concat([
      numbers(20),
      facts.subarray(0, 2),
      numbers(0),
      facts.subarray(4),
    ]);
    const offset = Buffer.concat(parts).length;
    entries.push(
      numbers(0x02014b50),
      Buffer.alloc(2),
      common,
      Buffer.alloc(10),
      numbers(offset),
      name,
    );
    parts.push(numbers(0x04034b50), common, name, packed);
  }
  const [body, directory] = [parts, entries].map((list) => Buffer.concat(list));
  const end = numbers(0x06054b50, 0, files.length * 0x10001, directory.length, body.length);
  return Buffer.concat([body, directory, end, Buffer.alloc(2)]);
}

const STOPS = {
  rows: '[*]',
  fields: { stop: { in: 'stops.txt', match: { stop_id: 'stop_id' }, path: 'stop_name' } },
};

describe('zip', () => {
  it.each(['feed.zip', 'feed64.zip'])('reads the files of %s with one request', async (name) => {
    const server = await serve({ '/get?id=3': file(name) });
    const { value, warnings } = await run(
      { in: '/get!/stop_times.txt?id=3', ...STOPS },
      { baseUrl: server.origin, limits: { cache: 0 } },
    );
    expect([value, warnings]).toEqual([[{ stop: 'Évora' }, { stop: 'Pier' }], []]);
    expect(server.urls()).toEqual(['/get?id=3']);
  });

  it('lists files with links that lead to them, after a redirect too', async () => {
    const server = await serve({ '/new': redirect('/f.zip?v=2'), '/f.zip?v=2': file('feed.zip') });
    const { value } = await run(
      {
        in: '/new',
        rows: '[*]',
        fields: { name: 'name', size: 'size', content: 'url -> ', at: 'url -> [source]' },
        orderBy: 'name',
      },
      { baseUrl: server.origin },
    );
    expect(value[0]).toEqual({
      name: 'données/港 #1.csv',
      size: 8,
      content: [{ n: 'x', v: '1' }],
      at: `${server.origin}/f.zip!/donn%C3%A9es/%E6%B8%AF%20%231.csv?v=2`,
    });
    expect(value[1].content.Calls).toHaveLength(1);
    expect(value.at(-1)).toMatchObject({ name: 'transfers.txt', content: [] });
    expect(server.requests).toHaveLength(2);
  });

  it('reads an archive in an archive, and a name in code page 437', async () => {
    const inner = zipOf([[Buffer.from('gr\x81n.json', 'latin1'), '[7]']]);
    const server = await serve({
      '/a.zip': zipOf([
        ['b.zip', inner],
        ['__MACOSX/._b.zip', 'x'],
      ]),
    });
    const options = { baseUrl: server.origin };
    expect((await run({ in: '/a.zip!/b.zip!/grün.json' }, options)).value).toEqual([7]);
    expect((await run({ in: '/a.zip', path: 'name' }, options)).value).toEqual(['b.zip']);
  });

  it('asks as it is written where no archive stands before the mark', async () => {
    const server = await serve({ '/yahoo': 'hello', '/yahoo!/a.txt': 'x,y\n1,2', '/gone!/b': [1] });
    const options = { baseUrl: server.origin };
    expect((await run({ in: '/yahoo!/a.txt' }, options)).value).toBe('x,y\n1,2');
    expect((await run({ in: '/gone!/b' }, options)).value).toEqual([1]);
    server.requests.length = 0;
    await run({ in: '/gone!/b', method: 'POST' }, options);
    expect(server.urls()).toEqual(['/gone!/b']);
  });

  it('keeps the query string for a $ref', async () => {
    const server = await serve({
      '/get?id=3': zipOf([
        ['a.json', '{"a":{"$ref":"b.json#/v"}}'],
        ['b.json', '{"v":7}'],
      ]),
    });
    expect((await run({ in: `${server.origin}/get!/a.json?id=3`, deref: true })).value).toEqual({
      a: 7,
    });
  });

  it('keeps the query string in a cell that is read as a URL', async () => {
    const { origin } = await serve({ '/get?id=3': zipOf([['a.json', '["b.json#v","/c.json"]']]) });
    const fields = { url: { path: '', as: 'url' } };
    expect((await run({ in: `${origin}/get!/a.json?id=3`, rows: '[*]', fields })).value).toEqual([
      { url: `${origin}/get!/b.json?id=3#v` },
      { url: `${origin}/c.json` },
    ]);
  });

  it('shares an archive through a cache', async () => {
    const server = await serve({ '/f.zip': file('feed.zip') });
    const options = { baseUrl: server.origin, cache: createCache() };
    await run({ in: '/f.zip!/stop_times.txt', ...STOPS }, options);
    const { value } = await run({ in: '/f.zip!/stops.txt', rows: 'stop_id' }, options);
    expect([value, server.requests.length]).toEqual([['A', 'B'], 1]);
  });

  const big = 'a\n'.repeat(400_000);
  const flipped = zipOf([['a.csv', 'a,b\n1,2']]);
  flipped[36] ^= 1;
  it.each([
    ['a missing file', file('feed.zip'), 'stop.txt', 'not-found', 'Did you mean "stops.txt"'],
    ['a cut-off archive', file('feed.zip').subarray(0, -30), 'stops.txt', 'parse', 'cut off'],
    ['a damaged file', flipped, 'a.csv', 'parse', 'damaged'],
    ['an encrypted file', file('locked.zip'), 'stops.txt', 'parse', 'encrypted'],
    ['a file past the limit', zipOf([['a.csv', big + big]]), 'a.csv', 'limit', 'limits.bytes'],
    ['a file that hides its size', zipOf([['a.csv', big]], 10), 'a.csv', 'parse', 'damaged'],
    ['a page in its place', '<html>Sign in</html>', 'a.csv', 'http', 'is no zip file'],
  ])('refuses %s', async (_, body, name, code, words) => {
    const server = await serve({ '/f.zip': body });
    const running = run({ in: `${server.origin}/f.zip!/${name}` }, { limits: { bytes: 1e6 } });
    expect(await rejectionOf(running)).toMatchObject({
      code,
      message: expect.stringContaining(words),
    });
  });

  it('counts all that a run unpacks', async () => {
    const server = await serve({
      '/f.zip': zipOf([
        ['a.log', big],
        ['b.log', big],
      ]),
    });
    const running = run(
      { in: `${server.origin}/f.zip`, rows: 'url -> ' },
      { limits: { bytes: 1e6 } },
    );
    expect((await rejectionOf(running)).code).toBe('limit');
  });
});

describe('xlsx', () => {
  it.each(['libreoffice.xlsx', 'libreoffice-1904.xlsx'])('reads %s', async (name) => {
    const { data, format, warnings } = await parse(file(name));
    expect(format).toBe('xlsx');
    expect(data).toEqual({
      'Häfen 港': [
        { Region: 'North', Ship: 'Tern', Tons: 40, Day: '2026-03-05', Paid: true },
        { Region: 'North', Ship: 'Ærø & Co', Tons: 55.5, Day: '2026-03-06T07:10:00', Paid: false },
        { Region: 'South', Ship: 'Skua', Tons: 95.5, Day: null, Paid: null },
      ],
      Quarters: [
        { Port: 'North', '2025 Q1': 1, '2025 Q2': 2, '2026 Q1': 3, '2026 Q2': 4 },
        { Port: 'South', '2025 Q1': 5, '2025 Q2': 6, '2026 Q1': 7, '2026 Q2': 8 },
      ],
      Times: [
        { at: '07:10:00', took: '27:30:00', code: '007', share: 0.25 },
        { at: '00:00:00', took: null, code: 'a\nb', share: 1200 },
      ],
      Empty: [],
    });
    expect(warnings).toEqual([expect.stringContaining('"Häfen 港": Skipped 2 row(s)')]);
  });

  it('reads inline and rich texts', async () => {
    expect((await parse(file('inline.xlsx'))).data).toEqual({
      Calls: [{ ship: 'Évora', day: '2026-03-05', note: 'very late <today>' }],
    });
  });

  it('warns of a formula that was never worked out', async () => {
    const { warnings } = await parse(file('openpyxl.xlsx'), { csv: { skip: 2 } });
    expect(warnings).toContainEqual(expect.stringContaining('The formula in C6'));
  });

  it('takes csv.header and csv.skip', async () => {
    const { data } = await parse(file('inline.xlsx'), {
      csv: { skip: 1, header: ['a', 'b', 'c'] },
    });
    expect(data).toEqual({ Calls: [{ a: 'Évora', b: '2026-03-05', c: 'very late <today>' }] });
  });

  it('gives a query the warnings of the sheets that it reads', async () => {
    const server = await serve({ '/book': file('libreoffice.xlsx') });
    const warningsOf = async (rows) => (await run({ in: `${server.origin}/book`, rows })).warnings;
    expect(await warningsOf('Quarters')).toEqual([]);
    expect(await warningsOf('Häfen 港')).toHaveLength(1);
    expect(await warningsOf('*')).toHaveLength(1);
  });

  const container = Buffer.from([0xd0, 0xcf, 0x11, 0xe0]);
  it.each([
    [file('old.xls'), {}, '.xls'],
    [file('open.ods'), {}, '.ods'],
    [Buffer.concat([container, Buffer.from('EncryptedPackage', 'utf16le')]), {}, 'encrypted'],
    [file('inline.xlsx').subarray(0, 3000), {}, 'cut off'],
    [file('inline.xlsx'), { format: 'csv' }, 'leave "format" out'],
    ['<html>Sign in', { format: 'xlsx' }, 'Sign in'],
  ])('refuses what it cannot read, by name (%#)', async (body, options, words) => {
    expect((await rejectionOf(parse(body, options))).message).toContain(words);
  });
});
