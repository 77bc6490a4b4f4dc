import type { Asking } from '../../../net/fetcher';
import type { RunTransport } from '../../../net/transport';

const transports = /* @__PURE__ */ new WeakMap<object, string>();
let transportCount = 0;

export function identityOf(transport: RunTransport): string {
  if (!transport.identity && !transports.has(transport))
    transports.set(transport, `#${transportCount++}`);
  return transport.identity ?? transports.get(transport) ?? '';
}

/** All that two requests by one transport have to agree in. */
export function keyOf({ wanted, request }: Pick<Asking, 'wanted' | 'request'>): string {
  const { url, trusted, credentials, redirect, method, body } = request;
  const headers = Object.entries(request.headers).map(
    ([name, value]) => `${name.toLowerCase()}: ${value}`,
  );
  return JSON.stringify([
    wanted.url,
    url,
    trusted,
    credentials,
    redirect,
    method,
    body,
    headers.sort(),
    wanted.repeat,
  ]);
}
