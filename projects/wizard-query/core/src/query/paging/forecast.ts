import type { Target } from '../documents/target';

/** What the count and the first page tell of a list's numbered pages. It holds while each is as long as the first. */
export class Forecast {
  private isRegular = true;
  private found: number;

  constructor(
    private readonly count: number,
    readonly pageSize: number,
    /** Those of the pages before the one that the query starts at. */
    private readonly itemsBefore: number,
    private readonly requestAt: (position: number) => Target,
  ) {
    this.found = itemsBefore + pageSize;
  }

  /** The request for a page, counted from the first, if the count reaches it. */
  pageAt(position: number): Target | undefined {
    const isThere = this.itemsBefore + position * this.pageSize < this.count;
    return this.isRegular && isThere ? this.requestAt(position) : undefined;
  }

  /** Takes a later page, and tells whether it is the last. Servers miscount, so only a short one can be. */
  endsWith(items: number): boolean {
    this.found += items;
    this.isRegular &&= items === this.pageSize;
    return items < this.pageSize && this.found === this.count;
  }
}
