import { HttpHeaders } from '@angular/common/http';
import { InjectionToken } from '@angular/core';
import { ɵdigestOf, type ɵOutgoing } from 'wizard-query/core';
import type { Carried } from './carried';

// Angular's transfer cache ignores headers, so a URL read as JSON and as CSV would get one answer.
// A render therefore numbers the sets of headers that it asks each URL with, from 0.

/** For each request of a render, the sets of headers that it was made with. */
export const VARIANTS = /* @__PURE__ */ new InjectionToken('variants', {
  factory: () => new Map<string, string[]>(),
});

/** The keys of a request without and with its headers, and the format and the count that it asks for. */
function factsOf(
  url: string,
  { body, headers, readsHeaders }: ɵOutgoing,
): [string, string, string | null] {
  const accept = new HttpHeaders(headers).get('accept');
  return [
    ɵdigestOf([url, body]),
    ɵdigestOf([url, body, headers, readsHeaders]),
    readsHeaders ? `${accept ?? ''} ${readsHeaders.join()}` : accept,
  ];
}

export function numberVariant(
  variants: Map<string, string[]>,
  url: string,
  request: ɵOutgoing,
): number {
  const [key, exactKey] = factsOf(url, request);
  const known = [...new Set(variants.get(key)).add(exactKey)];
  variants.set(key, known);
  return known.indexOf(exactKey);
}

export function writeVariant(
  carried: Carried,
  url: string,
  request: ɵOutgoing,
  variant: number,
): void {
  const [key, exactKey, accept] = factsOf(url, request);
  if (variant > 0) carried.set(exactKey, variant);
  else if (accept) carried.set(key, accept);
}

/** Makes the browser ask the network, though the page has an answer. */
export function withdrawVariants(carried: Carried, url: string, request: ɵOutgoing): void {
  const [key, exactKey] = factsOf(url, request);
  carried.set(key, false);
  carried.set(exactKey, -1);
}

/** The number that the server gave a request, or -1 if the page's answer is of another format. */
export function readVariant(carried: Carried, url: string, request: ɵOutgoing): number {
  if (!carried.isHydrating) return 0;
  const [key, exactKey, accept] = factsOf(url, request);
  // The first is known by its format alone, since a server often adds headers of its own.
  return Number(carried.get(exactKey) ?? ((carried.get(key) ?? null) === accept ? 0 : -1));
}
