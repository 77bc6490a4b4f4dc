import { run } from 'wizard-query/core';
import { amongValues, comparing, directionOf, sortedBy } from './conditions';
import { removeColumn, renameColumn } from './table-query';

const data = [
  { v: 1, t: '@.n' },
  { v: 3, t: '@.n' },
  { v: 2, t: 'x' },
  { v: null, t: '@.n' },
];

it.each(['n', 'a b', "it's, ~DESC", 'a.b[0]', '2024', 'größe', '@', 'length'])(
  'a column named %s filters and sorts, and takes both along to a new name',
  async (name) => {
    const where = [comparing(name, 'is less than', 9), amongValues('t', ['@.n'])];
    const query = sortedBy(
      { data, rows: '[*]', fields: { [name]: 'v', t: 't' }, where },
      name,
      'descending',
    );
    const valuesOf = async (each, key) => (await run(each)).value.map((row) => row[key]);
    expect(directionOf(query, name)).toBe('descending');
    expect(await valuesOf(query, name)).toEqual([3, 1]);
    expect(await valuesOf(renameColumn(query, name, 'new $& one'), 'new $& one')).toEqual([3, 1]);
    expect(removeColumn(query, name)).toEqual({
      data,
      rows: '[*]',
      fields: { t: 't' },
      where: where[1],
    });
  },
);

it('contains heeds no case, in a text or a list', async () => {
  const query = { data: [{ t: 'Bob' }, { t: ['ebb'] }, { t: null }, { t: 'Ann' }], rows: '[*]' };
  expect((await run({ ...query, where: comparing('t', 'contains', 'B') })).value).toEqual(
    query.data.slice(0, 2),
  );
});
