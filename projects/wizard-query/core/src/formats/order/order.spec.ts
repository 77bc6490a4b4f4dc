import { DOMParser } from '@xmldom/xmldom';
import fc from 'fast-check';
import { compile, find, parse, query, run } from 'wizard-query/core';
import { remove } from 'wizard-query/edit';
import { rejectionOf, thrownBy, useServers } from '../../../../spec-support/helpers';

const serve = useServers();
const html = (text, options = {}) => parse(`<!doctype html>${text}`, options);
const on = (document) => async (path, expected) =>
  expect(query(await document(), path)).toEqual(expected);

describe('against xmldom', () => {
  const name = fc.constantFrom('a', 'b', 'c');
  const text = fc.constantFrom(' ', '\n ', 'x', ' y z', '&amp;', '<![CDATA[<]]>', '<!--c-->');
  const { element } = fc.letrec((tie) => ({
    element: fc
      .tuple(
        name,
        fc.constantFrom('', ' k="1"', ' a="2" k="3"'),
        fc.array(fc.oneof({ maxDepth: 4 }, text, tie('element'), tie('element')), { maxLength: 5 }),
      )
      .map(([tag, attributes, content]) => `<${tag}${attributes}>${content.join('')}</${tag}>`),
  }));
  // The second needs repair, and the third goes to xmldom.
  const frame = fc.constantFrom('<r>#</r>', '<!DOCTYPE r><r>#</r>', '<r><𐐀/>#</r>');

  it('has its order and text', () =>
    fc.assert(
      fc.asyncProperty(
        frame,
        fc.array(element, { maxLength: 4 }),
        fc.boolean(),
        async (around, elements, asLists) => {
          const xml = around.replace('#', elements.join(''));
          const document = await parse(xml, { arrays: asLists ? ['b'] : [] });
          const root = new DOMParser().parseFromString(xml, 'text/xml').documentElement;
          const texts = (nodes) => Array.from(nodes, (node) => node.textContent.trim());
          const all = Array.from(root.getElementsByTagName('*'));
          const bs = all.filter(({ tagName }) => tagName === 'b');
          const firstBs = bs.filter(
            (b) => bs.find((other) => other.parentNode === b.parentNode) === b,
          );
          expect(query(document, '..b[text(@)]')).toEqual(texts(bs));
          expect(query(document, '..b.#text')).toEqual(texts(bs));
          expect(query(document, '..b[0][text(@)]')).toEqual(texts(firstBs));
          expect(query(document, '[css: r *][text(@)]')).toEqual(texts(all));
          expect(query(document, '*[text(@)]')).toEqual(
            texts(all.filter((node) => node.parentNode === root)),
          );
          expect(query(document, '..k')).toEqual(
            all.map((node) => node.getAttribute('k')).filter(Boolean),
          );
          for (const { value, location } of find(document, '..*'))
            expect(location.reduce((at, key) => at[key], document.data)).toBe(value);
        },
      ),
    ));
});

describe('order', () => {
  const xml = () => parse('<r id="0"><p>1</p><d><p>2</p><p>3</p></d><id>x</id><p>4</p></r>');
  it.each([
    ['..p[-1]', ['3', '4']],
    ['..p[1:]', ['3', '4']],
    ['..p[@ > 1][0]', ['2', '4']],
    ['..p[last]', '4'],
    ['..none[first]', undefined],
    ['d[first].none', undefined],
    ['..*[text(@)]', ['0', '1', '23', '2', '3', 'x', '4']],
    [
      '$..p',
      [
        ['1', '4'],
        ['2', '3'],
      ],
    ],
  ])('%s', on(xml));

  it('is not known of bare data, and an edit still takes a list whole', async () => {
    const document = await xml();
    expect(query(document, '..p')).toEqual(['1', '2', '3', '4']);
    expect(query(document.data, '..p')).toEqual(['1', '4', '2', '3']);
    expect(query(document.data, 'd[text(@)]')).toBe('');
    expect(thrownBy(() => query(document.data, '[css: p]')).message).toContain('no markup');
    expect(remove(document, '..p')).toEqual({ '@id': '0', d: {}, id: 'x' });
  });
});

