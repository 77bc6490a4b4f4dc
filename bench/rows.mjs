import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { Worker, isMainThread, parentPort } from 'node:worker_threads';
import { run, stream } from 'wizard-query/core';
import { records } from './data.mjs';
import { judge, median, race, report, timed } from './measure.mjs';

const CONCURRENCY = 16;
const FILLER = '<p k="v">some text that fills the file</p>'.repeat(950);
const LATENCY = { even: () => 20, uneven: (n) => (n % 100 === 0 ? 200 : 20), far: () => 100 };

/** `/<kind>/list/<count>` links to that many `/<kind>/<n>`, each of which links on to `/<kind>/<n>/x`, and so on. */
function serve() {
  const server = createServer(({ url }, response) => {
    const [, kind, n, count] = url.split('/');
    const list = n === 'list' && Array.from({ length: count }, (_, i) => `/${kind}/${i}`);
    if (kind === 'large')
      return response.end(
        list ? JSON.stringify(list) : `<r><title>The title of file ${n}</title>${FILLER}</r>`,
      );
    return setTimeout(
      () => response.end(JSON.stringify(list || { n: url, to: `${url}/x` })),
      LATENCY[kind](n),
    );
  });
  server.listen(0, '127.0.0.1', () =>
    parentPort.postMessage(`http://127.0.0.1:${server.address().port}`),
  );
}

/** What one would write by hand: `read` gives the row of a link. */
async function pool(url, read, onRow = () => {}) {
  const links = await (await fetch(url)).json();
  const rows = [];
  let next = 0;
  async function work() {
    for (let i = next++; i < links.length; i = next++)
      onRow((rows[i] = await read(new URL(links[i], url))), i);
  }
  await Promise.all(Array.from({ length: CONCURRENCY }, work));
  return rows;
}

const json = async (url) => (await fetch(url)).json();
const collected = async (rows) => {
  const all = [];
  for await (const row of rows) all.push(row);
  return all;
};

const TITLES = { rows: '', fields: { title: '-> title' } };
const READINGS = {
  'fetch pool': (url, sample) =>
    pool(
      url,
      async (link) =>
        Buffer.from(/<title>([^<]*)/.exec(await (await fetch(link)).text())[1]).toString(),
      sample,
    ),
  rows: (url, onProgress) => run({ in: url, ...TITLES }, { onProgress }),
  'join with limits.cache': (url, onProgress) =>
    run(
      { in: url, join: { '': { in: '', path: 'title' } } },
      { onProgress, limits: { cache: 32e6 } },
    ),
  join: (url, onProgress) =>
    run({ in: url, join: { '': { in: '', path: 'title' } } }, { onProgress }),
  async stream(url, sample) {
    for await (const row of stream({ in: url, ...TITLES })) sample(row);
  },
};

/** The most MB that are alive, on the heap and in buffers, at any of some moments of a reading. */
async function mostAlive(name, url) {
  let [calls, most] = [0, 0];
  await READINGS[name](url, () => {
    if (++calls % 490 !== 0) return;
    globalThis.gc();
    globalThis.gc();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    most = Math.max(most, (heapUsed + arrayBuffers) / 1e6);
  });
  return most;
}

async function measure(origin) {
  for (const kind of ['even', 'uneven']) {
    const url = `${origin}/${kind}/list/1000`;
    const query = { in: url, rows: '', fields: { n: '-> n' } };
    const times = await race(
      {
        run: async () => (await run(query)).value,
        stream: () => collected(stream(query)),
        'fetch pool': () => pool(url, async (link) => ({ n: (await json(link)).n })),
      },
      { rounds: 3 },
    );
    report(
      `Rows over 1,000 links of 20 ms${kind === 'even' ? '' : ', one in a hundred of 200 ms'}`,
      times,
    );
    judge("times the pool's time", Math.max(times.run, times.stream) / times['fetch pool'], {
      atMost: 1.1,
    });
  }

  const firsts = [];
  for (let round = 0; round < 5; round++) {
    const rows = stream({ in: `${origin}/far/list/1000`, rows: '', fields: { n: '-> to -> n' } })[
      Symbol.asyncIterator
    ]();
    const byHand = await timed(async () =>
      json(
        new URL(
          (await json(new URL((await json(`${origin}/far/list/1000`))[0], origin))).to,
          origin,
        ),
      ),
    );
    firsts.push([await timed(() => rows.next()), byHand]);
    await rows.return();
  }
  const [own, byHand] = [0, 1].map((i) => median(firsts.map((pair) => pair[i])));
  report('The first row of a list, its 1,000 links and theirs, at 100 ms', {
    stream: own,
    'three fetches': byHand,
  });
  judge('round trips', (3 * own) / byHand, { atMost: 4 });

  const aliveIn = (name, count) =>
    Number(
      execFileSync(process.execPath, [
        '--expose-gc',
        process.argv[1],
        name,
        `${origin}/large/list/${count}`,
      ]),
    );
  const alive = Object.fromEntries(
    Object.keys(READINGS).map((name) => [name, aliveIn(name, 3000)]),
  );
  alive['stream of 30,000'] = aliveIn('stream', 30_000);
  report('Alive while one title is read from each of 3,000 XML files of 40 kB', alive, 'MB');
  judge('MB for rows and bounded joins', Math.max(alive.rows, alive['join with limits.cache']), {
    atMost: 80,
  });
  judge('times the memory for ten times the files', alive['stream of 30,000'] / alive.stream, {
    atMost: 1.5,
  });

  const data = records(100_000);
  const fields = { id: 'id', name: 'name', city: 'address.city' };
  const times = await race({
    'wizard-query': async () => (await run({ data, rows: '', fields })).value,
    map: () => data.map(({ id, name, address }) => ({ id, name, city: address.city })),
  });
  report('Three columns of 100,000 local records', times);
  judge("times map's time", times['wizard-query'] / times.map, { atMost: 3 });
}

if (!isMainThread) {
  serve();
} else if (process.argv[2]) {
  console.log(await mostAlive(...process.argv.slice(2)));
} else {
  const worker = new Worker(new URL(import.meta.url));
  await measure(...(await once(worker, 'message')));
  await worker.terminate();
}
