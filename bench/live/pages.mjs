import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { run, stream } from 'wizard-query/core';
import { judge, race, report } from '../measure.mjs';

const CONCURRENCY = 16;
const API = { count: 5000, pageSize: 10, latency: 20 };

async function fetchPool(url, parameter) {
  const get = async (address) => (await fetch(address)).json();
  const { count, results } = await get(url);
  const pages = [results];
  let next = 1;
  async function work() {
    for (let i = next++; i * results.length < count; i = next++) {
      const position = parameter === 'page' ? i + 1 : i * results.length;
      pages[i] = (await get(`${url}?${parameter}=${position}`)).results;
    }
  }
  await Promise.all(Array.from({ length: CONCURRENCY }, work));
  return pages.flat();
}

export async function measurePages() {
  const server = new Worker(new URL('./pages-server.mjs', import.meta.url), { workerData: API });
  const [url] = await once(server, 'message');
  const options = { concurrency: CONCURRENCY };
  for (const parameter of ['page', 'offset']) {
    const paged = { in: url, next: { [parameter]: parameter }, itemCount: 'count' };
    const rows = { ...paged, rows: 'results', fields: { id: 'id', name: 'name' } };
    const times = await race(
      {
        'fetch pool': () => fetchPool(url, parameter),
        'run with rows': async () => (await run(rows, options)).value,
        'run with a path': async () => (await run({ ...paged, path: 'results' }, options)).value,
        async stream() {
          const all = [];
          for await (const row of stream(rows, options)) all.push(row);
          return all;
        },
      },
      { rounds: 5 },
    );
    report(`500 pages by { ${parameter} } with itemCount, 20 ms latency, concurrency 16`, times);
    const { 'fetch pool': pool, ...own } = times;
    for (const [name, time] of Object.entries(own))
      judge(`${name}, times the pool's time`, time / pool, { atMost: 1.2 });
  }
  await server.terminate();
}
