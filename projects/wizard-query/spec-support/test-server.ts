import { existsSync, readFileSync, statSync } from 'node:fs';
import {
  createServer,
  type IncomingHttpHeaders,
  type IncomingMessage,
  type ServerResponse,
} from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join, normalize } from 'node:path';

/** Answers a request. `attempt` counts the requests for its URL, from 1. */
export type Responder = (
  response: ServerResponse,
  attempt: number,
  request: IncomingMessage,
) => unknown;
export type Route = string | Buffer | Responder | object;

const TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
};

export type TestServer = Awaited<ReturnType<typeof startServer>>;

/** A real HTTP server on loopback. Text and bytes go out as `text/plain`, and objects as their JSON. */
export async function startServer(routes: Record<string, Route> = {}, fallback?: Responder) {
  const requests: { url: string; headers: IncomingHttpHeaders }[] = [];
  const attempts = new Map<string, number>();
  const load = { now: 0, most: 0, abandoned: 0 };
  const server = createServer((request, response) => {
    const url = request.url ?? '';
    const attempt = (attempts.get(url) ?? 0) + 1;
    attempts.set(url, attempt);
    requests.push({ url, headers: request.headers });
    load.most = Math.max(load.most, ++load.now);
    response.on('close', () => {
      load.now--;
      if (!response.writableEnded) load.abandoned++;
    });
    const route = routes[url] ?? fallback ?? status(404);
    if (typeof route === 'function') route(response, attempt, request);
    else send(route)(response, attempt, request);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  return {
    origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    routes,
    requests,
    load,
    urls: () => requests.map(({ url }) => url),
    close() {
      server.closeAllConnections();
      return new Promise((resolve) => server.close(resolve));
    },
  };
}

export function send(body: Route, headers: Record<string, string> = {}): Responder {
  const bytes = typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body);
  return (response) =>
    response.writeHead(200, { 'content-type': 'text/plain', ...headers }).end(bytes);
}

export function status(code: number, headers: Record<string, string> = {}): Responder {
  return (response) => response.writeHead(code, headers).end();
}

export function redirect(location: string): Responder {
  return status(302, { location });
}

export function after(ms: number, respond: Responder): Responder {
  return (...args) => setTimeout(() => respond(...args), ms);
}

export const never: Responder = () => undefined;

/** Serves a folder under a URL prefix. */
export function folder(
  root: string,
  { prefix = '/', index = 'index.html', headers = {} } = {},
): Responder {
  return (response, ...rest) => {
    const { pathname } = new URL(rest[1].url ?? '', 'http://localhost');
    let file = join(root, normalize(`/${decodeURIComponent(pathname.slice(prefix.length))}`));
    if (existsSync(file) && statSync(file).isDirectory()) file = join(file, index);
    if (!pathname.startsWith(prefix) || !existsSync(file)) return status(404)(response, ...rest);
    return send(readFileSync(file), {
      'content-type': TYPES[extname(file)] ?? 'text/plain',
      ...headers,
    })(response, ...rest);
  };
}

export async function until(condition: () => boolean) {
  for (let waited = 0; !condition(); waited += 5) {
    if (waited > 10_000) throw new Error(`Never came true: ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 5));
  }
}
