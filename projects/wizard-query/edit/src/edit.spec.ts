import fc from 'fast-check';
import { applyPatch } from 'fast-json-patch';
import { find, parse, query, toPath, toPointer } from 'wizard-query/core';
import {
  diff,
  flatten,
  pathToPointer,
  pathToPointers,
  pointerToPath,
  remove,
  resolve,
  set,
  toPatch,
  unflatten,
  update,
} from 'wizard-query/edit';
import { awkwardKey, jsonValue } from '../../spec-support/arbitraries';
import { deepFreeze, thrownBy } from '../../spec-support/helpers';

const data = deepFreeze({
  rows: [{ n: 1, tags: ['a'] }, { n: 2 }, null],
  by: { 0: 'x' },
  one: 'lone',
});
const frozen = (arbitrary) => arbitrary.map(deepFreeze);

describe('set', () => {
  it.each([
    ['new.list[1].k', { new: { list: [null, { k: 9 }] } }],
    ['rows.n', { rows: [{ n: 9, tags: ['a'] }, { n: 9 }, null] }],
    ['rows[@.n > 1].tags[+]', { rows: [data.rows[0], { n: 2, tags: [9] }, null] }],
    ['rows[order-by: n ~desc][0].top', { rows: [data.rows[0], { n: 2, top: 9 }, null] }],
    ['rows[-1]', { rows: [data.rows[0], data.rows[1], 9] }],
    ['..tags', { rows: [{ n: 1, tags: 9 }, { n: 2 }, null] }],
    ['by.1', { by: { 0: 'x', 1: 9 } }],
    ['one[+]', { one: ['lone', 9] }],
    ['one[0]', { one: 9 }],
    ['one.#text', { one: 9 }],
    ["['[+]']", { '[+]': 9 }],
    ['/rows/-', { rows: [...data.rows, 9] }],
    ['$.rows[?@.n == 2].m', { rows: [data.rows[0], { n: 2, m: 9 }, null] }],
    ['rows[@.n > 5].n', {}],
  ])('%s', (path, changed) => {
    expect(set(data, path, 9)).toEqual({ ...data, ...changed });
  });

  it('shares what is unchanged, and honours limit and vars', () => {
    const changed = set(data, 'rows[$key]', 9, { limit: 1, vars: { key: 'n' } });
    expect(changed.rows[0]).toEqual({ n: 9, tags: ['a'] });
    expect(changed.rows[0].tags).toBe(data.rows[0].tags);
    expect(changed.rows[1]).toBe(data.rows[1]);
  });

  it.each([
    ['one.k', 'invalid-query'],
    ['rows.tags.k', 'invalid-query'],
    ['by[0]', 'invalid-query'],
    ['by[200].k', 'invalid-query'],
    ['rows[-9]', 'invalid-query'],
    ['rows[count]', 'invalid-query'],
    ['rows[+][@.n]', 'invalid-query'],
    ['rows[4000000000]', 'limit'],
    ['rows[', 'syntax'],
  ])('refuses %s', (path, code) => {
    expect(thrownBy(() => set(data, path, 9)).code).toBe(code);
  });

  it('writes what query then reads', () => {
    const fresh = fc.array(fc.oneof(awkwardKey, fc.nat(2)), { maxLength: 3 });
    fc.assert(
      fc.property(
        frozen(jsonValue()),
        fc.nat(),
        fresh,
        frozen(jsonValue()),
        (root, choice, deeper, value) => {
          const nodes = [...find(root, '$'), ...find(root, '$..*')];
          const node = nodes[choice % nodes.length];
          const path = toPath([...node.location, ...(node.value === null ? deeper : [])]);
          expect(query(set(root, path, value), path)).toEqual(value);
          expect(
            query(set(root, toPointer(node.location), value), toPointer(node.location)),
          ).toEqual(value);
        },
      ),
    );
  });
});

