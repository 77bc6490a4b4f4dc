// Serves numbered pages by `page` or `offset`, from a thread of its own so that it delays no client.
import { createServer } from 'node:http';
import { parentPort, workerData } from 'node:worker_threads';

const { count, pageSize, latency } = workerData;

const server = createServer(({ url }, response) => {
  const asked = new URL(url, 'http://localhost').searchParams;
  const start = Number(asked.get('offset') ?? ((asked.get('page') ?? 1) - 1) * pageSize);
  const length = Math.max(0, Math.min(pageSize, count - start));
  const results = Array.from({ length }, (_, i) => ({ id: start + i, name: `item ${start + i}` }));
  setTimeout(() => response.end(JSON.stringify({ count, results })), latency);
});
server.listen(0, '127.0.0.1', () =>
  parentPort.postMessage(`http://127.0.0.1:${server.address().port}/items`),
);
