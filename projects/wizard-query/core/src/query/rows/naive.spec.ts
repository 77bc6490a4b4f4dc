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
  at: '[index]',
  under: { path: '[key]', hidden: true },
  mate: { in: 'f0', records: 'items', match: { n: 'n' }, path: '[index]' },
  mates: { link: 'to', records: 'items', match: { n: 'n' }, path: ['to'] },
  sum: { compute: "@.under == 'items' ? @.own + @.near : null" },
};
const column = fc.constantFrom('own', 'up', 'near', 'far', 'at', 'mate', 'sum');
const plan = fc.record({
  isDeep: fc.boolean(),
  isOptional: fc.boolean(),
  distinct: fc.option(column, { freq: 2 }),
  groupBy: fc.option(column, { freq: 2 }),
  where: fc.array(fc.tuple(column, fc.nat(3)), { maxLength: 2 }),
  orderBy: fc.option(fc.tuple(column, fc.boolean()), { freq: 2 }),
  limit: fc.option(fc.nat(6), { freq: 2 }),
});

function grouped(rows, name) {
  return [...new Set(rows.map((row) => row[name]))].map((key) => {
    const members = rows.filter((row) => row[name] === key);
    const far = members.reduce((sum, row) => sum + row.far, 0);
    return { [name]: key, size: members.length, total: far, ats: members.map(({ at }) => at) };
  });
}

function naive(files, pages, { isDeep, isOptional, where, distinct, groupBy, orderBy, limit }) {
  const open = (name) => files[name?.slice(1)];
  const below = (parents, read, keeps?) =>
    parents.flatMap((up) => {
      const items = (read(up) ?? []).map((item, at) => ({ ...item, at, up }));
      return items.length === 0 && keeps ? [{ n: null, to: null, at: null, up }] : items;
    });
  const first = below(pages, ({ items }) => items);
  const matesIn = (linked, n) => (linked?.items ?? []).filter((item) => n !== null && item.n === n);
  let rows = (isDeep ? below(first, ({ to }) => open(to)?.items, isOptional) : first)
    .map(({ n, to, at, up }) => ({
      own: n,
      up: up.n,
      near: open(to)?.n ?? null,
      far: open(open(to)?.to)?.n ?? null,
      all:
        to === 'gone'
          ? [null]
          : (open(to)?.items.map((item) => item.n) ?? (at === null ? null : [])),
      at,
      mate: matesIn(files[0], n).map((item) => files[0].items.indexOf(item))[0] ?? null,
      mates:
        to === 'gone' && n !== null
          ? [null]
          : at === null
            ? null
            : matesIn(open(to), n).flatMap((item) => item.to ?? []),
      sum: n !== null && open(to) ? n + open(to).n : null,
    }))
    .filter((row) => where.every(([name, least]) => row[name] !== null && row[name] >= least));
  if (distinct)
    rows = rows.filter((row) => row === rows.find((other) => other[distinct] === row[distinct]));
  if (groupBy) rows = grouped(rows, groupBy);
  const [key, isDescending] = [groupBy ? 'total' : orderBy?.[0], orderBy?.[1]];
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
          rows: wish.isDeep
            ? ['items', { path: 'to -> items', optional: wish.isOptional }]
            : 'items',
          fields: ROUTES,
          where: wish.where.map(([name, least]) => `@.${name} >= ${least}`),
          distinct: wish.distinct,
          groupBy: wish.groupBy,
          totals: wish.groupBy && { size: '[count]', total: '[sum: far]', ats: 'at' },
          orderBy:
            wish.orderBy &&
            (wish.groupBy ? 'total' : wish.orderBy[0]) + (wish.orderBy[1] ? ' ~DESC' : ''),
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
