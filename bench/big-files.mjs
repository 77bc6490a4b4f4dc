// Each contender reads over loopback in a process of its own, so that its peak memory is its own.
import { deepStrictEqual } from 'node:assert';
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { Readable, pipeline } from 'node:stream';
import { promisify } from 'node:util';
import { FORMATS, readingsOf, recordsOf } from './big-files/formats.mjs';
import { judge, median, report } from './measure.mjs';

const MB = 1_000_000;
const ROUNDS = 5;
const GOALS = { csv: 1.5, ndjson: 1.5, json: 1.2, xml: 1 };
const execute = promisify(execFile);

/** `/<format>/<times>`: about 60 MB, or so many times the same records. */
async function serve() {
  const bodies = {};
  const server = createServer(({ url }, response) => {
    const [, name, times] = url.split('/');
    const { start, between, end } = FORMATS[name];
    bodies[name] ??= Buffer.from(recordsOf(name, 60 * MB));
    const parts = [
      start,
      bodies[name],
      ...Array(times - 1)
        .fill([between, bodies[name]])
        .flat(),
      end,
    ].map((part) => (typeof part === 'string' ? Buffer.from(part) : part));
    response.writeHead(200, {
      'content-length': parts.reduce((size, { length }) => size + length, 0),
    });
    pipeline(Readable.from(parts), response, () => {});
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}

async function inOwnProcess(format, name, url) {
  const { stdout } = await execute(process.execPath, [process.argv[1], format, name, url]);
  return JSON.parse(stdout);
}

/** A command of Debian's, if it is installed. It writes a line for each row. */
async function byCommand([tool, ...args], url) {
  const start = performance.now();
  const child = execFile(tool, args, { maxBuffer: Infinity });
  const isThere = await once(child, 'spawn').catch(() => false);
  if (!isThere) return undefined;
  let lines = 0;
  child.stdout.on('data', (text) => (lines += text.split('\n').length - 1));
  pipeline(Readable.fromWeb((await fetch(url)).body), child.stdin, () => {});
  await once(child, 'close');
  return { ms: performance.now() - start, lines };
}

async function measure(format, origin) {
  const url = `${origin}/${format}/1`;
  const { peer, command } = FORMATS[format];
  const names = ['wizard-query', peer, 'limit: 10', 'totals', 'the largest 10'];
  const runs = Object.fromEntries(names.map((name) => [name, []]));
  await inOwnProcess(format, 'limit: 10', url);
  for (let round = 0; round < ROUNDS; round++)
    for (const name of names) runs[name].push(await inOwnProcess(format, name, url));
  deepStrictEqual(runs['wizard-query'][0].digest, runs[peer][0].digest);
  const medians = (key) =>
    Object.fromEntries(names.map((name) => [name, median(runs[name].map((each) => each[key]))]));
  const [times, memory] = [medians('ms'), medians('mb')];
  const tool = command && (await byCommand(command, url));
  if (tool) deepStrictEqual(tool.lines, runs[peer][0].digest.count);
  report(`60 MB of ${format}: two columns with as, and a where`, {
    ...times,
    ...(tool && { [command[0]]: tool.ms }),
  });
  judge(`times the time of ${peer}`, times['wizard-query'] / times[peer], {
    atMost: GOALS[format],
  });
  memory['totals of 600 MB'] = (await inOwnProcess(format, 'totals', `${origin}/${format}/10`)).mb;
  report('The peak of the whole process', memory, 'MB');
  judge('MB', Math.max(memory['wizard-query'], memory['totals of 600 MB']), { atMost: 150 });
}

/** On Linux, `maxRSS` starts at that of the parent. */
function peakMb() {
  const status = existsSync('/proc/self/status') ? readFileSync('/proc/self/status', 'utf8') : '';
  return (/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS) / 1000;
}

const [format, name, url] = process.argv.slice(2);
if (url) {
  const read = await readingsOf(format, name);
  // Node loads its `fetch` on the first call.
  await fetch('data:,');
  const start = performance.now();
  const rows = await read(url);
  const ms = performance.now() - start;
  const digest = { count: rows.length, first: rows[0], last: rows.at(-1) };
  console.log(JSON.stringify({ ms, mb: peakMb(), digest }));
} else {
  const server = await serve();
  for (const each of format ? [format] : Object.keys(FORMATS))
    await measure(each, `http://127.0.0.1:${server.address().port}`);
  server.closeAllConnections();
  server.close();
}
