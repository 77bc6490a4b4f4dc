import { invalidQuery } from '../../../check-fields';
import type { Wanted } from '../../../net/wanted';
import type { CacheUse, Edition } from './edition';

/**
 * In a scroll the cursor repeats, and the server counts the pages, so a first page is good for one
 * reader. That shows only at the third request, when two pages may have been shared.
 */
export class Scrolls {
  private readonly firstPages = new Set<string>();

  /** Whether this request is known to begin a scroll. */
  begins(key: string): boolean {
    return this.firstPages.has(key);
  }

  /** Lets a run repeat its cursor, or throws. It gives the first page if that is yet to be dropped. */
  claim({ firstPage, url }: Wanted, use: CacheUse): Edition | undefined {
    const first = firstPage?.edition as Edition | undefined;
    if (!first) return undefined;
    const isNew = !this.begins(first.key);
    this.firstPages.add(first.key);
    if ((first.reader ??= use) !== use)
      throw invalidQuery(
        `${url} is a scroll, whose cursor repeats, and another query has read on from the same first page. Run the query again, or set cache: false.`,
      );
    return isNew ? first : undefined;
  }

  /** A request gave no answer, though the server may have counted it. It gives the first page, if that may be a scroll's. */
  cutOff({ firstPage }: Wanted, use: CacheUse): Edition | undefined {
    const first = firstPage?.isByCursor ? (firstPage.edition as Edition | undefined) : undefined;
    if (first) first.reader ??= use;
    return first;
  }
}
