import { parse, run, stream } from 'wizard-query/core';
import { z } from 'zod';
import { rejectionOf, useServers } from '../../../../spec-support/helpers';
import { after, never, send, status, until } from '../../../../spec-support/test-server';

const serve = useServers();
const upTo = (count) => [...Array(count).keys()];
const pause = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

async function site(files, fallback?) {
  const server = await serve({ ...files }, fallback);
  const options = (more) => ({ baseUrl: server.origin, ...more });
  return {
    server,
    go: (query, more?) => run(query, options(more)),
    flow: (query, more?) => stream(query, options(more)),
  };
}
const numbered = (response, _, { url }) =>
  response.end(JSON.stringify({ n: Number(url.slice(1)) }));
const local = async (data, query) => run({ data, ...query });

describe('a query is refused before any request', () => {
  it.each([
    [{ fields: { a: 'a' }, limit: 1 }, 'needs "rows"'],
    [{ fields: { a: 'a' }, next: 'n' }, 'needs "rows"'],
    [{ path: 'a', orderBy: 'a' }, 'needs "rows"'],
    [{ rows: 'a', handler: () => 1 }, 'do not mix'],
    [{ rows: 'a', fields: { size: 's' }, orderBy: 'sise[count] ~DESC' }, 'Did you mean "size"'],
    [{ rows: 'a', fields: { a: '^^b' } }, 'goes up'],
    [{ rows: 'a', fields: { a: 'b -> ^c' } }, 'goes up'],
    [{ rows: 'a', fields: { a: ['b', 'c'] } }, 'list of one route'],
    [{ rows: 'a', fields: { a: null } }, 'field "a"'],
    [{ rows: 'a', fields: { a: { in: '/x/{}', path: 'b' } } }, 'needs "link"'],
    [{ rows: 'a', fields: { a: { path: 'b', ass: 'number' } } }, 'Did you mean "as"'],
    [{ rows: 'a', fields: { a: { path: 'b', decimalMark: ',' } } }, "as: 'number'"],
    [{ rows: [{ link: 'a', fields: {} }] }, 'Unknown field'],
    [{ rows: 'a', where: '@.a > $min' }, 'Unknown variable'],
    [{ rows: 'a', where: '@.a 1' }, 'Expected the end'],
    [{ rows: 'a -> [css: p:nope]' }, 'CSS'],
    [{ rows: 'a', next: { pages: 'p' } }, 'Did you mean "page"'],
    [{ rows: 'a', next: { cursor: 'c' } }, 'needs "path"'],
    [{ rows: 'a', next: { page: 'p', in: 'body' } }, 'needs a "body"'],
    [{ body: {} }, 'POST'],
    [{ method: 'POST', body: new Map() }, 'plain object'],
    [{ method: 'POST' }, 'canPost'],
  ])('%j', async (query, words) => {
    const transport = jest.fn();
    const error = await rejectionOf(run({ in: 'http://localhost/', ...query }, { transport }));
    expect(error.message).toContain(words);
    expect(transport).not.toHaveBeenCalled();
  });

  it('in a list, and as a stream', async () => {
    expect((await rejectionOf(run([{ in: 'http://localhost/', rows: 'a' }]))).code).toBe(
      'invalid-query',
    );
    const first = (rows) => rows[Symbol.asyncIterator]().next();
    for (const query of [{ rows: '', finish: '[count]' }, { fields: { a: '' } }, { path: '' }])
      expect((await rejectionOf(first(stream({ data: [], ...query })))).code).toBe('invalid-query');
  });
});

