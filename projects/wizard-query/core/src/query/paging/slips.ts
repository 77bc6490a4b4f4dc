import { hasKey, isObject, ownValue } from '../../objects';
import { quoteKey, toPath } from '../../path/location';

const DEEPEST_HOLDER = 3;
// Elsewhere a key of that name may be an echo of the request, or part of a record.
const PAGING_HOLDER = /meta|pag|link|cursor|^data$/i;

/** Where a key has a value in the objects of a page, outside its lists. */
function locate(key: string, holder: unknown, depth = 0): string[] | undefined {
  if (!isObject(holder) || depth > DEEPEST_HOLDER) return undefined;
  for (const [name, inner] of Object.entries(holder)) {
    const isThere = PAGING_HOLDER.test(name) && ownValue(inner, key);
    const found = isThere ? [key] : locate(key, inner, depth + 1);
    if (found) return [name, ...found];
  }
  return undefined;
}

/** What was likely meant by a path in `next` that finds nothing on the first page. */
export function slipIn(path: string, page: unknown): string | undefined {
  if (hasKey(page, path)) return `For the key of that name, write [${quoteKey(path)}].`;
  if (/^[^[]*(?:[<>!]|==|&&|\|\|)/.test(path))
    return 'A condition stands in brackets, as in [@.page < @.pages].';
  const found = /^\w+$/.test(path) && locate(path, page);
  return found ? `Did you mean "${toPath(found)}"?` : undefined;
}
