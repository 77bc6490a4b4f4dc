import { tryUrl } from '../try-url';
import type { TransportResponse } from './transport';

const REDIRECT_STATUSES = [301, 302, 303, 307, 308];
const UTF8_SEQUENCE = /[\xc2-\xf4][\x80-\xbf]+/g;

/** A header comes as one character for each byte, also where the server wrote UTF-8. */
export function urlInHeader(text: string, base: string): string | undefined {
  const encoded = text.replace(UTF8_SEQUENCE, (bytes) =>
    Array.from(bytes, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`).join(''),
  );
  return tryUrl(encoded, base)?.href;
}

/** Where an answer redirects to, if it does. */
export function redirectOf(
  { status, headers }: TransportResponse,
  url: string,
): string | undefined {
  const location = REDIRECT_STATUSES.includes(status) ? headers?.['location'] : undefined;
  return location ? urlInHeader(location, url)?.split('#')[0] : undefined;
}
