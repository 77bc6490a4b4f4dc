import { parse } from 'wizard-query/core';

async function read(text: string, url = 'a.csv') {
  const { data, warnings } = await parse(text, { url });
  return { data, keys: Object.keys(data[0] ?? {}).sort(), warning: warnings.join('\n') };
}

const saying = (words = '') => (words ? expect.stringContaining(words) : '');

describe('the first line stays the header', () => {
  it.each([
    // A word where the first record's number is due
    ['name, age\nAnn,unknown\nBob,3\nCy,4'],
    ['Name, Born, Score\nAnn,not known,TBD\nBob,2001-02-03,3\nCy,2002-03-04,4'],
    ['Site, Lead\nQuay,<0.5\nPier,3\nDock,4'],
    ['Name, Score\nAnn,on leave\nBob,3\nCy,4', 'header too'],
    ['Name; Punkte\nAnn;krank\nBob;3\nCy;4', 'header too'],
    ['name, from, to\nAnn,soon,soon\nBob,3,4\nCy,4,5', 'header too'],
    ['name,age\nAnn,unknown,x\nBob,3,y\nCy,4,z', 'no header'],
    ['name,in,out\nAnn,**,**\nBob,3,4\nCy,4,5'],
    // Blank lines
    ['Name,Score\n\nAnn,absent\nBob,3\nCy,4'],
    ['Name,Score\n,\n\nAnn,#DIV/0!\nBob,3\nCy,4'],
    ['Name,2023,2024\n\nAnn,absent,absent\nBob,3,5\nCy,4,6'],
    ['Name,Score\n\nAnn,Sick\nBob,3\nCy,4', 'header too'],
    ['Name,Score\nAl,ill\n\nAnn,away\nBob,3\nCy,4', 'header too'],
    ['Key,Value\n\nname,Ann\nage,3\nsize,4', 'header too'],
    ['name, city\n\n"Ann, Jr", Oslo\nBob, Leeds'],
    // A sign that also starts comments
    ['#,Name,Note\n1,Ann\n2,Bob,late', 'fewer cells'],
    ['#,Name,Note\n1,Ann\n2,Bob', 'fewer cells'],
    ['#,OFF600,2014_sum,Note\n1,5,6\n2,7,8,late', 'fewer cells'],
    ['#,Name\n1,Ann,\n2,Bob,'],
    ['#,Name,Note\nA,Ann\nB,Bob,late', 'fewer cells'],
    ['#Name,Score\nAnn,absent\nBob,3\nCy,4'],
    ['#Name,Score\nAnn,ill\nBob,3\nCy,4', 'header too'],
    ['#Name,City\n\nAnn,Oslo\nBob,Leeds'],
    ['# Day, Visitors\n1,12\n2,15'],
    ['# of visitors\n12\n15'],
    ['# of visitors\nunknown\n15\n12'],
    ['# Visitors\n12'],
    ['% of total\n12\n15'],
    // Years above amounts that look like years
    ['Account,2023,2022\nSales,1900,2050\nCosts,1820,1999'],
    ['Konto;2022;2023;Diff\nUmsatz;1900;2050;150\nKosten;1820;1999;179'],
    ['Konto,2010,2015,2020\nUmsatz,1900,2050,1950'],
    ['Konto,2020,2023\nUmsatz,1900,2050\nKosten,1820,1999', 'header: false'],
    ['Account,2023\nSales,1900\nCosts,1820'],
    ['2023,2022\n1900,2050\n1820,1999'],
  ])('%j', async (text, words = undefined) => {
    const [header, ...records] = text.split('\n').filter((line) => /[^,]/.test(line));
    const { data, keys, warning } = await read(text);
    expect(keys).toEqual(expect.arrayContaining(header.split(/[,;] ?/)));
    expect(data).toHaveLength(records.length);
    expect(warning).toEqual(saying(words));
  });

  it('above the choices of a survey', async () => {
    const { keys, data } = await read('Id,Home,Likes,,\n,Text,Tea,Jam,Egg\n1,x,y,,y\n2,z,,y,y');
    expect(keys).toContain('Id');
    expect(data).toHaveLength(3);
  });
});

