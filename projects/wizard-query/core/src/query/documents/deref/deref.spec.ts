import { run } from 'wizard-query/core';
import { rejectionOf, useServers } from '../../../../../spec-support/helpers';

const serve = useServers();
const expanded = async (data, options?) => (await run({ data, deref: true }, options)).value;
const to = ($ref, beside = {}) => ({ $ref, ...beside });

it.each([
  ['a chain, and a pointer through it', { a: to('#/b/x'), b: to('#/c'), c: { x: [1] } }, [1]],
  ['an escaped pointer', { a: to('#/b~1c/0'), 'b/c': [2] }, 2],
  [
    'an $id and its own references',
    { a: to('urn:b'), b: { $id: 'urn:b', y: to('#/x'), x: 3 } },
    { $id: 'urn:b', y: 3, x: 3 },
  ],
  ['an $id that is an anchor', { a: to('#b'), b: { $id: '#b' } }, { $id: '#b' }],
  ['keys beside it', { a: to('#/b', { x: to('#/c') }), b: { x: 1, y: 2 }, c: 4 }, { x: 4, y: 2 }],
  [
    'a key that is only named $ref',
    { a: { $ref: { type: 'string' } } },
    { $ref: { type: 'string' } },
  ],
  ['a cycle', { a: to('#/b'), b: { next: to('#/b') } }, { next: to('#/b') }],
  ['a cycle of references alone', { a: to('#/b'), b: to('#/a') }, to('#/a')],
])('takes %s', async (_, data, expected) => {
  expect((await expanded(data)).a).toEqual(expected);
});

it('makes a cycle absolute, and lets each part keep its own base and trace', async () => {
  const { origin } = await serve({
    '/a': { r: [to('d/b')] },
    '/d/b': { up: to('../a'), link: 'c' },
    '/d/c': { n: 1 },
  });
  const query = {
    in: `${origin}/a`,
    deref: true,
    rows: 'r',
    fields: { up: 'up.$ref', link: 'link', n: 'link -> n' },
  };
  expect((await run(query)).value).toEqual([{ up: `${origin}/a`, link: 'c', n: 1 }]);
  expect((await run(query, { trace: true })).sourceOf([0, 'link'])).toEqual({
    url: `${origin}/d/b`,
    location: ['link'],
  });
});

it('fails on a reference to nothing, or leaves it under skip', async () => {
  expect((await rejectionOf(expanded({ a: to('#/b') }))).code).toBe('not-found');
  expect((await rejectionOf(expanded({ a: to('#/a/b') }))).code).toBe('not-found');
  const { origin } = await serve({ '/a': [to('gone')] });
  const { value, errors } = await run({ in: `${origin}/a`, deref: true, onError: 'skip' });
  expect([value, errors.length]).toEqual([[to(`${origin}/gone`)], 1]);
});

it('is bounded by limits.growth', async () => {
  const doubling = Array.from({ length: 40 }, (_, n) =>
    n ? [to(`#/${n - 1}`), to(`#/${n - 1}`)] : 'x',
  );
  expect(
    (await rejectionOf(expanded(doubling, { limits: { growth: 100_000 } }))).message,
  ).toContain('limits.growth');
});

describe('past limits.growth', () => {
  const names = Array.from({ length: 20 }, (_, n) => `s${n}`);
  const byName = (valueOf) => Object.fromEntries(names.map((name) => [name, valueOf(name)]));

  it('expands schemas that all refer to each other one step', async () => {
    const schema = (name) => ({
      name,
      id: to('#/id'),
      of: byName((other) => to(`#/all/${other}`)),
    });
    const { all, entry } = await expanded({
      entry: to('#/all/s3'),
      all: byName(schema),
      id: { type: 'string' },
    });
    for (const start of [entry, all.s3]) {
      expect(start.of.s3).toEqual(to('#/all/s3'));
      expect(start.of.s7).toEqual({ ...schema('s7'), id: { type: 'string' } });
    }
  });

  it('shares what has no cycle, and gives the value that copies would', async () => {
    const text = 'x'.repeat(20_000);
    const data = { uses: byName(() => to('#/a', { own: 1 })), a: { b: to('#/b') }, b: { text } };
    const [copied, shared] = [
      await expanded(data),
      await expanded(data, { limits: { growth: 300_000 } }),
    ];
    expect(shared).toEqual(copied);
    expect(shared.uses.s0.b).toBe(shared.uses.s1.b);
    expect(copied.uses.s0.b).not.toBe(copied.uses.s1.b);
  });

  it('takes a ring that is longer than limits.depth', async () => {
    const ring = Array.from({ length: 5000 }, (_, n) => ({ n, next: to(`#/${(n + 1) % 5000}`) }));
    expect((await expanded(ring))[0]).toEqual({ n: 0, next: { n: 1, next: to('#/2') } });
  });
});

describe('a $ref that leads nowhere', () => {
  const read = async (data) =>
    run({ in: `${(await serve({ '/a': data })).origin}/a`, deref: true });

  it.each([
    { example: to('../Users/7') },
    { const: { a: [to('#/none')] } },
    { enum: [to('https://example.test/x')] },
    { properties: { properties: { example: to('gone') } } },
  ])('stays as it is in %j', async (data) => {
    expect(await read(data)).toMatchObject({ value: data, errors: [] });
  });

  it.each([
    { properties: { example: to('gone') } },
    { responses: { default: to('gone') } },
    { enum: to('gone') },
    { $defs: { enum: { items: to('#/none') } } },
  ])('fails in %j', (data) => rejectionOf(read(data)));

  it('is still replaced in an example where it leads somewhere', async () => {
    expect((await read({ example: to('#/b'), b: 1 })).value.example).toBe(1);
  });
});
