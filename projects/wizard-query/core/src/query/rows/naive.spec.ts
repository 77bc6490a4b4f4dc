import fc from 'fast-check';
import { run, stream } from 'wizard-query/core';

// The planner, a stream, any cache and any order of answers must agree with reading every file.

const link = fc.oneof(
  { weight: 8, arbitrary: fc.nat(7).map((n) => `f${n}`) },
  fc.constantFrom(null, 'gone'),
);
const record = fc.record({ n: fc.option(fc.nat(4)), to: link });
const file = fc.record({ n: fc.nat(4), to: link, items: fc.array(record, { maxLength: 4 }) });
const ROUTES = {
  own: 'n',
  up: '^n',
  near: 'to -> n',
  far: 'to -> to -> n',
  all: ['to -> items.n'],
};
const column = fc.constantFrom('own', 'up', 'near', 'far');
const plan = fc.record({
  isDeep: fc.boolean(),
  where: fc.array(fc.tuple(column, fc.nat(3)), { maxLength: 2 }),
  orderBy: fc.option(fc.tuple(column, fc.boolean()), { freq: 2 }),
  limit: fc.option(fc.nat(6), { freq: 2 }),
});

function naive(files, pages, { isDeep, where, orderBy, limit }) {
  const open = (name) => files[name?.slice(1)];
  const below = (parents, read) =>
    parents.flatMap((up) => (read(up) ?? []).map((item) => ({ ...item, up })));
  const first = below(pages, ({ items }) => items);
  const rows = (isDeep ? below(first, ({ to }) => open(to)?.items) : first)
    .map(({ n, to, up }) => ({
      own: n,
      up: up.n,
      near: open(to)?.n ?? null,
      far: open(open(to)?.to)?.n ?? null,
      all: to === 'gone' ? [null] : (open(to)?.items.map((item) => item.n) ?? []),
    }))
    .filter((row) => where.every(([name, least]) => row[name] !== null && row[name] >= least));
  const [key, isDescending] = orderBy ?? [];
  const rank = (row) => (row[key] === null ? 99 : isDescending ? -row[key] : row[key]);
  return (orderBy ? rows.sort((a, b) => rank(a) - rank(b)) : rows).slice(0, limit ?? Infinity);
}

it('gives the rows of a naive reading', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(file, { minLength: 8, maxLength: 8 }),
      fc.array(file, { minLength: 1, maxLength: 30, size: 'medium' }),
      plan,
      fc.record({
        concurrency: fc.integer({ min: 1, max: 5 }),
        cache: fc.constantFrom(0, undefined),
        trace: fc.boolean(),
      }),
      fc.infiniteStream(fc.nat(40)),
      async (files, pages, wish, { cache, ...rest }, delays) => {
        const asked = [];
        async function transport({ url }) {
          asked.push(url);
          for (let ticks = delays.next().value; ticks > 0; ticks--) await Promise.resolve();
          const [, kind, n] = /(\w)(\d*)$/.exec(url);
          const body =
            kind === 'p' ? { ...pages[n], next: pages[+n + 1] && `p${+n + 1}` } : files[n];
          return { status: body ? 200 : 404, body: JSON.stringify(body ?? '') };
        }
        const query = {
          in: 'http://localhost/p0',
          next: 'next',
          onError: 'skip',
          rows: wish.isDeep ? ['items', 'to -> items'] : 'items',
          fields: ROUTES,
          where: wish.where.map(([name, least]) => `@.${name} >= ${least}`),
          orderBy: wish.orderBy && wish.orderBy[0] + (wish.orderBy[1] ? ' ~DESC' : ''),
          limit: wish.limit,
        };
        const options = { ...rest, transport, limits: { cache } };
        const { value, errors } = await run(query, options);
        expect(value).toEqual(naive(files, pages, wish));
        if (cache === undefined) expect(new Set(asked).size).toBe(asked.length);

        const [flow, streamed] = [stream(query, options), []];
        for await (const row of flow) streamed.push(row);
        expect([streamed, flow.errors.length]).toEqual([value, errors.length]);
      },
    ),
  ));
