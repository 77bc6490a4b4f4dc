import fc from 'fast-check';
import { dump } from 'js-yaml';
import { WizardQueryError, parse, query } from 'wizard-query/core';
import { jsonValue, mutated } from '../../../spec-support/arbitraries';
import { rejectionOf } from '../../../spec-support/helpers';

describe('which format', () => {
  it.each([
    ['{"a":1}', { format: 'text', contentType: 'application/json' }, 'text'],
    ['{"a":1}', { contentType: 'application/hal+json; charset=utf-8', url: '/a.xml' }, 'json'],
    ['<a/>', { contentType: 'application/atom+xml' }, 'xml'],
    ['a', { contentType: 'text/plain', url: '/A.CSV?x=1.json#y' }, 'csv'],
    ['a: 1', { contentType: 'application/octet-stream', url: '/a.yml' }, 'yaml'],
    ['{"a":1}', { contentType: 'text/html' }, 'json'],
    ['<rss/>', { contentType: 'text/html' }, 'xml'],
    ['<div>a', { contentType: 'text/html' }, 'html'],
    ['<!-- c --><!DOCTYPE html><p>', {}, 'html'],
    ['{"a":1}', { url: 'https://example.md' }, 'json'],
    ['{"a":1}\n{"a":2}\n', {}, 'ndjson'],
    ['42', {}, 'json'],
    ['a: 1\nb:\n  - 2\n', {}, 'yaml'],
    ['a;b\n1;2\n', {}, 'csv'],
    ['Hello, you.\nWell, hello.', {}, 'text'],
    ['[2024-01-01] started', {}, 'text'],
    ['Note: one line', {}, 'text'],
    ['<?php\necho 1;', {}, 'text'],
    ['[12345] worker up', {}, 'text'],
    [`${'/'.repeat(80)}\n${'  // note \n'.repeat(40)}hello`, {}, 'text'],
    [`{"a":"${'x'.repeat(9000)}"}\n{}`, { contentType: null }, 'ndjson'],
    ['', {}, 'text'],
  ])('%j with %j is %s', async (text, options, format) => {
    expect((await parse(text, options)).format).toBe(format);
  });

  it.each(['/feed.xml', '/a.json', '/a.csv', '/a.yaml', '/robots.txt'])(
    'says so when %s is an HTML page',
    async (url) => {
      const error = await rejectionOf(
        parse('<!doctype html><title>Sign in</title>', { url, contentType: 'text/html' }),
      );
      expect(error).toMatchObject({
        code: 'parse',
        url,
        message: expect.stringContaining('an HTML page came back ("Sign in")'),
      });
    },
  );
});

describe('JSON', () => {
  it('keeps long integers apart, in filters too', async () => {
    const document = await parse(
      '[{"id":9007199254740995},{"id":9007199254740996},{"id":-9007199254740991,"f":0.12345678901234567,"s":"1 12345678901234567890"}]',
    );
    expect(query(document, 'id')).toEqual([
      '9007199254740995',
      '9007199254740996',
      -9007199254740991,
    ]);
    expect(query(document, '[@.id == 9007199254740995][count]')).toBe(1);
    expect(query(document, '[2]')).toMatchObject({
      f: 0.12345678901234566,
      s: '1 12345678901234567890',
    });
    expect(document.warnings).toEqual([expect.stringContaining('2^53')]);
  });

  it('accepts comments and trailing commas unless strict', async () => {
    const text = '// top\n{"a": [1, /* "x */ 2, /**/], "u": "//x,]",\n}';
    expect(await parse(text)).toMatchObject({
      data: { a: [1, 2], u: '//x,]' },
      warnings: [expect.any(String), expect.any(String)],
    });
    expect(await rejectionOf(parse(text, { strict: true }))).toMatchObject({
      code: 'parse',
      line: 1,
      column: 1,
    });
  });

  it.each([
    ['{"a":1,\n "b": tru}', 2, 7, 'expected a value'],
    ["{'a':1}", 1, 2, 'double quotes'],
    ['[1,2', 1, 5, 'cut off'],
    ['[,]', 1, 2, 'expected a value'],
    ['{"a":"x\ny"}', 1, 8, 'line break'],
    ['{"a":1} {"a":2}', 1, 9, 'ndjson'],
    ['{12345678901234567890:1}', 1, 2, 'double quotes'],
    ['', 1, 1, 'empty'],
  ])('locates the fault in %j', async (text, line, column, words) => {
    expect(await rejectionOf(parse(text, { url: 'a.json' }))).toMatchObject({
      code: 'parse',
      line,
      column,
      message: expect.stringContaining(words),
    });
  });

  it('names a guessed encoding as a possible cause', async () => {
    expect((await rejectionOf(parse(Buffer.from('["\x95\x5cx"]', 'latin1')))).message).toContain(
      'encoding option',
    );
  });

  it('reads NDJSON, and locates its faults', async () => {
    expect((await parse('1\r\n\r\n{"a":2}\r\n', { url: 'a.jsonl' })).data).toEqual([1, { a: 2 }]);
    expect(await rejectionOf(parse('1\n\n{"a"}', { format: 'ndjson' }))).toMatchObject({
      line: 3,
      column: 5,
    });
  });
});

