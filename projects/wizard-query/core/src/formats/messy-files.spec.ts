import { parse, run } from 'wizard-query/core';
import files from '../../../spec-support/cases/files.json';
import { rejectionOf, useServers } from '../../../spec-support/helpers';

const serve = useServers();

it.each(
  files.cases.map((example) => [
    JSON.stringify(example.text ?? example.latin1).slice(0, 70),
    example,
  ]),
)('%s', async (_, example) => {
  const bytes = Buffer.from(example.text ?? example.latin1, example.text ? 'utf8' : 'latin1');
  const reading = parse(bytes, { url: example.url, ...example.options });
  if (example.error) {
    expect(await rejectionOf(reading)).toMatchObject({
      code: example.error,
      message: expect.stringContaining(example.says),
    });
  } else {
    const { data, warnings } = await reading;
    expect(data).toEqual(example.expect);
    if (example.warns) expect(warnings).not.toEqual([]);
  }
});

it.each([
  [
    'a.csv',
    '02.01.2026;"Tea";-1,50;\n03.01.2026;"Jam";2,10;\n',
    { column_1: '02.01.2026', column_2: 'Tea', column_3: '-1,50' },
    'header',
  ],
  ['a.csv', '1,2\n3,4\n', { column_1: '1', column_2: '2' }, 'header'],
  [
    'a.csv',
    'Statement\n2026-01-02,Tea\n2026-01-03,Jam',
    { column_1: '2026-01-02', column_2: 'Tea' },
    'Skipped 1 line',
  ],
  [
    'a.csv',
    'Account,1,,\nFrom,May,,\nDay,Text,In,Out\n1,Tea,,2\n2,Jam,3,\n3,Egg,,1',
    { Day: '1', Text: 'Tea', In: '', Out: '2' },
    'Skipped 2 line',
  ],
  [
    'a.csv',
    '# A 5" gauge, "old\n\n# id,name\n1,Tea',
    { '# id': '1', name: 'Tea' },
    'Skipped 2 line',
  ],
  [
    'a.csv',
    'name,city\nTern,Oslo,a,b\nSkua,Leeds,c,d',
    { name: 'Tern', city: 'Oslo', column_3: 'a', column_4: 'b' },
    'no header',
  ],
  ['a.csv', 'Land,1/22/20,1/23/20\nNorth,0,3\n', { Land: 'North', '1/22/20': '0', '1/23/20': '3' }],
  ['a.csv', 'id,,\n1,x,y\n2,x,z', { id: '1', column_2: 'x', column_3: 'y' }, 'no header'],
  ['a.csv', 'size,10,25,50\nA,1,2,3', { size: 'A', 10: '1', 25: '2', 50: '3' }, 'header: false'],
  ['a.csv', '"Jan 2, 2026",-1.5', { column_1: 'Jan 2, 2026', column_2: '-1.5' }, 'header'],
  ['a.csv', '2023,2024\n5,6\n', { 2023: '5', 2024: '6' }],
  ['a.csv', '#,name\n1,Tea\n', { '#': '1', name: 'Tea' }],
  ['a.csv', 'colour,name\n#f00,red\n', { colour: '#f00', name: 'red' }],
  ['a.csv', '<DAY>,<OPEN>\n1,2\n', { '<DAY>': '1', '<OPEN>': '2' }],
  ['a.tsv', 'a;b\n1;2\n', { a: '1', b: '2' }],
  [
    '/get',
    '# note\n# note\nyear,mean\n1959,316\n1960,317\n',
    { year: '1959', mean: '316' },
    'skip',
  ],
  [
    'a.csv',
    'Day,Sum\n2026-01-02,1\n2026-01-03,2\n\nUnit,In,Out\nEUR,1,2\n',
    { Day: '2026-01-02', Sum: '1' },
    'header too',
  ],
  [
    'a.csv',
    'name,city\n\nTern,Oslo,x\nSkua,Leeds,y',
    { name: 'Tern', city: 'Oslo', column_3: 'x' },
    'csv: {',
  ],
  [
    'a.csv',
    'Account,12345\nUnit,EUR\n\nDay,Sum\n2026-01-02,1.50\n2026-01-03,2',
    { Day: '2026-01-02', Sum: '1.50' },
    'Skipped 3',
  ],
  [
    'a.csv',
    'Account,Unit,Left\n12345,EUR,100.00\n\nDay,Sum\n2026-01-02,1.50',
    { Day: '2026-01-02', Sum: '1.50' },
    'Skipped 3',
  ],
  [
    'a.csv',
    `123;01/01/2026;31/01/2026;1234,56\n\nDay;Text;Sum\n${'02/01/2026;Tea;-1,50\n'.repeat(20)}`,
    { Day: '02/01/2026', Text: 'Tea', Sum: '-1,50' },
    'Skipped 2',
  ],
  [
    'a.csv',
    'Coast, mean, January\nUnits: C\nDay,Value,Change\n1,2,3',
    { Day: '1', Value: '2', Change: '3' },
    'Skipped 2',
  ],
  ['a.csv', 'Sales, January\nname,sum\nTea,5', { name: 'Tea', sum: '5' }, 'Skipped 1'],
  ['a.csv', '// generated, do not edit\nid,name\n1,Tea', { id: '1', name: 'Tea' }, 'Skipped 1'],
  ['a.csv', '% done,name\n10,Tea', { '% done': '10', name: 'Tea' }],
  ['a.csv', '# id,name\n\n1,Tea\n2,Jam', { '# id': '1', name: 'Tea' }],
  ['a.csv', 'time,heat\ns,C\n1,20\n2,21', { time: 's', heat: 'C' }, 'header too'],
  [
    'a.csv',
    'Item,Sum\nStart,1\nIn,5\nOut,2\nEnd,4\n\nDay,Text,Sum\n2026-01-02,Pay,5\n2026-01-03,Tea,2',
    { Day: '2026-01-02', Text: 'Pay', Sum: '5' },
    'Skipped 6',
  ],
  [
    'a.csv',
    `Title,Prices\nCode,X\nUnit,Index\nNotes,none\n${'1988,49.6\n'.repeat(6)}`,
    { Title: 'Code', Prices: 'X' },
    'header too',
  ],
  ['a.csv', 'Tern,NA\nSkua,2.5', { Tern: 'Skua', NA: '2.5' }, 'header: false'],
  ['a.csv', 'plan,price\nBasic,Free\nPro,10\nTeam,30', { plan: 'Basic', price: 'Free' }],
  [
    'a.csv',
    'Made today\nBank 1\nFrom May\nTo June\nLeft 4\nDay,Id,Text,Sum\n2026-01-02,1,Tea,2',
    { Day: '2026-01-02', Id: '1', Text: 'Tea', Sum: '2' },
    'Skipped 5',
  ],
  [
    '/get',
    '"Account:";"1"\n"From:";"May"\n"Left:";"4"\n\nDay;Text;Kind;Sum\n02.05.2026;Tea;card;-1,50\n03.05.2026;Jam;card;-2,10',
    { Day: '02.05.2026', Text: 'Tea', Kind: 'card', Sum: '-1,50' },
    'Skipped 4',
  ],
  [
    'a.csv',
    'Account,Unit,Left\n12345,EUR,100.00\n\nDay,Text,Sum\n2026-01-02,Tea,1.50',
    { Day: '2026-01-02', Text: 'Tea', Sum: '1.50' },
    'Skipped 3',
  ],
  ['a.csv', 'Betrag\n1,50\n2,10\n', { Betrag: '1,50' }],
  ['a.csv', 'h1,h2\nv1,v2\nv3,v4', { h1: 'v1', h2: 'v2' }],
  ['a.csv', 'name,type\nid,int\nname,text', { name: 'id', type: 'int' }, 'header: false'],
  ['a.csv', 'a,b\nx,y\na,b\nz,w', { a: 'x', b: 'y' }],
  [
    'a.csv',
    'probe,400.5,401.0,401.5\nA,0.3,0.1,0.2',
    { probe: 'A', 400.5: '0.3', '401.0': '0.1', 401.5: '0.2' },
    'header: false',
  ],
  ['a.csv', '0,1\n0.5,0.2\n0.1,0.7', { 0: '0.5', 1: '0.2' }, 'header: false'],
  ['a.csv', 'Too many requests, try again later.', undefined, 'message'],
  ['/get', `name, age, city\n${'Al, 5, Oslo\n'.repeat(5)}`, { name: 'Al', age: '5', city: 'Oslo' }],
])('%s: %j', async (url, text, first, warning = undefined) => {
  const { data, warnings } = await parse(text, { url });
  expect(data[0]).toEqual(first);
  expect(warnings.join('\n')).toEqual(warning ? expect.stringContaining(warning) : '');
});

