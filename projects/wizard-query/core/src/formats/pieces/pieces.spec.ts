import fc from 'fast-check';
import { parse, query } from 'wizard-query/core';
import { resolveLimits } from '../../limits';
import { Contradiction } from './cutter';
import { openPieces } from './piece-reader';

// Wherever a file is cut, its pieces have the items, warnings and errors of reading it whole.

const word = fc.constantFrom(
  'a',
  '',
  ' ',
  'É',
  '港',
  '😀',
  '"',
  ',',
  ';',
  '\t',
  '\n',
  '\r\n',
  '\\',
  '&',
  '<',
  '>',
  ']',
  '}',
  '12',
  '\ufeff',
);
const text = fc.array(word, { maxLength: 4 }).map((words) => words.join(''));
const records = (cell) => fc.array(cell, { minLength: 1, maxLength: 25 });
const lineEnd = fc.constantFrom('\n', '\r\n', '\r');
// The guesses come from these.
const usual = (write) => Array.from({ length: 40 }, (_, i) => write(i));

const jsonItem = fc.oneof(
  fc
    .record({
      id: fc.integer(),
      name: text,
      tags: fc.array(fc.record({ id: text }), { maxLength: 2 }),
    })
    .map((item) => JSON.stringify(item)),
  fc.constantFrom(
    'null',
    '7',
    '"x"',
    '[[1],[]]',
    '12345678901234567890',
    '0.12345678901234567',
    '{"a":1,}',
    '/* ], */ 1',
    '"a\tb"',
  ),
);
const jsonItems = records(jsonItem).map((items) => [
  ...usual((i) => `{"id":${i},"name":"Tern"}`),
  ...items,
]);
const xmlText = text.map((raw) =>
  raw.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('"', '&#34;'),
);
const xmlItem = fc.oneof(
  fc.tuple(xmlText, xmlText).map(([a, b]) => `<i k="${a}"><n>${b}</n> <i>in</i></i>`),
  text.map((raw) => `<i><![CDATA[${raw}</i>]]></i>`),
  fc.constantFrom(
    '<i/>',
    '<i k="/>"/>',
    '<!-- <i> -->',
    '<?pi </g>?>',
    '<other><i/></other>',
    '</g><g>',
    '<i>a <b>b</b> c</i>',
    '<i>R&D&nbsp;</i>',
    '<i><p:n/><q:n/></i>',
  ),
);
const csvRow = (delimiter) =>
  fc
    .array(text, { maxLength: 4 })
    .chain((cells) =>
      fc
        .boolean()
        .map((quotesAll) =>
          cells
            .map((cell) =>
              quotesAll || /[",;\t\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell,
            )
            .join(delimiter),
        ),
    );

const FILES = {
  json: fc
    .tuple(
      jsonItems,
      fc.constantFrom(',', ' ,\r\n '),
      fc.constantFrom('', ',"n":1', ',"items":[1]'),
    )
    .map(([items, comma, after]) => ({
      body: `{"about":{"items":[0]},"data":{"items":[${items.join(comma)}]${after}}}`,
      keys: ['data', 'items'],
    })),
  ndjson: fc
    .tuple(jsonItems, lineEnd)
    .map(([items, end]) => ({ body: items.join(end) + end, keys: [] })),
  xml: fc.tuple(records(xmlItem), lineEnd).map(([items, end]) => ({
    body: [
      '<?xml version="1.0"?>',
      '<!DOCTYPE r>',
      '<r xmlns:p="urn:p"',
      ' v="1"><g>',
      ...usual((i) => `<i k="${i}">Tern and Auk</i>`),
      ...items,
      '</g></r>',
      '',
    ].join(end),
    keys: ['g', 'i'],
  })),
  csv: fc.constantFrom(',', ';', '\t').chain((delimiter) =>
    fc
      .tuple(
        records(csvRow(delimiter)),
        lineEnd,
        fc.constantFrom([], ['# a comment'], ['Calls', '']),
      )
      .map(([rows, end, top]) => ({
        body: [
          ...top,
          ...[['id', 'name', 'tons'], ...usual((i) => [i, 'Tern and Auk', `${i}.5`])].map((row) =>
            row.join(delimiter),
          ),
          ...rows,
        ].join(end),
        keys: [],
        options: { csv: { delimiter, skip: top.length } },
      })),
  ),
};
const HEAD = 700;

async function inPieces(bytes, options, keys, sizes, pieceSize) {
  let at = 0;
  const next = async () =>
    at < bytes.length ? bytes.subarray(at, (at += sizes.next().value)) : undefined;
  const source = typeof bytes === 'string' ? bytes : { next, close: () => undefined };
  const reader = await openPieces(source, options, resolveLimits(), { keys }, [], {
    headSize: HEAD,
    pieceSize,
  });
  if (!reader) return undefined;
  const items = [];
  try {
    for (let tree; (tree = await reader.next());)
      items.push(...query(tree.data, `${keys.map((key) => `['${key}']`).join('')}[*]`));
    return { items, warnings: [...reader.warnings, ...reader.lastWarnings()].sort() };
  } catch (error) {
    return { items, error };
  }
}

it.each(Object.keys(FILES))('cuts %s anywhere', async (format) => {
  const outcomes = { same: 0, failed: 0, left: 0 };
  await fc.assert(
    fc.asyncProperty(
      FILES[format],
      fc.option(fc.tuple(fc.nat(), fc.constantFrom('"', '<', '}', ',', 'x', undefined)), {
        freq: 2,
      }),
      fc.constantFrom('utf8', 'utf8', 'utf16le', 'text'),
      fc.infiniteStream(fc.integer({ min: 1, max: 40 })),
      fc.integer({ min: 1, max: 90 }),
      async ({ body, keys, options }, damage, encoding, sizes, pieceSize) => {
        // Read whole, a fault is located in the text after a raw tab was mended.
        fc.pre(!damage || format === 'csv' || format === 'xml' || !body.includes('\t'));
        const characters = Array.from(body);
        // One character more, or the file ends there.
        if (damage)
          characters.splice(
            HEAD + 50 + (damage[0] % (characters.length - HEAD - 49)),
            damage[1] ? 0 : Infinity,
            damage[1] ?? '',
          );
        const written = characters.join('');
        const bytes = encoding === 'text' ? written : Buffer.from(`\ufeff${written}`, encoding);
        const given = { ...options, url: `a.${format}` };
        const [whole] = await Promise.allSettled([parse(bytes, given)]);
        const read = await inPieces(bytes, given, keys, sizes, pieceSize);
        if (!read || read.error instanceof Contradiction) {
          outcomes.left++;
        } else if (whole.status === 'rejected') {
          const { message, line, column } = whole.reason;
          expect([
            `a.${format}: ${read.error?.message}`,
            read.error?.line,
            read.error?.column,
          ]).toEqual([message, line, column]);
          expect(read.items.length).toBeGreaterThan(20);
          outcomes.failed++;
        } else {
          const items = query(whole.value.data, `${keys.map((key) => `['${key}']`).join('')}[*]`);
          expect(read).toEqual({ items, warnings: [...whole.value.warnings].sort() });
          outcomes.same++;
        }
      },
    ),
    { numRuns: 500 },
  );
  expect(outcomes.same).toBeGreaterThan(100);
  expect(outcomes.failed).toBeGreaterThan(10);
});

const alike = (count) => Array.from({ length: count }, (_, id) => ({ id }));
const nested = (depth) => `${'['.repeat(depth)}${']'.repeat(depth)}`;

it.each([
  ['within an item', JSON.stringify({ items: [...alike(200), { id: 0, parts: alike(200) }] })],
  ['in a later list', JSON.stringify({ items: alike(200), others: alike(200) })],
  ['in a text', JSON.stringify({ items: [...alike(200), { id: ',{', a: '],{' }, ...alike(99)] })],
  [
    'around an item that is too deep',
    JSON.stringify({ items: [...alike(2000), { id: 'deep' }, ...alike(2000)] }).replace(
      '"deep"',
      nested(1000),
    ),
  ],
])(
  'is not misled by what stands between the items of JSON, where it stands %s',
  async (_, body) => {
    const options = { url: 'a.json' };
    const [whole] = await Promise.allSettled([parse(body, options)]);
    for (const pieceSize of [50, 333, 9000]) {
      const { items, error } = await inPieces(body, options, ['items'], undefined, pieceSize);
      if (whole.status === 'rejected')
        expect(`a.json: ${error?.message}`).toBe(whole.reason.message);
      else expect([items, error]).toEqual([whole.value.data.items, undefined]);
    }
  },
);
