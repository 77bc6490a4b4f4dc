import { originWrittenIn } from '../net/urls';
import { isList, isObject } from '../objects';
import type { Join } from './query';

/** The origins that a query, or a list of them, names in its own `in` and in those of its joins. */
export function originsOf(query: unknown, base: string | undefined): string[] {
  if (isList(query)) return query.flatMap((item) => originsOf(item, base));
  if (!isObject(query)) return [];
  const { in: url, join } = query as Join;
  const own = typeof url === 'string' ? originWrittenIn(url, base) : undefined;
  return [...(own ? [own] : []), ...originsOf(Object.values(join ?? {}), base)];
}
