import { parse, query, run } from 'wizard-query/core';
import { useServers } from '../../../../spec-support/helpers';

const serve = useServers();
const call = (name, text, ...rest) =>
  query({ text }, `[${name}(${['@.text', ...rest].join()})][first]`);

it.each([
  ['-£5', -5],
  ['£-5', -5],
  ['US$ 1 234.5', 1234.5],
  ["CHF 1'000", 1000],
  ['1,23,456', 123456],
  ['.5', 0.5],
  ['No.5', 5],
  ['Price - £5', 5],
  ['12 m²', 12],
  ['5m', 5],
  ['1e3', 1000],
  ['(12)', 12],
  ['45%', 45],
  ['It is 5.', 5],
  ['0', 0],
])('number(%j) is %d', (text, number) => expect(call('number', text)).toBe(number));

it.each([
  '1,50',
  '0,500',
  '1,2345',
  '1.2.3',
  '1.234,5',
  '10-20',
  '1 2',
  '2026-06-20',
  '1.2k',
  '3 million',
  '1½',
  '10²',
  'A-1',
  'Free[1]',
  'n/a [note 2]',
  '5-',
  '($5.00)',
  '12345678901234567890',
  '１２',
  '',
])('number(%j) is nothing', (text) => expect(call('number', text)).toBeUndefined());

it.each([
  ['1,50', 1.5],
  ['1 234,5', 1234.5],
  ['1.234', 1234],
  ['5,- €', 5],
  ['1.5', undefined],
])("number(%j, ',') is %s", (text, number) => expect(call('number', text, "','")).toBe(number));

it.each([
  ['2026-06-20T08:00:00.1239+05:30', '2026-06-20T02:30:00.123Z'],
  ['2026-06-20 08:00:00 UTC', '2026-06-20T08:00:00.000Z'],
  ['20260620T080000Z', '2026-06-20T08:00:00.000Z'],
  ['2026-06', '2026-06-01T00:00:00.000Z'],
  ['0099-12-31T24:00', '0100-01-01T00:00:00.000Z'],
  ['Saturday, 20 June 2026 8:00 JST', '2026-06-19T23:00:00.000Z'],
  ['Sat,  20 Jun 2026 08:00:00 GMT+0200 (CEST)', '2026-06-20T06:00:00.000Z'],
  ['1 Jan 99 00:00 AEDT', '1998-12-31T13:00:00.000Z'],
  ['20 Jun 2026', '2026-06-20T00:00:00.000Z'],
  ...[
    '2026-02-30',
    '2026-13-01',
    '2026-06-20T25:00',
    '20 Jun 2026 08:00 IST',
    '20 Jun 2026 08:00 PM',
    '20 Foo 2026',
    '2026',
    1750000000,
    'soon',
  ].map((text) => [text, undefined]),
])('date(%j) is %s', (text, instant) => expect(call('date', text)).toBe(instant));

it.each([
  ['<!-- {"a":1} -->', { a: 1 }],
  ['/*<![CDATA[*/ {"a":"b\nc", /* d */} /*]]>*/', { a: 'b\nc' }],
  ['{"id":12345678901234567890,"s":"-->"}', { id: '12345678901234567890', s: '-->' }],
  ['{a:1}', undefined],
])('json(%j)', (text, value) => expect(call('json', text)).toEqual(value));

it('url() takes the base that a join would', async () => {
  const url = 'http://example.test/a/b';
  const page = await parse(
    '<!doctype html><base href="/c/"><a href="d"></a><a href="#e"></a><a href=""></a>',
    { url },
  );
  expect(query(page, '..a[url(@.href)]')).toEqual(['http://example.test/c/d', `${url}#e`]);
  expect(query(await parse('<r><e xml:base="x/" h="y"/></r>', { url }), 'e.h[url(@)]')).toBe(
    'http://example.test/a/x/y',
  );
  expect(query(await parse('["y"]', { url }), '[url(@)]')).toEqual(['http://example.test/a/y']);
  expect(query(['y', url], '[url(@)]')).toEqual([url]);
});

it('lookup() finds the first item by ==, for one value or each of a list', () => {
  const data = {
    all: [
      { k: { id: '7' }, n: 'a' },
      { k: { id: 7 }, n: 'b' },
      { k: { id: 'x' }, n: 'c' },
      { n: 'd' },
    ],
    ids: [7, 'x', 'y', null],
  };
  expect(query(data, "ids[lookup($.all, 'k.id', @).n]")).toEqual(['a', 'c']);
  expect(query(data, "[lookup($.all, 'k.id', @.ids).n]")).toEqual(['a', 'c']);
  const many = Array.from({ length: 20_000 }, (_, id) => ({ id }));
  expect(query({ many }, "many[lookup($.many, 'id', @.id)][count]")).toBe(20_000);
  expect(() => query({ many }, 'many[$.many.find(m => m.id == @.id)]')).toThrow('lookup()');
});

it("yields to the user's function of the same name", () => {
  expect(query(['1'], '[number(@)]', { functions: { number: () => 'mine' } })).toEqual(['mine']);
});

it.each([
  ['p[number(@)]', '"n/a" could not be read as a number'],
  ['de[number(@)]', 'decimal mark may be ","'],
  ['p[date(@)]', '"£5" could not be read as a date'],
  ['p[sum]', 'could use none of its values, such as "£5"'],
  ['p[order-by: parseFloat(@)]', 'could use none'],
  ['o[order-by: @]', 'could use none'],
  ['blank[number(@)]', undefined],
  ['blank[sum]', undefined],
  ['p[order-by: @]', undefined],
])('in a query, %s warns once: %s', async (path, warning) => {
  const page = { p: ['£5', 'n/a', 'tba'], de: ['1,50'], blank: [' ', null], o: [{}, {}] };
  const { origin } = await serve({ '/list': ['a', 'b'], '/a': page, '/b': page });
  const { warnings } = await run({ in: `${origin}/list`, join: { '': { in: '', path } } });
  expect(warnings).toEqual(warning ? [expect.stringContaining(warning)] : []);
});