it.each([
  ',0\nage,177\nfare,0',
  '0,1,2,3,target\n5.1,3.5,1.4,0.2,0\n4.9,3.0,1.4,0.2,1',
  'site,gas,1,2,3\nA,NO2,7,3,9\nB,CO,1,8,2',
  'week,50,51,52,53,1\nA,7,3,9,1,1\nB,1,8,2,5,2',
  'metric,5%,50%\nA,0.1,0.4\nB,0.2,0.3',
  'NUTS2021,name\nDE111,North\nDE112,South',
  'key,en,de\nhello,Hello,Hallo\nlang,en,de',
  '#,name, mail\n1,Tea,x\n2,Jam,y',
  'Error: code,meaning\n1,bad\n2,worse',
  'task,due\nplan,2026-01-02\nspec,2026-01-03\n\nbuild,open\ntest,2026-02-01',
])('keeps the header and every record of %j', async (text) => {
  const { data } = await parse(text, { url: 'a.csv' });
  const [header, ...records] = text.split(/\n+/);
  expect(data).toHaveLength(records.length);
  expect(Object.keys(data[0])).toContain(header.split(',').at(-1).trim());
});

it.each([
  '1,NA,3.5\n2,2.5,3.1\n3,1.5,2.2',
  '1001,A17,7.25\n1002,113803,53.10\n1003,373450,8.05',
  '2026-01-02,Opening,pending\n2026-01-03,Tea,2.10\n2026-01-04,Jam,1',
  'Kaffe;12,50 kr\nTe;40,00 kr',
  'Café;R$ 12,50\nChá;R$ 4,00',
  '2026年1月2日,茶\n2026年1月3日,米',
  '"Mon, 05 Jan 2026 10:00:00 GMT",in\n"Tue, 06 Jan 2026 10:00:00 GMT",out',
  'SKU-1001,Tea\nSKU-1002,Jam',
  'Tea,true\nJam,false',
  '03 Jan,Shop,12.50 Dr\n04 Jan,Pay,100.00 Cr',
  'Pending,Tea,-1.50\n2026-01-03,Jam,-2.10\n2026-01-04,Egg,-1.00',
  'chr1\t1000\t2000\nchr1\t3000\t4000',
])('loses no record of %j, which has no header', async (text) => {
  const { data, warnings } = await parse(text, { url: 'a.csv' });
  expect(data).toHaveLength(text.split('\n').length);
  expect(warnings).toEqual([expect.stringContaining('looks like a record')]);
});

