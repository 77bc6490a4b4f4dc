import { parse } from 'wizard-query/core';
import { transform } from 'wizard-query/edit';
import { deepFreeze, thrownBy } from '../../spec-support/helpers';

const source = deepFreeze({
  site: 'quay',
  scans: [{ code: 'A', kg: [1, 2] }, { code: '__proto__' }],
  stock: { tea: 3, 7: 4 },
});

it.each([
  [{ from: 'scans[*:i].code', to: '[:i].serial' }, [{ serial: 'A' }, { serial: '__proto__' }]],
  [{ from: 'scans[*:i].kg[*:j]', to: 'by[:j][:i]' }, { by: [[1], [2]] }],
  [
    { from: 'stock[*:name]', to: '[:name].left' },
    { tea: { left: 3 }, 7: { left: 4 } },
  ],
  [
    { from: 'scans[*:i]', to: '[{scans[:i].code}].at', format: (_, { i }) => i },
    JSON.parse('{"A":{"at":0},"__proto__":{"at":1}}'),
  ],
  [{ from: 'scans[?@.kg][*:i].kg', to: '[{site}][{@.code}]' }, { quay: { A: [1, 2] } }],
  [{ from: 'scans[*:i][@.code + $.site]', to: 'all[+]' }, { all: ['Aquay', '__proto__quay'] }],
  [{ from: 'scans[count]', to: 'a.b' }, { a: { b: 2 } }],
  [{ from: 'nope[*:i]', to: '[:i]' }, []],
  [{ from: 'scans.nope', to: 'a' }, {}],
  [{ from: 'scans[*:i][?@.kg].code', to: '[+]' }, ['A']],
])('%j', (rule, expected) => {
  expect(transform(source, [rule])).toEqual(expected);
});

it('builds on a copy of the target, and places new keys', () => {
  const result = transform(
    source,
    [
      { from: 'site', to: 'second', order: 1 },
      { from: 'site', to: 'first', order: 0 },
      { from: 'site', to: 'b', order: 0 },
    ],
    deepFreeze({ a: 1, b: 2 }),
  );
  expect(Object.entries(result)).toEqual([
    ['first', 'quay'],
    ['second', 'quay'],
    ['a', 1],
    ['b', 'quay'],
  ]);
});

it('reads a lone XML element as a list of one', async () => {
  expect(
    transform(await parse('<r><scan code="A"/></r>'), [{ from: 'r.scan[*:i].code', to: '[:i]' }]),
  ).toEqual(['A']);
});

it.each([
  [{ from: 'a[*:i]', to: '[:j]' }, 'no wildcard [*:j]'],
  [{ from: 'a[*:i].b[*:i]', to: 'x' }, 'same name'],
  [{ from: 'a[', to: 'x' }, 'offset 2'],
  [{ from: 'a', to: 'x[@ >]' }, 'Expected a value'],
  [{ from: 'a' }, '"to"'],
  [{ from: 'a', to: '$.b' }, 'wizard path'],
  [{ from: 'a', to: 'x', requird: true }, 'Did you mean "required"?'],
])('refuses %j before any rule runs', (rule, words) => {
  const format = jest.fn();
  const { message } = thrownBy(() => transform(source, [{ from: 'site', to: 'x', format }, rule]));
  expect(message).toMatch(/^Rule 2: /);
  expect(message).toContain(words);
  expect(format).not.toHaveBeenCalled();
});

it('says where a required value is missing', () => {
  expect(
    thrownBy(() => transform(source, [{ from: 'scans[*:i].kg', to: '[:i]', required: true }])),
  ).toMatchObject({ code: 'not-found', message: expect.stringContaining('{"i":1}') });
});
