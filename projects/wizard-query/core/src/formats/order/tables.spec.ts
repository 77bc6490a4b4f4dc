import { parse, run } from 'wizard-query/core';

const [NAMES, MON, TUE] = ['<tr><th>Day<th>Boat', '<tr><td>Mon<td>Tern', '<tr><td>Tue<td>Auk'];
const records = [
  { Day: 'Mon', Boat: 'Tern' },
  { Day: 'Tue', Boat: 'Auk' },
];
const read = async (rows) =>
  run({ data: await parse(`<!doctype html><table>${rows}</table>`), path: '..table[table]' });

it.each([
  ['a title', `<tr><td colspan=2>Sailings${NAMES}${MON}${TUE}`],
  ['two titles and a spacer', `<tr><td>A<tr><td colspan=9>B<tr><td><td>${NAMES}${MON}${TUE}`],
  ['a title as the thead', `<thead><tr><th colspan=2>Sailings<tbody>${NAMES}${MON}${TUE}`],
  ['a title that is too wide', `<thead><tr><th colspan="100%">Sailings${NAMES}<tbody>${MON}${TUE}`],
  ['a repeated thead', `<thead>${NAMES}<tbody>${MON}<thead>${NAMES}<tbody>${TUE}`],
  ['a last cell for all the rest', `${NAMES}${MON}<tr><td>Tue<td colspan=99>Auk`],
])('passes over %s', async (_, rows) => {
  expect(await read(rows)).toMatchObject({ value: records, warnings: [] });
});

it.each([
  `<thead>${NAMES}<tbody>${MON}<thead><tr><th colspan="100%">North<tbody>${TUE}`,
  `<thead>${NAMES}<thead><tr><th colspan=2>North<tbody>${MON}${TUE}`,
  `<thead>${NAMES}<tbody>${MON}<thead><tr><th>North<th>Ship<tbody>${TUE}`,
])('warns of a further thead in %s', async (rows) => {
  expect(await read(rows)).toMatchObject({
    value: records,
    warnings: [expect.stringContaining('"North"')],
  });
});

it('keeps rows across the table, and warns once', async () => {
  const { value, warnings } = await read(
    `${NAMES}<tr><td colspan="100%">North${MON}<tr><th colspan=2>South${TUE}`,
  );
  expect(value).toEqual([
    { Day: 'North', Boat: 'North' },
    records[0],
    { Day: 'South', Boat: 'South' },
    records[1],
  ]);
  expect(warnings).toEqual([expect.stringContaining('"North"')]);
});

it('still joins a th across the table to the names below it', async () => {
  expect((await read(`<tr><th colspan=2>Tide<tr><th>low<th>high${MON}`)).value).toEqual([
    { 'Tide low': 'Mon', 'Tide high': 'Tern' },
  ]);
});

it('warns of a row of totals that joins the header, but not of years', async () => {
  const warningsUnder = async (row) => (await read(`${NAMES}${row}${MON}`)).warnings;
  expect(await warningsUnder('<tr><th>World<th>8,000')).toEqual([
    expect.stringContaining('"World" has figures'),
  ]);
  expect(await warningsUnder('<tr><th>2025<th>2026')).toEqual([]);
});
