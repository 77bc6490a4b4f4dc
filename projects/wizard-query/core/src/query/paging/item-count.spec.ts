import fc from 'fast-check';
import { run, stream } from 'wizard-query/core';
import { rejectionOf, useServers } from '../../../../spec-support/helpers';
import { after, send, status } from '../../../../spec-support/test-server';

const serve = useServers();
const upTo = (count) => [...Array(count).keys()];

/** A list of `real` items in pages of `size`, which claims to have `count`. */
const listOf =
  ({ real, count = real, size = 10 }) =>
  (response, attempt, request) => {
    const asked = new URL(request.url, 'http://a.test').searchParams;
    const start = Number(asked.get('o') ?? (Number(asked.get('p') ?? 1) - 1) * size);
    after(5, send({ count, r: upTo(real).slice(start, start + size) }))(response, attempt, request);
  };

async function go(list, query, options = {}, routes = {}) {
  const server = await serve(routes, listOf(list));
  const result = await run(
    { in: '/a', rows: 'r', itemCount: 'count', next: { page: 'p' }, ...query },
    { baseUrl: server.origin, retries: 0, ...options },
  );
  return { ...result, requests: server.requests.length, most: server.load.most };
}

it.each([
  ['meta.count', send({ meta: { count: 5000 }, r: [1] })],
  ['total', '<x><total unit="n">5,000</total><r>1</r></x>'],
  [{ header: 'X-Total-Count' }, send({ r: [1] }, { 'x-total-count': '5000' })],
  [{ header: 'content-range' }, send({ r: [1] }, { 'content-range': '0-0/5000' })],
])('reads %j on the first page', async (itemCount, page) => {
  const { origin } = await serve({ '/a': page });
  const query = { in: `${origin}/a`, rows: 'r', itemCount };
  expect(await run(query)).toMatchObject({ itemCount: 5000, warnings: [] });
  expect((await run({ in: query.in, path: 'r', itemCount })).itemCount).toBe(5000);
  const rows = stream(query);
  await rows[Symbol.asyncIterator]().next();
  expect(rows.itemCount).toBe(5000);
});

it.each([
  ['cuont', 'Did you mean "count"'],
  ['r', 'no one number'],
  [{ header: 'x-total' }, 'no header x-total'],
])('warns when %j gives no count, and pages on', async (itemCount, text) => {
  const result = await go({ real: 25 }, { itemCount });
  expect(result).toMatchObject({ value: upTo(25), warnings: [expect.stringContaining(text)] });
  expect(result.itemCount).toBeUndefined();
});

it.each([{}, { next: { offset: 'o' } }, { rows: undefined, path: 'r' }])(
  'loads pages side by side within concurrency, and ends at a short last one: %j',
  async (query) => {
    expect(await go({ real: 195 }, query, { concurrency: 4 })).toMatchObject({
      value: upTo(195),
      warnings: [],
      requests: 20,
      most: 4,
    });
  },
);

it.each([
  [{ limit: 35 }, 35, 4],
  [{ maxPages: 3 }, 30, 3],
  [{ where: '@ % 2 == 0', limit: 20 }, 20, 4],
  [{ in: '/a?p=18' }, 25, 3],
])('%j gives %i rows for %i requests, and no warning', async (query, rows, requests) => {
  const { value, ...rest } = await go({ real: 195 }, query);
  expect({ ...rest, rows: value.length }).toMatchObject({ rows, requests, warnings: [] });
});

it('stops ahead of a paused reader', async () => {
  const server = await serve({}, listOf({ real: 5000 }));
  const query = { in: `${server.origin}/a`, rows: 'r', itemCount: 'count', next: { page: 'p' } };
  const rows = stream(query, { concurrency: 4 })[Symbol.asyncIterator]();
  for (let n = 0; n < 15; n++) await rows.next();
  await new Promise((resolve) => setTimeout(resolve, 200));
  expect(server.requests.length).toBeLessThanOrEqual(2 + 4 * 4);
  await rows.return();
});

it('is not misled by a huge count, nor by what fails past the end', async () => {
  const past = Object.fromEntries(upTo(80).map((n) => [`/a?p=${n + 5}`, status(500)]));
  for (const query of [{}, { rows: undefined, path: 'r' }, { onError: 'skip' }])
    expect(await go({ real: 30, count: 1e9 }, query, {}, past)).toMatchObject({
      value: upTo(30),
      errors: [],
      warnings: [expect.stringContaining('found 30')],
    });
});

