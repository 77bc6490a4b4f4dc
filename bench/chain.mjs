import { deepStrictEqual } from 'node:assert';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { Worker, isMainThread, parentPort } from 'node:worker_threads';
import { run } from 'wizard-query/core';
import { judge, race, report, timed } from './measure.mjs';

const CONCURRENCY = 16;

/** `/<kind>/list/<count>` links to that many `/<kind>/<n>`. Slow ones take 20 ms; 5% of flaky ones fail once. */
function serve() {
  const failed = new Set();
  const server = createServer(({ url }, response) => {
    const [, kind, n, count] = url.split('/');
    if (n === 'list')
      return response.end(JSON.stringify(Array.from({ length: count }, (_, i) => `/${kind}/${i}`)));
    if (kind === 'slow') return setTimeout(() => response.end(`{"n":${n}}`), 20);
    if (n % 20 !== 0 || failed.has(n)) return response.end(`{"n":${n}}`);
    failed.add(n);
    return n % 40 === 0 ? response.socket.destroy() : response.writeHead(503).end();
  });
  server.listen(0, '127.0.0.1', () =>
    parentPort.postMessage(`http://127.0.0.1:${server.address().port}`),
  );
}

async function fetchPool(url) {
  const links = await (await fetch(url)).json();
  const found = [];
  let next = 0;
  async function work() {
    for (let i = next++; i < links.length; i = next++)
      found[i] = (await (await fetch(new URL(links[i], url))).json()).n;
  }
  await Promise.all(Array.from({ length: CONCURRENCY }, work));
  return found;
}

const chain = async (url) =>
  (await run({ in: url, join: { '': { in: '', path: 'n' } } }, { concurrency: CONCURRENCY })).value;

if (isMainThread) {
  const worker = new Worker(new URL(import.meta.url));
  const [origin] = await once(worker, 'message');
  const slow = `${origin}/slow/list/1000`;
  const times = await race(
    { 'wizard-query': () => chain(slow), 'fetch pool': () => fetchPool(slow) },
    { rounds: 5 },
  );
  report('A chain of 1,000 documents, 20 ms latency, concurrency 16', times);
  judge("times the pool's time", times['wizard-query'] / times['fetch pool'], { atMost: 1.1 });

  const took = await timed(async () =>
    deepStrictEqual(await chain(`${origin}/flaky/list/10000`), [...Array(10_000).keys()]),
  );
  report('A chain of 10,000 documents, 5% of first attempts failing', {
    'all there, in order, after': took,
  });
  await worker.terminate();
} else {
  serve();
}
