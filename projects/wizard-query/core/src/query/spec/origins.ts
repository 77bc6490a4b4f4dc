import { originWrittenIn } from '../../net/urls';
import { isList, isObject } from '../../objects';

/** The origins that a query, or a list of them, names in its own `in` and in those of its joins and hops. */
export function originsOf(query: unknown, base: string | undefined): string[] {
  if (isList(query)) return query.flatMap((item) => originsOf(item, base));
  if (!isObject(query)) return [];
  const { in: url, join, fields, rows } = query;
  const own = typeof url === 'string' ? originWrittenIn(url, base) : undefined;
  const below = [join, fields].map((named) => Object.values(isObject(named) ? named : {}));
  return [...(own ? [own] : []), ...originsOf([below, rows], base)];
}