describe('an element without text of its own', () => {
  const xml = () =>
    parse('<r><v n="a"><b>10</b></v><v n="b"><i>9</i></v><v n="c"/><w><i>9</i></w></r>');
  it.each([
    ['v[order-by: @].n', ['b', 'a', 'c']],
    ['v[@ > 9].n', ['a']],
    ["v[@ == ''].n", []],
    ["v[text(@) == ''].n", ['c']],
    ["v[@.startsWith('1')].n", ['a']],
    ['v[/9/.test(@)].n', ['b']],
    ['v[sum]', 19],
    ["[@.v.join('|')]", '10|9|'],
    ['v[?@].n', ['a', 'b', 'c']],
    ['v[@ == $.w].n', []],
    ['v[@ == null].n', []],
    ['w[String(@)]', '{"i":"9"}'],
    ['w[group-by: @].key', [{ i: '9' }]],
    ['..#text', []],
  ])('%s', on(xml));

  it('is text in a long list that is looked up by hash, and over several pages', async () => {
    const document = await parse(
      `<r><k>7</k>${[...Array(12).keys()].map((n) => `<v><b>${n}</b></v>`).join('')}</r>`,
    );
    expect(query(document, 'k[@ == $.v]')).toEqual(['7']);
    const { origin } = await serve({
      '/1': '<r next="2"><v><b>z</b></v></r>',
      '/2': '<r><v><b>a</b></v></r>',
    });
    expect(
      (await run({ in: `${origin}/1`, next: 'next', path: 'v[order-by: @].#text' })).value,
    ).toEqual(['a', 'z']);
  });

  it('is refused when nesting repeats too much of it', async () => {
    const deep = await parse(`${'<a>'.repeat(900)}${'x'.repeat(100_000)}${'</a>'.repeat(900)}`);
    expect(query(deep, 'a.#text')).toHaveLength(100_000);
    expect(thrownBy(() => query(deep, '..a.#text')).message).toContain('limits.growth');
  });
});

describe('HTML in other places', () => {
  const feed =
    '<rss><d><![CDATA[<p>one</p><ul><li>a</li></ul><p>two</p>]]></d><e t="h">x&lt;p>y&lt;br>z</e></rss>';
  it.each([
    ['d[text(@)]', 'one a two'],
    ['d.*[text(@)]', ['one', 'a', 'two']],
    ['[css: d > p + ul li]', ['a']],
    ['e[html(@)]', 'x<p>y<br>z</p>'],
  ])(
    'deepXml: %s',
    on(() => parse(feed, { deepXml: true })),
  );

  it.each([
    ['a.json', '{"r":[{"h":["<p>1</p><div><p>2</p></div><p>3</p>"]}]}', '..p', ['1', '2', '3']],
    ['a.json', '{"h":"a &amp; b","other":"<b>"}', '', { h: 'a & b', other: '<b>' }],
    ['a.csv', 'h,n\n<tr><td>1<td>2,3', 'h[css: td]', ['1', '2']],
    ['a.yaml', 'h: <Item><Id>1</Id></Item>', 'h[css: Item > Id]', ['1']],
    ['a.xml', '<r><row h="&lt;p>a&lt;/p>&lt;p>b"/></r>', 'row.h[text(@)]', 'a b'],
    ['a.xml', '<r><h>&lt;i>a&lt;/i></h><o>&lt;i>b&lt;/i></o></r>', '[css: i]', ['a']],
  ])('markupIn in %s: %s', async (url, text, path, expected) => {
    expect(query(await parse(text, { url, markupIn: ['h'] }), path)).toEqual(expected);
  });

  it('XHTML inside XML reads as a page, under any prefix', async () => {
    const document = await parse(
      '<e xmlns:h="http://www.w3.org/1999/xhtml"><h:div>a<h:p>b\n  c</h:p><h:script>1</h:script></h:div><o>d\n e</o></e>',
    );
    expect(query(document, '[css: h|div, h|p, o][text(@)]')).toEqual(['a b c', 'b c', 'd\n e']);
  });

  it.each([
    ['<tr><td>a</td></tr>', { contentType: 'text/html' }, 'xml', { td: 'a' }],
    [
      '<tr><td>a</td></tr>',
      { url: 'a.html' },
      'html',
      { head: '', body: { table: { tbody: { tr: { td: 'a' } } } } },
    ],
    [
      '<option>a<option>b',
      { contentType: 'text/html' },
      'html',
      { head: '', body: { option: ['a', 'b'] } },
    ],
    ['<rss><t>a & b</t></rss>', { contentType: 'text/html' }, 'xml', { t: 'a & b' }],
    ['a < b', { contentType: 'text/html' }, 'text', 'a < b'],
    [
      '<html xmlns="http://www.w3.org/1999/xhtml"><head><title /></head><body><p><![CDATA[a<b]]></p></body></html>',
      { url: 'a.xhtml' },
      'html',
      expect.objectContaining({ head: { title: '' }, body: { p: 'a<b' } }),
    ],
  ])('%s as %j', async (text, options, format, data) => {
    expect(await parse(text, options)).toMatchObject({ format, data });
  });
});

