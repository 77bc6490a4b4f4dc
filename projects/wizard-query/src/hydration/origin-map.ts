import { ɵtryUrl } from 'wizard-query/core';

/** `HTTP_TRANSFER_CACHE_ORIGIN_MAP`: for an origin that the server uses, the one that browsers use. */
export type OriginMap = Readonly<Partial<Record<string, string>>>;

/** A URL as the browser will ask for it. Any other text stays as it is. */
export function forBrowser(url: string, origins: OriginMap): string {
  const origin = ɵtryUrl(url)?.origin ?? '';
  return url.replace(origin, origins[origin] ?? origin);
}

/**
 * An answer's URL, under the name by which the run knows its origin, so that its links stay there.
 * The transfer cache answers with the browser's name, and an interceptor may send to the server's.
 */
export function forRun(url: string, asked: string, origins: OriginMap, isCached: boolean): string {
  const [origin, known] = [url, asked].map((each) => ɵtryUrl(each)?.origin);
  if (!origin || !known) return url;
  if (forBrowser(origin, origins) === forBrowser(known, origins)) return url.replace(origin, known);
  const own = isCached && Object.keys(origins).find((each) => origins[each] === origin);
  return own ? url.replace(origin, own) : url;
}