describe('cells', () => {
  const data = {
    top: 1,
    r: [
      { a: { 'x->y': 1 }, t: ['p', 'q'], f: 'Yes', m: [{ v: 1 }, { v: 2 }] },
      { a: {}, t: null, f: 0, m: [{ v: 3 }] },
    ],
  };
  it.each([
    ["a['x->y']", [1, null]],
    ["[@.a['x->y'] > 0 && !/'->/.test(@.f) ? 'y' : 'n']", ['y', 'n']],
    ['[$.top + 1]', [2, 2]],
    ['$.m[0].v', [1, 3]],
    [['t'], [['p', 'q'], []]],
    [['$.t'], [['p', 'q'], []]],
    ['m.v[first]', [1, 3]],
    [{ path: 'f', as: 'boolean' }, [true, false]],
    [{ path: 'f', as: 'text' }, ['Yes', '0']],
    [
      { fields: { f: 'f', top: '^top' } },
      [
        { f: 'Yes', top: 1 },
        { f: 0, top: 1 },
      ],
    ],
    [
      {
        rows: 'm',
        fields: { v: 'v', f: '^f' },
        where: '@.v != $no',
        vars: { no: 3 },
        orderBy: 'v ~DESC',
        limit: 1,
      },
      [[{ v: 2, f: 'Yes' }], []],
    ],
  ])('%j', async (c, expected) => {
    const { value, warnings } = await local(data, { rows: 'r', fields: { c } });
    expect([value.map((row) => row.c), warnings]).toEqual([expected, []]);
  });

  it.each([
    [{ rows: 'r', fields: { c: 'm.v' } }, 'several matches'],
    [{ rows: 'r', fields: { c: { path: 'f', as: 'date' } } }, '"Yes" could not be read as a date'],
    [{ rows: 'r', fields: { c: ['m.w'] } }, 'Did you mean "v"'],
    [{ rows: ['r', 'n'] }, 'has no items'],
    [{ rows: 'r', orderBy: 'a' }, 'could use none'],
    [{ rows: 'r', fields: { c: '[@.t || @.f]' } }, 'worked as a filter'],
    [{ rows: 'r', where: '@.f && @.m || @.ff', limit: 9 }, 'Did you mean "f"'],
  ])('%j warns once', async (query, words) => {
    expect((await local(data, query)).warnings).toEqual([expect.stringContaining(words)]);
  });

  it('does not search the text of one row for a key that it lacks', async () => {
    const by = [{ by: { name: 'Tern' } }, { by: 'name withheld' }];
    const { value } = await local(by, {
      rows: '',
      fields: { a: 'by.name[first]', b: 'by.name', c: 'by.name withheld' },
    });
    expect(value).toEqual([
      { a: 'Tern', b: 'Tern', c: null },
      { a: null, b: null, c: 'name withheld' },
    ]);
  });

  it.each([
    [{ fields: { a: 'a' }, orderBy: 'a DESC' }, '~DESC'],
    [{ fields: { a: 'No.' } }, "['No.']"],
  ])('shows the way out of %j', async (query, words) => {
    expect((await rejectionOf(local([], { rows: '', ...query }))).message).toContain(words);
  });

  it('shows how to quote a header with a dot', async () => {
    const { warnings } = await local([{ 'Pop. (2020)': 1 }], {
      rows: '',
      fields: { n: 'Pop. (2020)' },
    });
    expect(warnings).toEqual([expect.stringContaining("['Pop. (2020)']")]);
  });

  it.each([
    ["@.at >= '2026-06-04T07:00:00Z'", 1],
    ["'2026-06-04T08:00+02:00' >= @.at || false", 0],
    ["@.at >= '2026-06-04'", 1],
  ])('compares a date column by its time in %s', async (where, count) => {
    const query = { rows: '', fields: { at: { path: '@', as: 'date' } }, where };
    expect((await local(['2026-06-04T07:00:00Z'], query)).value).toHaveLength(count);
  });

  it('takes any name for a column, and a list inside a list as one item', async () => {
    const fields = JSON.parse('{"__proto__":"[0]","a b":"[1]"}');
    const { value } = await local(
      [
        [1, 2],
        [3, 4],
      ],
      { rows: '', fields, orderBy: "['a b'] ~DESC" },
    );
    expect(JSON.stringify(value)).toBe('[{"__proto__":3,"a b":4},{"__proto__":1,"a b":2}]');
  });

  it('reads a parsed page, with its text, links and selectors', async () => {
    const page = await parse('<ul><li><a href="a"><b>1,5</b></a></li></ul>', {
      url: 'http://x.test/d/',
    });
    const fields = {
      n: { path: '', as: 'number', decimalMark: ',' },
      to: { path: '[css: a].href', as: 'url' },
      text: 'a',
    };
    expect((await local(page, { rows: '[css: li]', fields })).value).toEqual([
      { n: 1.5, to: 'http://x.test/d/a', text: '1,5' },
    ]);
    expect(
      (await local(page, { rows: 'li', where: '@ == "1,5"', finish: '[css: b]' })).value,
    ).toEqual(['1,5']);
  });

  it('checks each row that is given out', async () => {
    const query = { rows: '', fields: { n: '' }, schema: z.object({ n: z.coerce.number() }) };
    expect((await local(['1', 'x'], { ...query, limit: 1 })).value).toEqual([{ n: 1 }]);
    expect((await rejectionOf(local(['1', 'x'], query))).code).toBe('schema');
  });

  it('traces each cell', async () => {
    const { server, go } = await site({
      '/list': [{ u: 'a.xml' }],
      '/a.xml': '<r><n><b>7</b></n></r>',
    });
    const { sourceOf } = await go(
      { in: '/list', rows: '', fields: { u: 'u', n: { path: 'u -> n', as: 'number' } } },
      { trace: true },
    );
    expect([sourceOf([0, 'u']), sourceOf([0, 'n'])]).toEqual([
      { url: `${server.origin}/list`, location: [0, 'u'] },
      { url: `${server.origin}/a.xml`, location: ['n'] },
    ]);
  });

  it('gives null for a failed link, and its error once', async () => {
    const { go } = await site({
      '/list': [{ u: 'gone' }, { u: 'gone' }, { u: 'none' }, {}],
      '/none': status(204),
    });
    const fields = {
      a: 'u -> a',
      all: ['u -> a'],
      o: { link: 'u', fields: { a: 'a' } },
      t: { link: 'u', rows: '' },
    };
    const { value, errors } = await go({ in: '/list', rows: '', fields, onError: 'skip' });
    const [failed, empty] = [
      { a: null, all: [null], o: null, t: null },
      { a: null, all: [], o: null, t: [] },
    ];
    expect([value, errors.length]).toEqual([[failed, failed, empty, empty], 1]);
  });

  it('pages behind a hop, and lets what a level saved be used below it', async () => {
    const { go } = await site({
      '/list': { ok: [2], r: [{ id: 'a' }] },
      '/x/a?k=1': [1, 2],
      '/x/a?k=1&p=2': [3],
    });
    const hop = { link: 'id', in: '/x/{}', params: { k: 1 }, next: { page: 'p' } };
    const fields = {
      count: { ...hop, path: '[count]' },
      rows: { ...hop, rows: '', where: '@ != $ok' },
    };
    expect((await go({ in: '/list', rows: "[?as(@.ok, 'ok')].r", fields })).value).toEqual([
      { count: 3, rows: [1, 3] },
    ]);
    expect(
      (await go({ in: '/list', rows: ['r', { ...hop, path: '' }], fields: { n: '', id: '^id' } }))
        .value,
    ).toEqual([1, 2, 3].map((n) => ({ n, id: 'a' })));
  });
});