describe('YAML', () => {
  const yaml = (text) => parse(text, { format: 'yaml' });

  it.each([
    [
      'a: NO\nb: 2001-02-03\nc: 0x10\nd: ~\ne: 1.5',
      { a: 'NO', b: '2001-02-03', c: 16, d: null, e: 1.5 },
    ],
    ['a: &x {k: 1, j: 1}\nb: {<<: *x, j: 2}', { a: { k: 1, j: 1 }, b: { k: 1, j: 2 } }],
    ['a: 1\n---\nb: 2\n---\n', [{ a: 1 }, { b: 2 }]],
    ['', null],
  ])('reads %j', async (text, data) => {
    expect(await yaml(text)).toMatchObject({ data, warnings: [] });
  });

  it('warns about long integers and foreign tags', async () => {
    const { data, warnings } = await yaml(
      'id: 9007199254740995\na: !Ref x\nb: !Join [1]\nc: !!set {k}',
    );
    expect(data).toEqual({ id: '9007199254740995', a: 'x', b: [1], c: { k: null } });
    expect(warnings).toHaveLength(4);
  });

  it.each([
    ['a: 1\n b: 2', 2],
    ['a: 1\nb: 2\na: 3', 3],
    ['a: &x [*x]', 1],
  ])('locates the fault in %j', async (text, line) => {
    expect(await rejectionOf(yaml(text))).toMatchObject({ code: 'parse', line });
  });
});

describe('CSV', () => {
  const csv = (text) => parse(text, { format: 'csv' });
  const rows = [
    { a: '1,5', b: '007' },
    { a: '2', b: 'x' },
  ];

  it.each([
    'a,b\n"1,5",007\n2,x',
    'a;b\r\n1,5;007\r\n2;x\r\n',
    'a\tb\r1,5\t007\r2\tx',
    ' a | b \n\n1,5|007\n|\n2|x\n',
    'sep=;\na;b\n1,5;007\n2;x',
    'a;b;\n1,5;007;\n2;x;',
    'a, b\n"1,5", "007"\n2, x',
    'a, b\n"1,5", 007\n2,"x"',
  ])('reads %j', async (text) => {
    expect(await csv(text)).toMatchObject({ data: rows, warnings: [] });
  });

  it.each([
    'Sales\na;b\n1,5;007\n2;x',
    'Sales, by month;\n;\na;b\n1,5;007\n2;x',
    'Sales, by month\nDraft\na;b\n1,5;007\n2;x',
  ])('skips the title in %j', async (text) => {
    expect(await csv(text)).toMatchObject({
      data: rows,
      warnings: [expect.stringContaining('Sales')],
    });
  });

  it.each([
    [
      'a,a,a_2,\n1,2,3,4,5\n6',
      [
        { a: '1', a_3: '2', a_2: '3', column_4: '4', column_5: '5' },
        { a: '6', a_3: '', a_2: '', column_4: '' },
      ],
    ],
    [',v\n0,x', [{ column_1: '0', v: 'x' }]],
    ['name\nAnn\nBo, Jr\nCy', [{ name: 'Ann' }, { name: 'Bo, Jr' }, { name: 'Cy' }]],
    ['a,b\n"x\n""y""",5" disk', [{ a: 'x\n"y"', b: '5" disk' }]],
    ['a,b\n', []],
    ['name\nAusten, Jane\nEliot, George', [{ name: 'Austen, Jane' }, { name: 'Eliot, George' }]],
    ['name,\nEmma,x', [{ name: 'Emma', column_2: 'x' }]],
    ['Sales, by day\nday,n,m\nMon,1,2', [{ day: 'Mon', n: '1', m: '2' }]],
    ['Account:,12\nPeriod:,May\n\nday,n,m\nMon,1,2', [{ day: 'Mon', n: '1', m: '2' }]],
    ['t\ty\n"Heroes" live\t1', [{ t: '"Heroes" live', y: '1' }]],
    ['a,b\r1,"x\ny"\r', [{ a: '1', b: 'x\ny' }]],
  ])('loses no cell of %j', async (text, data) => {
    expect((await csv(text)).data).toEqual(data);
  });

  it('warns when a quoted cell of a TSV file looks like whole rows', async () => {
    expect(await csv('t\ty\n"Open\t1\n12"\t2')).toMatchObject({
      data: [{ t: 'Open\t1\n12', y: '2' }],
      warnings: [expect.stringContaining('stray quote')],
    });
  });

  it('warns about a short row', async () => {
    expect((await csv('a,b\n1,2\n3,4\nTotal')).warnings).toEqual([
      expect.stringContaining('"Total"'),
    ]);
  });

  it('locates a quote that is never closed', async () => {
    expect(await rejectionOf(csv('a,b\n1,2\n3,"4\n5,6'))).toMatchObject({
      code: 'parse',
      line: 3,
      column: 3,
    });
  });
});

