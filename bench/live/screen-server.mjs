import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { berryFiles } from '../../e2e/berry-files.mjs';

const LATENCY = 20;

/** Serves a built app beside the berries, and notes each URL that is asked for. */
export async function serveScreen(folder) {
  const [files, urls] = [berryFiles(), []];
  const server = createServer(({ url }, response) => {
    urls.push(url);
    const send = (type, body) => response.writeHead(200, { 'content-type': type }).end(body);
    if (files[url]) setTimeout(() => send('application/json', JSON.stringify(files[url])), LATENCY);
    else if (url === '/') send('text/html', readFileSync(`${folder}/index.html`));
    else if (existsSync(folder + url)) send('text/javascript', readFileSync(folder + url));
    else response.writeHead(404).end();
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return { origin: `http://127.0.0.1:${server.address().port}`, urls, close: () => server.close() };
}