describe('selectors', () => {
  const page = () =>
    html(
      '<ul id="u"><li>a<li class="x">b <b>c</b><li>d</ul><template><li>t</template><base href="/no">',
    );
  it.each([
    ['[css: ul][css: ul]', []],
    ['[css: html][count]', 1],
    ['[css: ul][css: body li:not(.x)]', ['a', 'd']],
    ['[css: li][css: ~ li][text(@)]', ['b c', 'd']],
    ['[css: ul][css: :scope > .x > b]', ['c']],
    ["[css: li:contains('b c') + li]", ['d']],
    ['[css: li][1].class', 'x'],
    ['[css: li][order-by: [css: b][count] ~DESC][first].class', 'x'],
    ['[@.body.ul][css: b]', ['c']],
  ])('%s', on(page));

  it('give locations', async () => {
    expect(find(await page(), '[css: .x + li]')).toEqual([
      { value: 'd', location: ['body', 'ul', 'li', 2] },
    ]);
  });

  it.each([
    '',
    'a >',
    'a,',
    'p::text',
    ':nth-child(x)',
    'a < b',
    ':not(> a)',
    ':has',
    'p:first',
    '..a',
    'a[b',
  ])('refuse "%s"', async (selector) => {
    await page();
    expect(thrownBy(() => compile(`[css: ${selector}]`)).code).toBe('syntax');
  });

  it('are checked before the first request, also when no markup was read yet', () =>
    jest.isolateModulesAsync(async () => {
      const transport = jest.fn();
      const fresh = await import('wizard-query/core');
      const running = fresh.run(
        { in: 'http://localhost/', join: { '': { path: '[css: p:nope]' } } },
        { transport },
      );
      await expect(running).rejects.toMatchObject({ code: 'syntax' });
      expect(transport).not.toHaveBeenCalled();
    }));

  it('say when the data is no markup', async () => {
    const { origin } = await serve({ '/a': { h: '<p>a</p>' } });
    expect((await rejectionOf(run({ in: `${origin}/a`, path: 'h[css: p]' }))).message).toContain(
      'markupIn',
    );
  });
});

describe('[table]', () => {
  it.each([
    ['<tr><td><th>a<th>a<tr><th>r<td>1<td>2', [{ column_1: 'r', a: '1', a_2: '2' }]],
    [
      '<tr><th>k<td>1<tr><th>l<td>2',
      [
        { column_1: 'k', column_2: '1' },
        { column_1: 'l', column_2: '2' },
      ],
    ],
    [
      '<tr><th>a<th>b<tr><td>1<tr><th>a<th>b<tr><td>2<td>3<tfoot><tr><td>3',
      [
        { a: '1', b: '' },
        { a: '2', b: '3' },
      ],
    ],
    [
      '<thead><tr><td>a<td>b<tbody><tr><td rowspan=0>1<td>2<tr><td>3<tbody><tr><td>4<td>5',
      [
        { a: '1', b: '2' },
        { a: '1', b: '3' },
        { a: '4', b: '5' },
      ],
    ],
    ['<tr><th>__proto__<tr><td><table><tr><td>x<td>y</table>', [JSON.parse('{"__proto__":"x y"}')]],
  ])('reads %s', async (rows, records) => {
    expect(query(await html(`<table>${rows}</table>`), '[css: body > table][table]')).toEqual(
      records,
    );
  });

  it('lets a selector go on into a cell, and refuses what is no table', async () => {
    const page = await html('<table><tr><th>Film<th>Year<tr><td><a href="/f">F</a><td>1</table>');
    expect(query(page, '..table[table].Film[css: a].href')).toEqual(['/f']);
    expect(query(page, '..table[table].*')).toEqual(['F', '1']);
    expect(thrownBy(() => query(page, '..tr[table]')).code).toBe('invalid-query');
  });

  it('refuses spans that would fill the memory', async () => {
    const page = await html(`<table>${'<tr><td colspan=1000 rowspan=0>x'.repeat(400)}</table>`);
    expect(thrownBy(() => query(page, '..table[table]')).code).toBe('limit');
  });
});

