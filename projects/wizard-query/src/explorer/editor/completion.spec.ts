import { complete } from './completion';

const data = { rows: [{ id: 1, 'a.b': { deep: 1 }, tag: { k: 'v' } }], top: 1 };

it.each([
  ['', 0, ['rows', 'top']],
  ['rows.t', 5, ['id', "['a.b']", 'tag']],
  ["rows['a.b'].", 12, ['deep']],
  ["rows['a", 6, ["id']", "a.b']", "tag']"]],
  ['rows[@.id > 1 && @.tag.', 23, ['k']],
  ['rows[$.', 7, ['rows', 'top']],
  ['rows.tag[$parent.', 17, ['id', "['a.b']", 'tag']],
  ['rows[order-by: id, tag.', 23, ['k']],
  ['rows[order-by: id ~', 19, ['ASC', 'DESC']],
  ['..de', 2, ['rows', 'top', 'id', "['a.b']", 'tag', 'deep', 'k']],
  ['$.rows[*].', 10, ['id', "['a.b']", 'tag']],
  ['/rows/0/', 8, ['id', 'a.b', 'tag']],
])('after %j', (before, from, keys) => {
  const found = complete(before, [data], {});
  expect(found?.from).toBe(from);
  expect(
    found?.options
      .filter(({ kind }) => kind !== 'function')
      .map(({ label, insert }) => insert ?? label),
  ).toEqual(keys);
});

it('offers nothing inside a text', () => {
  expect(complete("rows[@.id == 'a.", [data], {})).toBeUndefined();
});
