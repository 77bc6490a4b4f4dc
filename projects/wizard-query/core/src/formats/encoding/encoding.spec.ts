import { existsSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { parse } from 'wizard-query/core';
import { rejectionOf } from '../../../../spec-support/helpers';
import { decode } from './decode';

const bytes = (...parts) =>
  Buffer.concat(
    parts.map((part) =>
      typeof part === 'string' ? Buffer.from(part, 'latin1') : Buffer.from(part),
    ),
  );
const declared = (encoding, letters) =>
  bytes(`<?xml version="1.0" encoding="${encoding}"?><t>`, letters, '</t>');
const utf16 = (text) => Buffer.from(text, 'utf16le');

it.each([
  ['a UTF-8 mark', Buffer.from('\ufeff<t>é</t>'), {}, 'é'],
  ['a mark in text', '\ufeff<t>é</t>', {}, 'é'],
  ['a UTF-16 mark', utf16('\ufeff<t>é</t>'), {}, 'é'],
  ['a big-endian mark', utf16('\ufeff<t>é</t>').swap16(), {}, 'é'],
  ['zero bytes', utf16('<?xml version="1.0" encoding="UTF-16"?><t>é</t>'), {}, 'é'],
  [
    'big-endian zero bytes',
    utf16('<t>é</t>').swap16(),
    { contentType: 'text/xml; charset=utf-16' },
    'é',
  ],
  ['a false UTF-16 declaration', declared('UTF-16', [0xc3, 0xa9]), {}, 'é'],
  ['Shift_JIS', declared('Shift_JIS', [0x93, 0xfa, 0x96, 0x7b]), {}, '日本'],
  ['KOI8-R', declared('koi8-r', [0xcd, 0xc9, 0xd2]), {}, 'мир'],
  ['windows-1252', declared('windows-1252', [0x80, 0x93, 0x94]), {}, '€“”'],
  [
    'the charset over the declaration',
    declared('koi8-r', [0xe9]),
    { contentType: 'text/xml; charset="ISO-8859-1"' },
    'é',
  ],
  [
    'the mark over the charset',
    Buffer.from('\ufeff<t>é</t>'),
    { contentType: 'text/xml; charset=koi8-r' },
    'é',
  ],
  [
    'the option over all',
    declared('utf-8', [0xcd]),
    { encoding: 'koi8-r', contentType: 'text/xml; charset=utf-8' },
    'м',
  ],
  ['gzip of gzip', gzipSync(gzipSync('<t>é</t>')), {}, 'é'],
  ['gzip', gzipSync('<t>é</t>'), { url: 'sitemap.xml.gz', contentType: 'application/gzip' }, 'é'],
])('decodes by %s', async (_, input, options, data) => {
  expect(await parse(input, options)).toMatchObject({ data, warnings: [] });
});

it("decodes by HTML's meta", async () => {
  const { data } = await parse(
    bytes(
      '<!doctype html><!-- <meta charset=utf-8> --><meta charset=koi8-r><title>',
      [0xcd],
      '</title>',
    ),
  );
  expect(data).toMatchObject({ head: { title: 'м' } });
});

it.each([
  ['Latin-1 that nothing declares', bytes('<t>caf', [0xe9, 0x80], '</t>'), 'café€', 'windows-1252'],
  ['Latin-1 declared as UTF-8', declared('utf-8', [0xe9]), 'é', 'windows-1252'],
  [
    'one damaged character in UTF-8',
    bytes('<t>', Buffer.from('мир вам'), [0xd0], '</t>'),
    'мир вам\ufffd',
    'not valid utf-8',
  ],
  ['an unknown declared encoding', declared('klingon', [0x41]), 'A', 'klingon'],
  ['UTF-8 declared as Latin-1', declared('iso-8859-1', [0xc3, 0xa9]), 'Ã©', 'looks like UTF-8'],
])('warns about %s', async (_, input, data, words) => {
  expect(await parse(input)).toMatchObject({ data, warnings: [expect.stringContaining(words)] });
});

it.each([
  ['cut-off gzip', gzipSync('<t>1</t>').subarray(0, 15), {}, 'parse', 'gzip'],
  ['a spreadsheet', bytes('PK\x03\x04....'), { url: 'a.csv' }, 'parse', 'binary'],
  ['UTF-32', bytes('\xff\xfe\0\0a\0\0\0'), {}, 'parse', 'UTF-32'],
  ['an unknown encoding option', bytes('a'), { encoding: 'klingon' }, 'invalid-query', 'klingon'],
  ['an option of the wrong type', 'a', { arrays: 'item' }, 'invalid-query', '"arrays"'],
  [
    'a gzip bomb',
    gzipSync(Buffer.alloc(5_000_000)),
    { limits: { bytes: 100_000 } },
    'limit',
    'limits.bytes',
  ],
])('refuses %s', async (_, input, options, code, words) => {
  expect(await rejectionOf(parse(input, options))).toMatchObject({
    code,
    message: expect.stringContaining(words),
  });
});

it.each([
  ['euc-kr', [0x8c, 0x63, 0xb9, 0xe6, 0xc6, 0x52, 0xa2, 0xe6], '똠방힣€'],
  ['gbk', [0xa2, 0xe3, 0x81, 0x30, 0x8a, 0x31], '€ä'],
  ['koi8-u', [0xae, 0xbe], 'ўЎ'],
  ['iso-8859-16', [0xba, 0xfe], 'șț'],
  ['shift_jis', [0x1a, 0x7f], '\x1a\x7f'],
])('reads %s as a browser does', async (encoding, letters, text) => {
  expect(await parse(bytes(letters), { encoding, format: 'text' })).toMatchObject({
    data: text,
    warnings: [],
  });
});

it.each(['koi8-r', 'shift_jis', 'iso-8859-2', 'gbk'])(
  'warns of UTF-8 that is declared as %s',
  async (encoding) => {
    const { warnings } = await parse(declared(encoding, Buffer.from('é')));
    expect(warnings).toEqual([expect.stringContaining('looks like UTF-8')]);
  },
);

const SUITE = `${process.env['REAL_FILES']}/html5lib-encoding`;

(existsSync(SUITE) ? it : it.skip)('finds the encoding of every html5lib case', async () => {
  const cases = ['tests1', 'tests2', 'test-yahoo-jp'].flatMap((name) =>
    readFileSync(`${SUITE}/${name}.dat`, 'latin1')
      .split(/^#data\n/m)
      .slice(1)
      .map((each) => each.split(/\n?#encoding\n/)),
  );
  const wrong = [];
  for (const [page, label] of cases) {
    // Bytes that each of the encodings reads differently.
    const probe = /utf-8/i.test(label) ? Buffer.from('é') : Buffer.from([0xb1, 0xa4]);
    const text = await decode(bytes(page, probe), { format: 'html' }, new Set());
    if (!text.endsWith(new TextDecoder(label.trim()).decode(probe))) wrong.push(page.slice(0, 200));
  }
  expect([cases.length, wrong]).toEqual([82, []]);
});