describe('requests', () => {
  const list = { '/list': upTo(200).map((n) => `/${n}`) };
  const query = { in: '/list', rows: '', fields: { n: '-> n' } };

  it('run ahead of a limit by no more than the pool, and a failure there does not count', async () => {
    const { server, go } = await site(
      { ...list, '/0': after(150, numbered), '/2': status(500) },
      numbered,
    );
    for (const onError of ['fail', 'skip']) {
      server.requests.length = 0;
      const result = await go(
        { ...query, where: '@.n < 1', limit: 1, onError },
        { concurrency: 4 },
      );
      expect(result).toMatchObject({ value: [{ n: 0 }], errors: [] });
      expect(server.requests.length).toBeLessThanOrEqual(1 + 1 + 4);
    }
  });

  it('go on past a slow link, and past one that all rows share', async () => {
    const { server, go } = await site(list, numbered);
    const stalls = (...args) =>
      until(() => server.requests.length > 60).then(() => numbered(...args));
    Object.assign(server.routes, { '/0': stalls });
    expect((await go(query, { concurrency: 4 })).value).toHaveLength(200);
    server.requests.length = 0;
    expect(
      (await go({ ...query, fields: { n: '-> n', first: '^[0] -> n' } }, { concurrency: 4 })).value,
    ).toHaveLength(200);
  });

  it('finish the first row before they start the last', async () => {
    const { server, flow } = await site(list, (response, _, { url }) =>
      response.end(JSON.stringify({ to: `${url}x` })),
    );
    for await (const row of flow(
      { in: '/list', rows: '', fields: { to: '-> to -> to -> to' } },
      { concurrency: 4 },
    )) {
      expect(row).toEqual({ to: '/0xxx' });
      break;
    }
    expect(server.requests.length).toBeLessThan(60);
  });

  it('stop for a reader that pauses, and for one that leaves', async () => {
    const { server, flow } = await site({ ...list, '/5': never }, numbered);
    const rows = flow(query, { concurrency: 2 })[Symbol.asyncIterator]();
    await rows.next();
    await pause(200);
    expect(server.requests.length).toBeLessThan(20);
    await rows.return();
    await until(() => server.load.now === 0);
  });

  it('give the rows before a failure, and errors as they are passed', async () => {
    const { flow } = await site(
      { ...list, '/0': after(50, numbered), '/2': status(404) },
      numbered,
    );
    const seen = [];
    const read = async (rows) => {
      for await (const { n } of rows) if (seen.push([n, rows.errors.length]) > 4) break;
    };
    expect((await rejectionOf(read(flow(query)))).status).toBe(404);
    expect(seen.splice(0)).toEqual([
      [0, 0],
      [1, 0],
    ]);
    await read(flow({ ...query, onError: 'skip' }));
    expect(seen.slice(2)).toEqual([
      [null, 1],
      [3, 1],
      [4, 1],
    ]);
  });

  it('end with their signal', async () => {
    const { server, flow } = await site(list, never);
    const controller = new AbortController();
    const first = flow(query, { signal: controller.signal })[Symbol.asyncIterator]().next();
    await until(() => server.requests.length > 1);
    controller.abort();
    await expect(first).rejects.toMatchObject({ name: 'AbortError' });
  });

  it('are shared by the fields of a row, and by small answers, whatever the cache', async () => {
    const { server, go } = await site(
      { '/list': upTo(60).map((n) => ({ own: `/${n}`, shared: `/${100 + (n % 6)}` })) },
      numbered,
    );
    const fields = { a: 'own -> n', b: 'own -> [@.n + 1]', c: 'shared -> n' };
    await go(
      { in: '/list', rows: '', fields, where: '@.a >= 0' },
      { limits: { cache: 0 }, concurrency: 1 },
    );
    expect(server.requests).toHaveLength(1 + 60 + 6);
  });

  it('are repeated by a join only past a cache that was set', async () => {
    const { server, go } = await site({ '/list': ['/a'], '/a': ['/b'], '/b': ['/a'] });
    const query = {
      in: '/list',
      join: { '': { in: '', join: { '': { in: '', join: { '': { in: '' } } } } } },
    };
    const { value } = await go(query);
    expect(server.requests.splice(0)).toHaveLength(3);
    expect((await go(query, { limits: { cache: 0 } })).value).toEqual(value);
    expect(server.requests).toHaveLength(4);
  });

  it('keep to the rate of each origin', async () => {
    jest.useFakeTimers({ now: 0 });
    const sent = [];
    const transport = async ({ url }) => (
      sent.push(`${url[7]}${Date.now()}`),
      { status: 200, body: '1' }
    );
    const data = ['a/1', 'a/2', 'b/1', 'a/3'].map((url) => `http://${url}`);
    const running = run(
      { data, join: { '': { in: '' } } },
      { transport, rate: 4, allowOrigins: '*' },
    );
    await jest.advanceTimersByTimeAsync(1000).finally(() => jest.useRealTimers());
    await running;
    expect(sent).toEqual(['a0', 'b0', 'a250', 'a500']);
  });
});

