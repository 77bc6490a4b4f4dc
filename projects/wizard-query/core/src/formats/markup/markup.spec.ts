import fc from 'fast-check';
import { parse, query } from 'wizard-query/core';
import { rejectionOf } from '../../../../spec-support/helpers';

describe('XML', () => {
  it.each([
    ['<r><zip>00731</zip><sku>4E2</sku></r>', { zip: '00731', sku: '4E2' }],
    ['<r><a>1</a><b/><a>2</a><a/></r>', { a: ['1', '2', ''], b: '' }],
    ['<r><a k="v">t</a><b k="v"/></r>', { a: { k: 'v', '#text': 't' }, b: { k: 'v' } }],
    ['<a id="1"><id>2</id><id>3</id></a>', { '@id': '1', id: ['2', '3'] }],
    ['<p>Turn <b>left</b> here</p>', { b: 'left', '#text': 'Turn left here' }],
    [
      '<p><b>a</b> <i k=">">b&amp;</i><!--x--> c</p>',
      { b: 'a', i: { k: '>', '#text': 'b&' }, '#text': 'a b& c' },
    ],
    ['<r> a <?pi x?> <![CDATA[&amp; <b>]]> </r>', 'a  &amp; <b>'],
    ['<r a="1\r\n2&#10;">x\r\ny</r>', { a: '1 2\n', '#text': 'x\ny' }],
    [
      '<r><constructor>1</constructor><__proto__>2</__proto__><__proto__>3</__proto__></r>',
      JSON.parse('{"constructor":"1","__proto__":["2","3"]}'),
    ],
    ['<日本 𐐀="1">語</日本>', { 𐐀: '1', '#text': '語' }],
    [
      '<!DOCTYPE r [<!-- ] --><!ENTITY n "O\'Neil &m;"><!ENTITY m "&#169;"><!ENTITY b "<b k=\'1\'>x</b>">]><r a=\'&n;\'>&b;</r>',
      { a: "O'Neil ©", b: { k: '1', '#text': 'x' } },
    ],
    ['<!DOCTYPE r PUBLIC "-//X//EN" "x.dtd"><r>1</r>', '1'],
  ])('reads %s', async (xml, data) => {
    const document = await parse(xml, { strict: true });
    expect(document.data).toEqual(data);
    expect(document.warnings).toEqual([]);
  });

  it('makes the named elements lists', async () => {
    expect(
      (await parse('<r a="0"><a>1</a><b><a>2</a><a>3</a></b></r>', { arrays: ['a'] })).data,
    ).toEqual({ '@a': '0', a: ['1'], b: { a: ['2', '3'] } });
  });

  it.each([
    ['<r><u>/s?x=1&reg=2</u></r>', { u: '/s?x=1&reg=2' }, 'bare "&"', 13],
    ['<r a="x & y"><![CDATA[&]]></r>', { a: 'x & y', '#text': '&' }, 'bare "&"', 9],
    ['<r>a&nbsp;&eacute;</r>', 'a\u00a0é', 'HTML entity', 5],
    ['<r>&nope;</r>', '&nope;', 'not defined', 4],
    ['\n<?xml version="1.0"?><r>1</r>', '1', 'before the XML declaration', 1],
    ['<r><a xmlns:m="u"/><m:b>1</m:b></r>', { a: { 'xmlns:m': 'u' }, 'm:b': '1' }, '"m:b"', 21],
    ['<r>a\x0cb&#0;<![CDATA[\x01c]]></r>', 'a bc', 'control character', 5],
    ['<r>&#55357;&#56832;</r>', '😀', 'surrogates', 4],
    ['<r>a]]>b</r>', 'a]]>b', 'outside CDATA', 5],
    ['<!DOCTYPE r [<!ENTITY x SYSTEM "secret.txt">]><r>&x;</r>', '&x;', 'never loaded', 50],
  ])('repairs %j with a warning, and refuses it when strict', async (xml, data, words, column) => {
    expect(await parse(xml)).toMatchObject({ data, warnings: [expect.stringContaining(words)] });
    expect(await rejectionOf(parse(xml, { strict: true }))).toMatchObject({
      code: 'parse',
      line: 1,
      column,
      message: expect.stringContaining(words),
    });
  });

  it.each([
    ['<r>\n<a>& 1</b></r>', 2, 7],
    ['<r>\n<a>1</a>', 2, 9],
    ['<r a="say "hi""/>', 1, 12],
    ['<r a=1/>', 1, 5],
    ['<r a="1" a="2"/>', 1, 11],
    ['<r/>\n<r/>', 2, 1],
    ['<r/><s/>', 1, 5],
    ['<!DOCTYPE r [\n<!ENTITY a "&a;">]><r>&a;</r>', 2, 23],
    ['', 1, 1],
  ])('refuses %j at %i:%i', async (xml, line, column) => {
    expect(await rejectionOf(parse(xml, { format: 'xml' }))).toMatchObject({
      code: 'parse',
      line,
      column,
    });
  });

  it('reads back any tree that was written as XML', () => {
    const text = fc
      .string({ unit: fc.constantFrom(...'a1 <>&"\'\né😀]'), maxLength: 6 })
      .map((value) => value.trim());
    const { element } = fc.letrec((tie) => ({
      element: fc.oneof(
        { maxDepth: 3 },
        text,
        fc.dictionary(
          fc.constantFrom('a', 'b', 'toString', 'é'),
          fc.oneof(tie('element'), fc.array(tie('element'), { minLength: 2, maxLength: 3 })),
          { minKeys: 1 },
        ),
      ),
    }));
    const write = (name, value) => {
      if (Array.isArray(value)) return value.map((item) => write(name, item)).join('\n');
      const content =
        typeof value === 'string'
          ? value.replace(/[<>&]/g, (c) => `&#${c.charCodeAt(0)};`)
          : Object.entries(value)
              .map(([key, child]) => write(key, child))
              .join('');
      return `<${name}>${content}</${name}>`;
    };
    return fc.assert(
      fc.asyncProperty(element, async (tree) =>
        expect((await parse(write('r', tree))).data).toEqual(tree),
      ),
    );
  });
});

