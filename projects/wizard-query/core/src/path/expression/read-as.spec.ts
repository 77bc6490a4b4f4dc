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
  ['‑5.2', -5.2],
  ['-(5.00)', -5],
  ['Low: -5 °C', -5],
  ['Price - £5', 5],
  ['12 m²', 12],
  ['5m', 5],
  ['1e3', 1000],
  ['(12)', 12],
  ['45%', 45],
  ['It is 5.', 5],
  ['0', 0],
  ['S/.500', 500],
  ['mg/.5', 0.5],
  ['-12.50 Debit', -12.5],
  ['5 TUSD', 5],
  ['Size (42) M', 42],
  ...[
    '(5.00',
    '$(5',
    '($5)*',
    '(5.00)a',
    '（5.00）',
    '$ - 5.00',
    '\u200e−\u200e$5.00',
    '-\u200f5',
  ].map((text) => [text, -5]),
  ...['($5.00)', '(5.00)', '(5 €)', '(USD 5)', '$ (5)', '(kr 5)', '(-5.00)'].map((text) => [
    text,
    -5,
  ]),
  ...['5-', '5.00 €-', '5.00- EUR', 'EUR-5', '-kr 5', '-Fr. 5', '− R$ 5', '-zł5'].map((text) => [
    text,
    -5,
  ]),
  ...['5.-', '5/-', '(5)', '(5.0)', '(5.00%)', '(+5.00)', 'Rating (5.00)', '(5.00 kg)'].map(
    (text) => [text, 5],
  ),
  ...[
    '5-star',
    '#5',
    '5 miles',
    '5 millimetres',
    '5 milliohm',
    '5千克',
    '5 credits',
    '- Page 5',
  ].map((text) => [text, 5]),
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
  '-5-',
  '-p 5',
  '2013-',
  '($5 off)',
  ...['(£1.2)m', '(1.2)bn', '5 TEUR', 'MSEK 5', '5 Md€', '12.50 DB', '△1,234'],
  ...['#DIV/0!', '#¡DIV/0!', 'Err:502', '12.50 DR', '12.50Cr', 'CR 12.50'],
  ...[
    '5 lakh',
    '2 Crores',
    '3万',
    '4 Millionen',
    '1.5 milliards',
    '3 millones',
    '7 тыс. руб.',
    '2 dozen',
    '5-million',
  ],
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
    ...['2026/03/25', '2026.3.25', '2026-3-25', '2026. 3. 25.', '2026年3月25日', '2026-Mar-25'],
    ...['25.03.2026', '3/25/2026', '25-03-2026', '25MAR2026', '25th of March, 2026', '25-Mar-26'],
    ...[
      'March 25, 2026',
      'Wed., Mar. 25th 2026',
      '25. März 2026',
      '25 de marzo de 2026',
      '25 mars 2026',
    ],
  ].map((text) => [text, '2026-03-25T00:00:00.000Z']),
  ...[
    ...[
      'Mar 5, 2026 02:30 PM',
      'March 5, 2026 at 2:30 p.m.',
      '5 Mar 2026, 14:30',
      '2026/03/05 2:30pm',
    ],
    ...['05/Mar/2026:15:30:00 +0100', 'Thu Mar  5 14:30:00 2026', 'Thu Mar 05 09:30:00 EST 2026'],
    'Thu Mar 05 2026 15:30:00 GMT+0100 (Central European Standard Time)',
  ].map((text) => [text, '2026-03-05T14:30:00.000Z']),
  ['05.05.2026 12:05 AM', '2026-05-05T00:05:00.000Z'],
  ['2026-05-05 12 PM', '2026-05-05T12:00:00.000Z'],
  ...[
    '15:30, 5 March 2026 CET',
    'Do, 5 Mrt 2026 14:30',
    '2026年3月5日 14時30分',
    '5 Mar 2026 09:30 -05:00',
  ].map((text) => [text, '2026-03-05T14:30:00.000Z']),
  ...[
    '2026-03-05 22:30 (UTC+8)',
    '5 Mar 2026 9:30 AM (EST)',
    '5 Mar 2026 22:30 +08:00 (CST)',
    '2026-03-05 14:30 (DRAFT)',
    '15:30, 5 March 2026 (CET)',
    '5 Mar 2026 9:30 a.m. (EST)',
    '2026-03-05 09:30:00.000 (UTC−5)',
  ].map((text) => [text, '2026-03-05T14:30:00.000Z']),
  ['2026-03-05 14:30 (IST)', undefined],
  ['Sept 2026', '2026-09-01T00:00:00.000Z'],
  ...[
    '2026-02-30',
    '2026-13-01',
    '2026-06-20T25:00',
    '20 Jun 2026 08:00 IST',
    '20 Jun 2026 13:00 AM',
    ...['25.03.2026 14:30-15:30', '5 March 2026 11:00-1:00'],
    ...[
      '03/04/2026',
      '03.04.2026',
      '25/03/26',
      '13/13/2026',
      'March 5',
      'Jui 5, 2026',
      '5-6 March 2026',
    ],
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

it.each(['en-GB', 'en-US', 'de', 'fr', 'es', 'it', 'pt', 'nl'])(
  'date() reads each month as Intl writes it in %s',
  (locale) => {
    const days = Array.from({ length: 12 }, (_, month) => new Date(Date.UTC(2026, month, 7)));
    for (const month of ['long', 'short']) {
      const format = new Intl.DateTimeFormat(locale, {
        day: 'numeric',
        month,
        year: 'numeric',
        timeZone: 'UTC',
      });
      expect(days.map((day) => call('date', format.format(day)))).toEqual(
        days.map((day) => day.toJSON()),
      );
    }
  },
);

it.each([
  ['212,012', '(76,421'],
  ['4%', '(1)%'],
  ['100', '(855)*'],
  ['$ (8,727)', '(855)'],
])('warns that beside %j, %j stays positive', async (...data) => {
  const fields = { n: { path: '', as: 'number' } };
  const { warnings } = await run({ data, rows: '[*]', fields });
  expect(warnings).toContainEqual(expect.stringContaining(`"${data[1]}" stands among`));
});