it('warns of a fragment that is an $anchor, and of a page that sends a browser on', async () => {
  const { go } = await site({
    '/a': { x: { $anchor: 'x' } },
    '/p.html': send('<meta http-equiv="Refresh" content="0; URL=\'/new\'">'),
  });
  const { warnings } = await go({ data: ['/a#x', '/a#y', '/p.html'], rows: '->' });
  expect(warnings).toEqual([
    expect.stringContaining('$anchor "x"'),
    expect.stringContaining('on to /new '),
  ]);
});

it('works out a ^ cell once for its parent', async () => {
  const seen = [];
  const functions = { note: (value) => seen.push(value) && value };
  const data = [
    { n: 'a', r: [1, 2, 3] },
    { n: 'b', r: [4, 5] },
  ];
  const { value } = await run(
    { data, rows: ['[*]', 'r'], fields: { n: '^[note(@.n)]' } },
    { functions },
  );
  expect([value.map(({ n }) => n).join(''), seen]).toEqual(['aaabb', ['a', 'b']]);
});

it('traces a null cell to the file where its route ended', async () => {
  const { origin } = await serve({ '/a': [{ to: 'b' }], '/b': { to: 'c' }, '/c': {} });
  const fields = { here: 'none', far: 'to -> to -> none', noLink: 'to -> none -> x' };
  const { sourceOf } = await run({ in: `${origin}/a`, rows: '[*]', fields }, { trace: true });
  expect(Object.keys(fields).map((name) => sourceOf([0, name]).url.slice(origin.length))).toEqual([
    '/a',
    '/c',
    '/b',
  ]);
});