it.each([
  ['<div title="<tr><td>x">a</div><p>y</p>', 'body.div.title', '<tr><td>x'],
  ['<div><td>a</td></div><div>b</div><div>c</div>', '[css: body > div].#text', ['a', 'b', 'c']],
  ['<tr><td>1</td></tr><tr><td>2</td></tr><a>more</a>', 'body.#text', '1 2 more'],
  ['<tr><td><table><tr><td>1</table><b>2</b><tr><td>3', '[css: body > * > * > tr][count]', 2],
  [
    '<table><tr><th>A<th>B<tr><td>1<td><a href=x>l</a><tr><td>2</table>',
    '..table[table].B[css: a].href',
    ['x'],
  ],
  ['<table><tr><th>A<th>B<td><tr><td>1<td>2<td></table>', '..table[table].B', ['2']],
  [
    '<table><tr><th>A<th>B<tr><th colspan=2>Part<tr><td>1<td>2</table>',
    '..table[table].B',
    ['Part', '2'],
  ],
])('%s at %s', async (text, path, expected) => {
  expect(query(await parse(text, { contentType: 'text/html' }), path)).toEqual(expected);
});

it.each([
  ...['£1.2m', '1.2 M', '$2b', '$5 mn', '3.5 k'].map((text) => ['number', text, undefined]),
  ['number', '12 m', 12],
  ['date', '2026-06-20-21', undefined],
  ['date', '20260620', '2026-06-20T00:00:00.000Z'],
])('%s(%j)', (name, text, expected) => {
  expect(query([text], `[${name}(@)]`)).toEqual(expected === undefined ? [] : [expected]);
});

it.each(['#\\:r1\\:', '.\\[\\&\\>p\\]\\:mt-4', '[\\(click\\)]', 'p:not(.\\.x)', '.\\31 0'])(
  'takes the escapes in %s',
  async (selector) => {
    const page = await html('<p id=":r1:" class="[&>p]:mt-4 10" (click)="go">x</p>');
    expect(query(page, `[css: ${selector}].#text`)).toEqual(['x']);
  },
);

it('gives for [first] after a selector what the whole list starts with', async () => {
  const name = fc.constantFrom('b', 'i', 'div');
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 4 },
      name.map((tag) => `<${tag}/>`),
      fc
        .tuple(name, fc.array(tie('tree'), { maxLength: 4 }))
        .map(([tag, inner]) => `<${tag}>${inner.join('')}</${tag}>`),
    ),
  }));
  const links = fc.array(fc.tuple(fc.constantFrom('', '>', '+', '~'), name), {
    minLength: 1,
    maxLength: 3,
  });
  const selectors = fc.array(
    links.map((chain) => chain.flat().join(' ')),
    { minLength: 1, maxLength: 2 },
  );
  await fc.assert(
    fc.asyncProperty(fc.array(tree, { maxLength: 5 }), selectors, async (trees, list) => {
      const document = await parse(`<r>${trees.join('')}</r>`);
      const path = `[css: b][css: ${list.join(', ')}]`;
      expect(find(document, `${path}[first]`).at(0)).toEqual(find(document, path).at(0));
    }),
  );
});