describe('HTML', () => {
  it.each([
    ['<td><b>5</b></td>', 'table.tbody.tr.td', { b: '5', '#text': '5' }],
    ['<div><p>a</p> <p>b</p></div>', 'div', { p: ['a', 'b'] }],
    ['<div>x<p>a</p><p>b<br>c</p></div>', 'div.#text', 'x a b c'],
    ['<p>a \n <i> b</i><style>i{}</style></p>', 'p', { i: 'b', style: 'i{}', '#text': 'a b' }],
    ['<pre>a  <b>b\n c</b></pre>', 'pre.#text', 'a  b\n c'],
    ['<div><script>{"a":"x  y"}</script></div>', 'div.script[json(@).a]', 'x  y'],
    ['<a href=/x title>t</a>', 'a', { href: '/x', title: '', '#text': 't' }],
    ['<div><template><p>t</p></template></div>', 'div.template.p', 't'],
  ])('reads %j', async (html, path, expected) => {
    const page = await parse(`<body>${html.startsWith('<td') ? '<table>' : ''}${html}`, {
      format: 'html',
    });
    expect(query(page, `body.${path}`)).toEqual(expected);
  });
});

it.each([
  ['<r><![CDATA[<p>a</p>]]></r>', { p: 'a' }],
  ['<r>&lt;Item Id="1"/&gt;</r>', { Item: { Id: '1' } }],
  [
    '<r type="html"><![CDATA[Hi <b>you</b><br>there&nbsp;!]]></r>',
    { type: 'html', b: 'you', br: '', '#text': 'Hi you there\u00a0!' },
  ],
  ['<r>List&lt;String&gt; by &lt;a@b.c&gt;</r>', 'List<String> by <a@b.c>'],
])('deepXml reads %s', async (xml, data) => {
  expect((await parse(xml, { deepXml: true })).data).toEqual(data);
});

it('deepXml reads a long flat fragment, and parts words at a line break', async () => {
  const { data } = await parse(
    `<r><a><![CDATA[${'<p>x'.repeat(1500)}]]></a><b><![CDATA[a<br/>b]]></b></r>`,
    { deepXml: true },
  );
  expect([query(data, 'a.p[count]'), query(data, 'b.#text')]).toEqual([1500, 'a b']);
});

it('reads XHTML with an empty script', async () => {
  const page = await parse(
    '<html xmlns="http://www.w3.org/1999/xhtml"><head><script src="a.js"/></head><body><p>x</p></body></html>',
  );
  expect(query(page, 'body.p')).toBe('x');
});