it.each([
  ['a.txt', 'x|y\n1|2', { delimiter: '|' }, [{ x: '1', y: '2' }]],
  ['a.csv', '# note, old\n1,2', { header: ['x', 'y'] }, [{ x: '1', y: '2' }], 'Skipped'],
  [
    'a.csv',
    '#f00,red\n#0f0,green',
    { header: ['x', 'y'] },
    [
      { x: '#f00', y: 'red' },
      { x: '#0f0', y: 'green' },
    ],
  ],
  ['a.csv', 'x,y\n1,2', { skip: 5 }, [], 'leaves nothing'],
])('%s: %j with csv: %j', async (url, text, csv, data, warning = undefined) => {
  const document = await parse(text, { url, csv });
  expect(document.data).toEqual(data);
  expect(document.warnings.join('\n')).toEqual(warning ? expect.stringContaining(warning) : '');
});

it('warns when UTF-8 is declared as UTF-16', async () => {
  const { warnings } = await parse(Buffer.from('tide table'), {
    contentType: 'text/plain; charset=utf-16',
  });
  expect(warnings).toEqual([expect.stringContaining('looks like UTF-8')]);
});

it.each([
  [
    'a.yml',
    'a:\n  run: [\n  "x]", # ]\n  y\n  ]\n  if: ${{ z }}',
    { a: { run: ['x]', 'y'], if: '${{ z }}' } },
  ],
  [
    'a.yml',
    'd:\n  - in\n    [0, 1) only\n  - in (0, 1]\nm: [\n a\n]',
    { d: ['in [0, 1) only', 'in (0, 1]'], m: ['a'] },
  ],
  ['a.yml', 'sha: 1234e56', { sha: 1.234e59 }, '1234e56'],
  ['a.yml', 'tel: +4412345678', { tel: 4412345678 }, '+4412345678'],
  ['a.json', '{"a":"one\x0btwo\x01","b":"x\ty"}', { a: 'one two', b: 'x\ty' }, 'control'],
  ['a.json', "throw 1; < don't be evil' >\n[1]", [1], 'prefix'],
  ['a.xml', '<r>a & b</r>\n<!DOCTYPE html>\n<html></html>', 'a & b', 'DOCTYPE'],
  ['a.xml', '<r>a</r><!-- cached -- 0.2s -->', 'a', 'cached'],
  ['a.xml', '<r>a</r></r>', 'a', '</r>'],
  ['/get', 'let a;\nlet b;', 'let a;\nlet b;'],
  ['/get', 'a{b:1;c:2}\nd{e:1;f:2}', 'a{b:1;c:2}\nd{e:1;f:2}'],
  [
    'a.yml',
    'jobs:\n  - os: [\n      a,\n    ]\n    run: |\n      f() {\n      }\n    m: {\n      k: [\n        1\n      ]\n    }\n',
    { jobs: [{ os: ['a'], run: 'f() {\n}\n', m: { k: [1] } }] },
  ],
  [
    'a.yml',
    'a: 1.5\nb: 0\nc: 0x10\nd: "1.10"\ne: 1e3',
    { a: 1.5, b: 0, c: 16, d: '1.10', e: 1000 },
  ],
  ['a.yml', 'a: 0.12345678901234567891', { a: 0.12345678901234568 }, "numbers: 'text'"],
  ['a.json', '{"a":1}\n<!-- cached -->', { a: 1 }, 'cached'],
  ['/get', 'while(1);[1]', [1], 'prefix'],
  ['/get', '\u200b{"a":1}', { a: 1 }],
  ['/get', 'Steps [\n\ta\n\tb\n\tc\n]', 'Steps [\n\ta\n\tb\n\tc\n]'],
  ['a.txt', '\u200b[a', '\u200b[a'],
  ['a.xml', '<rss><t>x</t></rss>Served in 3 ms', { t: 'x' }, 'Served'],
  ['a.xml', '<r>a\x0b\x0bb \x01c<![CDATA[d\x0ce]]>\x01</r>', 'a b cd e', 'control'],
])('%s: %j', async (url, text, data, warning = undefined) => {
  const document = await parse(text, { url });
  expect(document.data).toEqual(data);
  expect(document.warnings.join('\n')).toEqual(warning ? expect.stringContaining(warning) : '');
});

