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
])('%s: %j', async (url, text, first, warning = undefined) => {
  const { data, warnings } = await parse(text, { url });
  expect(data[0]).toEqual(first);
  expect(warnings.join('\n')).toEqual(warning ? expect.stringContaining(warning) : '');
});

it.each([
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
