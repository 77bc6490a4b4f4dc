import type { Asking } from '../../../net/fetcher';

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
