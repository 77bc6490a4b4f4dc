import { invalidQuery } from '../check-fields';
import { isList } from '../objects';
import type { Location } from '../place';
import { MAX_LEVELS } from './scanner';

const BARE_KEY = /^(?:[\p{L}_#@]|\$\p{L})(?:[\p{L}\p{M}\p{N}_#@$: -]*[\p{L}\p{M}\p{N}_])?$/u;

/** A key in single quotes, escaped as RFC 9535 normalizes it. */
export function quoteKey(key: string): string {
  const escaped = JSON.stringify(key)
    .slice(1, -1)
    .replace(/\\.|'/g, (found) => {
      if (found === "'") return "\\'";
      return found === '\\"' ? '"' : found;
    });
  return `'${escaped}'`;
}

function checked(location: Readonly<Location>): Readonly<Location> {
  if (isList(location)) return location;
  throw invalidQuery("A location is a list of keys and indexes, such as ['book', 0].");
}

function bracket(key: string | number): string {
  return `[${typeof key === 'number' ? key : quoteKey(key)}]`;
}

/**
 * The wizard path to a location. Past the 200 levels of a wizard path, it is a pointer.
 *
 * @example
 * toPath(['book', 0, 'a.b']); // "book[0]['a.b']"
 */
export function toPath(location: Readonly<Location>): string {
  if (checked(location).length > MAX_LEVELS) return toPointer(location);
  const steps = location.map((key) =>
    typeof key === 'string' && BARE_KEY.test(key) ? `.${key}` : bracket(key),
  );
  return steps.join('').replace(/^\./, '');
}

/**
 * The normalized RFC 9535 path to a location.
 *
 * @example
 * toJsonPath(['book', 0]); // "$['book'][0]"
 */
export function toJsonPath(location: Readonly<Location>): string {
  return `$${checked(location).map(bracket).join('')}`;
}

/**
 * The RFC 6901 pointer to a location.
 *
 * @example
 * toPointer(['book', 0, 'a/b']); // '/book/0/a~1b'
 */
export function toPointer(location: Readonly<Location>): string {
  return checked(location)
    .map((key) => `/${String(key).replaceAll('~', '~0').replaceAll('/', '~1')}`)
    .join('');
}