it.each([
  ['a.json', '{"a":1},{"a":2}', 'more follows'],
  ['a.json', '{"a":1}\n{"a":', 'cut off'],
  ['a.xml', '<r><a/></r><a/></r>', 'more follows the root'],
  ['a.xml', '<r><a></b></r>', '</b> stands where </a> is due'],
  ['a.xml', '<r><a k="1>2', 'cut off'],
  ['a.xml', '<r><![CDATA[<p>x</p>', 'cut off'],
  ['a.xml', '<r>a &am', 'cut off'],
  ['a.xml', '<r k=1/>', 'needs quotes'],
  ['a.xml', '<r k="1" k="2"/>', 'twice'],
  ['a.xml', '<r>1 < 2</r>', '&lt;'],
  ['a.yml', 'a: [1\nb: 2', 'line 2'],
  ['a.yml', 'a: [\n  1,\n', 'cut off'],
  ['a.xml', '<r a="x', 'cut off'],
  ['a.xml', '<r><!DOCTYPE r></r>', 'DOCTYPE'],
  ['a.json', '[tru', 'cut off'],
  ['a.json', '["\\u00', 'cut off'],
  ['a.json', '404 Not Found', '404 Not Found'],
  ['a.csv', '404: Not Found', 'text came back'],
  ['a.csv', 'Error: invalid key\nAsk for another', 'text came back'],
  ['a.csv', '<h1>Gone</h1><p>The page, sadly, is gone', 'HTML came back'],
  ['a.csv', '{"a":1,"b":2}\n{"a":3,"b":4}', 'NDJSON came back'],
])('refuses %s: %j', async (url, text, words) => {
  expect(await rejectionOf(parse(text, { url }))).toMatchObject({
    code: 'parse',
    message: expect.stringContaining(words),
  });
});

it('takes csv and yaml in a query, and checks them before the first request', async () => {
  const server = await serve({ '/a': 'Tea|/b.yml\n', '/b.yml': 'v: 1.10' });
  const query = {
    in: `${server.origin}/a`,
    csv: { delimiter: '|', header: ['item', 'link'] },
    rows: '[*]',
    fields: { v: { link: 'link', path: 'v', yaml: { numbers: 'text' } } },
  };
  expect((await rejectionOf(run({ ...query, csv: { skp: 1 } }))).message).toContain(
    'Did you mean "skip"',
  );
  expect(server.requests).toEqual([]);
  expect((await run(query)).value).toEqual([{ v: '1.10' }]);
});
