import { run } from 'wizard-query/core';
import { rejectionOf, useServers } from '../../../spec-support/helpers';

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