it('fails at a failed page, or under skip goes on behind it', async () => {
  const routes = { '/a?p=2': status(500) };
  expect((await rejectionOf(go({ real: 35 }, {}, {}, routes))).status).toBe(500);
  const { value, errors } = await go({ real: 35 }, { onError: 'skip' }, {}, routes);
  expect([value, errors.length]).toEqual([upTo(35).filter((n) => n < 10 || n >= 20), 1]);
});

it('checks the count when it pages by links too', async () => {
  const routes = { '/a': { count: 3, r: [1], to: 'b' }, '/b': { r: [2] } };
  expect((await go({ real: 0 }, { next: 'to' }, {}, routes)).warnings).toEqual([
    expect.stringContaining('3 items'),
  ]);
});

it('gives the rows that paging one by one gives, however the server counts, cuts and delays', async () => {
  const sizes = fc.array(
    fc.oneof(
      { weight: 4, arbitrary: fc.constant(3) },
      { weight: 1, arbitrary: fc.integer({ min: 1, max: 4 }) },
    ),
    { minLength: 1, maxLength: 12 },
  );
  await fc.assert(
    fc.asyncProperty(
      sizes,
      fc.integer({ min: -7, max: 7 }),
      fc.constantFrom('page', 'offset'),
      fc.integer({ min: 1, max: 5 }),
      fc.option(fc.nat(30), { nil: undefined }),
      fc.scheduler(),
      async (lengths, error, kind, concurrency, limit, scheduler) => {
        const starts = lengths.map((_, i) => lengths.slice(0, i).reduce((a, b) => a + b, 0));
        const real = starts.at(-1) + lengths.at(-1);
        const count = Math.max(0, real + error);
        // A short page that ends just at a wrong count looks like the last to anyone.
        fc.pre(
          count === real ||
            !starts.some((start, i) => start === count && lengths[i - 1] < lengths[0]),
        );
        const transport = scheduler.scheduleFunction(async ({ url }) => {
          const n = new URL(url).searchParams.get('n');
          const start = kind === 'offset' ? Number(n) : (starts[(n ?? 1) - 1] ?? real);
          const r = upTo(real).slice(start, start + (lengths[starts.indexOf(start)] ?? 3));
          return { status: 200, body: JSON.stringify({ count, r }) };
        });
        const query = {
          in: 'http://a.test/',
          rows: 'r',
          next: { [kind]: 'n' },
          itemCount: 'count',
          limit,
        };
        const { value, warnings } = await scheduler.waitFor(run(query, { transport, concurrency }));
        expect(value).toEqual(upTo(real).slice(0, limit));
        if (limit === undefined) expect(warnings).toHaveLength(count === real ? 0 : 1);
      },
    ),
  );
});

it('warns of a list that changes while a part of it is read', async () => {
  const routes = { '/a?p=2': { count: 98, r: upTo(22).slice(12) } };
  expect((await go({ real: 100 }, { limit: 20 }, {}, routes)).warnings).toEqual([
    expect.stringContaining('98'),
  ]);
});

it('takes a count of 0 as the reason why there are no rows', async () => {
  expect(await go({ real: 0 }, {})).toMatchObject({ value: [], itemCount: 0, warnings: [] });
});

it.each([{}, { next: { page: 'p', while: 'more' } }])(
  'does not doubt the count from the short last page: %j',
  async (query) => {
    const { value, warnings } = await go({ real: 21 }, { params: { p: 3 }, ...query });
    expect([value, warnings]).toEqual([[20], []]);
  },
);

it('does not blame the count for a page that was skipped', async () => {
  const { errors, warnings } = await go(
    { real: 25 },
    { onError: 'skip' },
    {},
    { '/a?p=2': status(500) },
  );
  expect([errors.length, warnings]).toEqual([1, []]);
});

it.each([
  [{ real: 25, count: 100 }, { params: { o: 20 }, next: { offset: 'o' } }, 1],
  [{ real: 25, count: 24 }, { params: { o: 1 }, next: { offset: 'o' } }, 0],
  [{ real: 25, count: 12 }, { params: { p: 3 } }, 1],
])('judges the count of %j from %j', async (list, query, count) => {
  expect((await go(list, query)).warnings).toHaveLength(count);
});