describe('limits', () => {
  const nested = {
    json: (n) => '['.repeat(n) + ']'.repeat(n),
    yaml: (n) => '['.repeat(n) + ']'.repeat(n),
    xml: (n) => '<a>'.repeat(n) + '</a>'.repeat(n),
    html: (n) => '<div>'.repeat(n - 2),
  };

  it.each(Object.entries(nested))(
    'reads 1,000 levels of %s and refuses more',
    async (format, text) => {
      expect(query(await parse(text(1000), { format }), '..x')).toEqual([]);
      for (const depth of [1001, 200_000])
        expect((await rejectionOf(parse(text(depth), { format }))).message).toContain(
          'limits.depth',
        );
      expect((await parse(text(1100), { format, limits: { depth: 1100 } })).format).toBe(format);
    },
  );

  const levels = [...Array(12).keys()];
  it.each([
    [
      'xml',
      `<!DOCTYPE r [<!ENTITY e0 "ha">${levels.map((n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(9)}">`).join('')}]><r>&e12;</r>`,
    ],
    ['xml', `<!DOCTYPE r [<!ENTITY e "${'x'.repeat(50_000)}">]><r>${'&e;'.repeat(50_000)}</r>`],
    ['xml', `${'<a>x'.repeat(999)}${'y'.repeat(500_000)}${'</a>'.repeat(999)}`],
    [
      'yaml',
      `e0: &e0 ha\n${levels.map((n) => `e${n + 1}: &e${n + 1} [${`*e${n},`.repeat(9)}]`).join('\n')}`,
    ],
  ])('refuses %s that grows without bound', async (format, text) => {
    expect(await rejectionOf(parse(text, { format }))).toMatchObject({
      code: 'limit',
      message: expect.stringContaining('limits.growth'),
    });
  });

  it('does not count escapes as growth', async () => {
    const { data } = await parse(`<!DOCTYPE r><r>${'&lt;'.repeat(100_000)}</r>`, {
      limits: { growth: 0 },
    });
    expect(data).toBe('<'.repeat(100_000));
  });
});

describe('properties', () => {
  const survives = (values, format, write) =>
    fc.assert(
      fc.asyncProperty(values, async (value) =>
        expect(JSON.stringify((await parse(Buffer.from(write(value)), { format })).data)).toBe(
          JSON.stringify(value),
        ),
      ),
    );

  it('reads back any JSON', () => survives(jsonValue(), 'json', JSON.stringify));
  it('reads back any NDJSON', () =>
    survives(fc.array(jsonValue()), 'ndjson', (list) =>
      list.map((item) => JSON.stringify(item)).join('\n'),
    ));
  it('reads back any YAML', () => survives(jsonValue(), 'yaml', dump));

  it.each([',', ';', '\t', '|'])('reads back any table written with %j', (delimiter) => {
    const cell = fc.string({ unit: fc.constantFrom(...'ab1 ,;|\t"\né'), maxLength: 4 });
    const table = fc.array(
      fc.record({ id: fc.nat().map(String), x: cell, y: cell }, { noNullPrototype: true }),
      { minLength: 1 },
    );
    const quote = (text) =>
      text.includes(delimiter) || /["\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
    return survives(table, 'csv', (list) =>
      [['id', 'x', 'y'], ...list.map(Object.values)]
        .map((row) => row.map(quote).join(delimiter))
        .join('\r\n'),
    );
  });

  it.each([
    ['json', '{"a":[1,-2.5e3,"x\\n",null],/*c*/"b":{"c":12345678901234567890}}'],
    ['ndjson', '{"a":1}\n[2]\n'],
    [
      'xml',
      '<?xml version="1.0"?><!DOCTYPE r [<!ENTITY e "v">]><r a="&e;"><p:b>1&amp;</p:b><![CDATA[<p>x]]><!--c--></r>',
    ],
    [
      'html',
      '<!doctype html><table><tr><td>a<b>c</td></table><svg xlink:href="x"/><template>t</template>',
    ],
    ['yaml', 'a: &x [1, {b: "c"}]\nd: *x\ne: |\n  t\n<<: {f: !!int 1}\n'],
    ['csv', 'T\na,b\n"1""",2\n'],
  ])('gives a tree or a located error for damaged %s', (format, sample) => {
    const texts = mutated([sample], [...'<>&"\'[]{}:,-*!?\n\0\\/ ', '&#x0;', ']]>', '\ud800']);
    return fc.assert(
      fc.asyncProperty(
        fc.oneof(texts, texts, fc.uint8Array()),
        fc.boolean(),
        fc.boolean(),
        async (input, isNamed, strict) => {
          await parse(input, { format: isNamed ? format : undefined, strict, deepXml: true }).catch(
            (error) => {
              expect(error).toBeInstanceOf(WizardQueryError);
              expect(error.message).not.toContain('The reader failed');
            },
          );
        },
      ),
    );
  });
});