it.each([
  ['Sales, by month\nName,Sum\nTea,5', ['Name', 'Sum']],
  ['Sales, 2026\nName,Sum\nTea,5', ['Name', 'Sum']],
  ['Account,Main\n\nDay,Sum\n2026-01-02,5', ['Day', 'Sum']],
  ['Account,Main\n\nLand,Percent\nPeru,5', ['Land', 'Percent']],
  ['Sales, by month\nid,label,parent\nA,Tea,\nB,Jam,', ['id', 'label', 'parent']],
  ['Account,Main\n\nState,Turnout\nOhio,5', ['State', 'Turnout']],
  ['Year,2023\n\nName,Sum\nTea,5', ['Name', 'Sum']],
  ['Report\nname, age\nAnn,ill\nBob,3', ['age', 'name']],
  ['# by hand, twice\nName,Sum\nTea,5', ['Name', 'Sum']],
  ['# by hand,\nName,Town\nAnn,Oslo', ['Name', 'Town']],
  ['# by hand\nvisitors\n12', ['visitors']],
  ['# by hand\n# of visitors\n12\n15', ['# of visitors']],
  ['# Source: the tide office\n12\n15', ['column_1']],
  ['# by hand\n1,Tea\n2,Jam', ['column_1', 'column_2']],
])('skips what stands above the table in %j', async (text, keys) => {
  expect(await read(text)).toMatchObject({ keys, warning: saying('Skipped') });
});

it.each([
  'Emma,1815\nDracula,1897',
  'Eliot,1819,1880\nStoker,1847,1912\nAusten,1775,1817\nWells,1866,1946',
  'Ann,2019,2020\nBob,2015,2018\nCy,2001,2002\nDi,1990,1995',
  'Ann,2019,2020,UK\nBob,1990,2010,UK',
  '2026-01-02,Tea,1.50\n2026-01-02,Tea,1.50',
])('finds no header in %j', async (text) => {
  const { data, warning } = await read(text);
  expect(data).toHaveLength(text.split('\n').length);
  expect(warning).toContain('looks like a record');
});

describe('a file of one row', () => {
  it.each([
    ['27 Feb 2018,UMC, 7.80,SHOP\n', ['27 Feb 2018', 'UMC', ' 7.80', 'SHOP']],
    ['2018-02-27, "Shop, Inc", 7\n', ['2018-02-27', 'Shop, Inc', '7']],
    ['27.02.2018;Laden;1.234,56 €', ['27.02.2018', 'Laden', '1.234,56 €']],
    ['"Feb 27, 2018",Shop,($7.80)', ['Feb 27, 2018', 'Shop', '($7.80)']],
    ['20180227\tShop\t-7', ['20180227', 'Shop', '-7']],
    ['450 Main St,2018-02-27,7.80', ['450 Main St', '2018-02-27', '7.80']],
    ['Ann,ann@example.com', ['Ann', 'ann@example.com']],
    ['1,Ann', ['1', 'Ann']],
  ])('is a record in %j', async (text, cells) => {
    const { data, warning } = await read(text);
    expect(data.map(Object.values)).toEqual([cells]);
    expect(warning).toContain('looks like a record');
  });

  it.each([
    ['Date,Text,Amount\n'],
    ['id,address1,address2,Q1'],
    ['Region,2023,2024'],
    ['city,state,2014_sum,change'],
    ['Ann,1990', 'header: false'],
    ['SKU-1001,Tea', 'header: false'],
    ['27Feb18,Shop', 'header: false'],
    ['site,1,2,3', 'header: false'],
    ['Land,1/22/20,1/23/20,1/24/20', 'header: false'],
  ])('is a header in %j', async (text, words = undefined) => {
    expect(await read(text)).toMatchObject({ data: [], warning: saying(words) });
  });
});

it.each([
  ['a,b\n1,"x\ty"\n', [{ a: '1', b: 'x\ty' }]],
  ['a;b\n1;x\ty', [{ a: '1', b: 'x\ty' }]],
  ['a, b\n1, "x\ty"', [{ a: '1', b: 'x\ty' }]],
  ['"a\tb",c\n1,2', [{ 'a\tb': '1', c: '2' }]],
  ['"a,b"\t"c"\n"1,5"\t"2"', [{ 'a,b': '1,5', c: '2' }]],
  ['Sizes, 2026\nw, cm\th\n1,5\t2', [{ 'w, cm': '1,5', h: '2' }]],
])('finds the delimiter of %j, which is named .tsv', async (text, data) => {
  expect((await read(text, 'a.tsv')).data).toEqual(data);
});

it('keeps a header that starts with # and has a line break in a cell', async () => {
  const { data } = await parse('#,"Days\nheld",Place\n1,311,X\n2,5,Y', { format: 'csv' });
  expect(data[0]).toEqual({ '#': '1', 'Days\nheld': '311', Place: 'X' });
});
