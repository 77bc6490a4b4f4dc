import { run, stream } from 'wizard-query/core';

const upTo = (count) => [...Array(count).keys()].map((id) => ({ id }));
const data = { a: upTo(20_000), b: upTo(2000) };
const fields = { a: '^id', b: 'id' };

it.each([
  ['pairs that are tested', { rows: ['a', '^b'], fields, where: '@.a < 0' }],
  ['pairs that are sorted', { rows: ['a', '^b'], fields, orderBy: 'b', limit: 1 }],
  ['a level that finds nothing', { rows: ['a', '[$.b.filter(b => b.id < 0)]'] }],
  ['slow cells', { rows: 'a', fields: { n: '[$.b.filter(b => b.id < @.id).length]' } }],
  ['nested tables', { rows: 'a', fields: { all: { rows: '^b', where: '@.id < 0' } } }],
])('hears its signal amid %s', async (_, query) => {
  const controller = new AbortController();
  setTimeout(() => controller.abort('enough'), 50);
  await expect(run({ data, ...query }, { signal: controller.signal })).rejects.toBe('enough');
});

it('lets a timer run while a stream is read', async () => {
  let hasFired = false;
  setTimeout(() => (hasFired = true));
  let count = 0;
  for await (const row of stream({ data, rows: ['a', '^b'], fields }))
    if (hasFired || ++count > 1e6 || !row) break;
  expect(hasFired).toBe(true);
});

it('needs no task of its own for a small query', async () => {
  const query = { data: upTo(200), rows: '[*]', where: '@.id > 5', orderBy: 'id' };
  await run(query);
  const spies = [jest.spyOn(globalThis, 'setTimeout'), jest.spyOn(globalThis, 'MessageChannel')];
  expect((await run(query)).value).toHaveLength(194);
  expect(spies.flatMap(({ mock }) => mock.calls)).toEqual([]);
  jest.restoreAllMocks();
});

it.each([
  ['cells', { rows: 'a', fields: { ids: ['link -> [@.id < 0].id'] } }],
  ['a join', { path: 'a.link', join: { 'a.link': { in: '', path: '[@.id < 0].id' } } }],
])('hears its signal amid %s that all waited for one document', async (_, query) => {
  const controller = new AbortController();
  const transport = async () => {
    setTimeout(() => controller.abort('enough'), 20);
    return { status: 200, body: JSON.stringify(upTo(300_000)) };
  };
  const data = { a: upTo(400).map(() => ({ link: 'https://example.com/b' })) };
  await expect(
    run(
      { data, ...query },
      { transport, baseUrl: 'https://example.com', signal: controller.signal },
    ),
  ).rejects.toBe('enough');
});
