import { parse, query, run } from 'wizard-query/core';
import { remove } from 'wizard-query/edit';

const html = (text) => parse(`<!doctype html>${text}`);

describe("XML compared with ''", () => {
  const xml = () =>
    parse(`<r xmlns:xsi="u">
      <i n="attribute"><e url="a"/></i> <i n="child"><e><f/></e></i> <i n="empty"><e/></i>
      <i n="nil"><e xsi:nil="true"/></i> <i n="lang"><e xml:lang="en" lang="en" xmlns="v"/></i></r>`);
  const blank = ['empty', 'nil', 'lang'];

  it.each([
    ["i[@.e == ''].n", blank],
    ["i['' === @.e].n", blank],
    ['i[@.e == $none].n', blank],
    ['i[@.e == $many].n', blank],
    ["i[[@.e].includes('')].n", blank],
    ["i[@.e != ''].n", ['attribute', 'child']],
    ["i[text(@.e) == ''][count]", 5],
    ["[lookup(@.i, 'e', '').n]", 'empty'],
  ])('%s', async (path, expected) => {
    const vars = { none: '', many: ['', ...'abcdefghij'] };
    expect(query(await xml(), path, { vars })).toEqual(expected);
  });

  it('lets remove keep what holds data', async () => {
    expect(remove(await xml(), "i[@.e == '']").i.map(({ n }) => n)).toEqual(['attribute', 'child']);
  });

  it('leaves XHTML inside it alone', async () => {
    const atom = await parse(
      '<r><c t="x"><div xmlns="http://www.w3.org/1999/xhtml" id="a"/></c></r>',
    );
    expect(query(atom, "[[@.c == '', @.c.div == '', @.c['#text'] ?? 1]]")).toEqual([
      true,
      true,
      '',
    ]);
  });
});

it.each([
  ["@.a['#text'] ?? @.a.name", 'Ann'],
  ["@.a['#text'] || @.a.name", 'Ann'],
  ["@.none ?? @.a['#text'] ?? @.a.name", 'Ann'],
  ["@.b['#text'] ?? 1", 'own'],
  ["@.none ?? @.a['#text']", 'Ann@'],
])('in XML, %s is %j', async (expression, expected) => {
  const document = await parse('<r><a><name>Ann</name><mail>@</mail></a><b k="1">own</b></r>');
  expect(query(document, `[[${expression}]][0]`)).toBe(expected);
});

describe.each([
  ['children', () => parse('<r><p>5</p><p><min>1</min><max>9</max></p></r>')],
  ['spaced children', () => parse('<r><p>5</p><p><w><a>1</a> <b>234</b></w></p></r>')],
  ['a power in XML', () => parse('<r><p>5</p><p>10<sup>3</sup></p></r>')],
  ['two lines in XML', () => parse('<r><p>5</p><p>20<break/><i>100</i></p></r>')],
  ['a citation in XML', () => parse('<r><p>5</p><p>1.5<xref>2</xref></p></r>')],
  ['cents in HTML', () => html('<p>5<p>12<sup>50</sup>')],
  ['an index in HTML', () => html('<p>5<p><b>10</b><sub> 200</sub>')],
])('%s are not one number', (_, document) => {
  it.each([
    ['..p[sum]', 5],
    ['..p[max]', 5],
    ['..p[@ > 1][count]', 1],
    ['..p[@ == 19][count]', 0],
    ['..p[@ * 1]', [5]],
    ['..p[@ + 1][sum]', 6],
    ['..p[Number(@)]', [5]],
    ['..p[number(@)]', [5]],
    ['..p[@.toFixed(0)]', ['5']],
    ['..p[sum(@)]', [5, 0]],
  ])('in %s', async (path, expected) => expect(query(await document(), path)).toEqual(expected));
});

it.each([
  ['<p><amount>5</amount><currency>EUR</currency></p>', 5],
  ['<p><v>5</v></p>', 5],
  ['<p>Total<break/>5</p>', 5],
  ['<p>1<b>2</b></p>', 12],
])('number() reads %s', async (text, number) =>
  expect(query(await parse(text), '[number(@)]')).toBe(number),
);

it.each([
  ['<span style="color: red; DISPLAY:none">007</span>1,200', 1200],
  ['<b><i hidden>7</i></b>55', 55],
  ['<sup>$</sup>12<sup>.50</sup>', 12.5],
  ['5<sup>th</sup>', 5],
  ['<sup>USD</sup>12', 12],
  ['Price<br>1 200', 1200],
])('reads %s as %d, also in a table', async (cell, number) => {
  const data = await html(`<table><tr><th>N<tr><td>${cell}</table>`);
  expect(query(data, '[css: td][number(@)]')).toEqual([number]);
  expect(query(data, '..table[table][number(@.N)]')).toEqual([number]);
  const fields = { n: { path: 'N', as: 'number' } };
  expect(await run({ data, rows: '..table[table]', fields })).toMatchObject({
    value: [{ n: number }],
    warnings: [],
  });
});

it('takes no footnote for the value, and no two lines for one number', async () => {
  const page = await html(
    '<p>n/a<sup>3</sup><p>(X)<sup>2</sup><p>100<br>200<p>Replies <sup>7</sup>',
  );
  expect(query(page, '..p[number(@)]')).toEqual([7]);
});

it('keeps a hidden sort key out of a date, but sorts by it', async () => {
  const page = await html(
    '<p><span hidden>2001-02</span>February 5, 2001<p><span hidden>2001-01</span>January 9, 2001',
  );
  expect(query(page, '..p[order-by: @][date(@)]')).toEqual([
    '2001-01-09T00:00:00.000Z',
    '2001-02-05T00:00:00.000Z',
  ]);
});

it('warns of a cell that only looks like a number', async () => {
  const data = await parse('<r><i><p><min>1</min><max>9</max></p><q><v>1</v></q></i></r>');
  const { warnings } = await run({ data, rows: 'i', fields: { p: 'p', q: 'q' } });
  expect(warnings).toEqual([expect.stringContaining('"p" has "19"')]);
});

it.each([
  ['<del>200</del> <ins>150</ins>', null],
  ['<s>120</s> 100', null],
  ['<div>12</div>345', null],
  ['12<a href="#note">1</a>', null],
  ['12<span style="vertical-align: super">1</span>', null],
  ['—<sup>(1)</sup>', null],
  ['n/a<sup>(3)</sup>', null],
  ['n/a<sup><a href="#3">3</a></sup>', null],
  ['n/a<a href="#3"><sup>3</sup></a>', null],
  ['<a href="/p">$12</a>.99', 12.99],
  ['12<a name="x"></a>34', 1234],
  ['£<a href="/p">1,200</a>', 1200],
  ['<s>Sold out</s> <ins>150</ins>', 150],
  ['<b>1</b> 200', 1200],
])('reads the number in %s as %s', async (inner, n) => {
  const data = await html(`<section>${inner}</section>`);
  const { value, warnings } = await run({
    data,
    fields: { n: { path: '..section', as: 'number' } },
  });
  expect([value, warnings.length]).toEqual([{ n }, n === null ? 1 : 0]);
});

it('takes a nil element left of ?? for missing, unless it has more to say', async () => {
  const xml = await parse(`<r xmlns:xsi="u"><i><sale xsi:nil="true"/><price>5</price></i>
    <i><sale xsi:nil="false">3</sale><price>4</price></i><gap xsi:nil="true" why="withheld"/></r>`);
  expect(query(xml, 'i[sum: @.sale ?? @.price]')).toBe(8);
  expect(query(xml, '[(@.gap ?? @.i).why]')).toBe('withheld');
});