it('updates and removes, inner matches first', () => {
  expect(update(data, 'rows.n', (n, location) => `${n} at ${location}`).rows[1]).toEqual({
    n: '2 at rows,1,n',
  });
  expect(update(data, 'nope.deeper', () => 1)).toBe(data);
  expect(update({ a: { a: 1 } }, '..a', (value) => [value])).toEqual({ a: [{ a: [1] }] });
  expect(remove([1, 2, 3, 4, 5], '[@ != 3]', { limit: 3 })).toEqual([3, 5]);
  expect(remove(deepFreeze({ a: [{ a: [1], b: 2 }], c: { a: [] } }), '..a')).toEqual({ c: {} });
  expect(remove([1, 2], '$[0,0]')).toEqual([2]);
  expect(thrownBy(() => remove(data, '')).message).toContain('root');
});

it('never reaches a prototype', () => {
  for (const path of [
    '__proto__.polluted',
    'constructor.prototype.polluted',
    '/__proto__/polluted',
    "$['__proto__'].polluted",
  ]) {
    for (const changed of [set({}, path, 1), unflatten([{ path, value: 1 }])]) {
      expect([query(changed, path)].flat()).toEqual([1]);
      expect([changed.polluted, {}['polluted']]).toEqual([undefined, undefined]);
    }
  }
  expect(update({}, 'constructor', () => 1)).toEqual({});
});

it.each([
  ['a.xml', '<r><b><n>1</n></b><b><n>2</n></b></r>', 'r.b'],
  ['a.yaml', 'b: [{n: "1"}, {n: "2"}]', 'b'],
  ['a.csv', 'n\n1\n2', ''],
])('works on %s', async (url, text, rows) => {
  const document = deepFreeze(await parse(text, { url }));
  expect(diff(document, set(document, `${rows}[1].n`, 'x'))).toEqual([
    expect.objectContaining({ before: '2', after: 'x' }),
  ]);
  expect(flatten(remove(document, `${rows}[@.n < 2]`)).map(({ value }) => value)).toEqual(['2']);
  expect(pathToPointer(document, `${rows}[@.n > 1]`)).toMatch(/\/1$/);
  expect(
    resolve(document, [{ path: `${rows}[max: n]`, as: 'top' }, { path: `${rows}[@.n < $top].n` }]),
  ).toEqual(['1']);
});

it('flattens to leaves, and back without loss', () => {
  expect(flatten({ a: [1, {}], '0': null })).toEqual([
    { path: "['0']", value: null, type: 'null' },
    { path: 'a[0]', value: 1, type: 'number' },
    { path: 'a[1]', value: {}, type: 'object' },
  ]);
  const deep = Array(300)
    .fill(0)
    .reduce((inner) => ({ 0: inner }), 1);
  fc.assert(
    fc.property(frozen(jsonValue()), (value) =>
      expect(JSON.stringify(unflatten(flatten(value)))).toBe(JSON.stringify(value)),
    ),
    { examples: [[deep]] },
  );
});

it('lists differences', () => {
  expect(diff({ a: 1, b: [1, 2, 3] }, { a: '1', b: [1], c: null })).toEqual([
    { type: 'modified', path: 'a', before: 1, after: '1' },
    { type: 'deleted', path: 'b[2]', before: 3 },
    { type: 'deleted', path: 'b[1]', before: 2 },
    { type: 'added', path: 'c', after: null },
  ]);
});

it('gives a patch that a JSON Patch library applies', () => {
  // The library refuses, or trips over, the keys of a prototype.
  const value = frozen(
    fc.array(jsonValue(awkwardKey.filter((key) => !(key in {}))), { maxLength: 3 }),
  );
  fc.assert(
    fc.property(value, value, (a, b) =>
      expect(applyPatch(a, toPatch(diff(a, b)), true, false).newDocument).toEqual(b),
    ),
    { numRuns: 1000 },
  );
});

it('converts between pointers and paths', () => {
  expect([pointerToPath('/a~1b/0'), pointerToPath('/by/0', data), pointerToPath('')]).toEqual([
    "$['a/b'][0]",
    "$['by']['0']",
    '$',
  ]);
  expect(pathToPointers(data, '$..n')).toEqual(['/rows/0/n', '/rows/1/n']);
  expect(
    [
      () => pathToPointer(data, '$..n'),
      () => pathToPointer(data, '$.x'),
      () => pointerToPath('a'),
    ].map((action) => thrownBy(action).code),
  ).toEqual(['invalid-query', 'not-found', 'syntax']);
});
