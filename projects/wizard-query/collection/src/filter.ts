import { ɵinvalidQuery, ɵtoList, ɵtoSource } from 'wizard-query/core';
import type { Test } from './conditions';

type Sort = (items: unknown[]) => unknown[];

/** Data and the conditions on it. An item passes when it passes every test of any one group. */
export class Filter {
  constructor(
    readonly data: unknown,
    private readonly groups: readonly (readonly Test[])[] = [],
    private readonly sorts: readonly Sort[] = [],
    /** What an `or` means here: the filter before a sort, or the step that ended its conditions. */
    private readonly earlier?: Filter | string,
  ) {}

  get hasTests(): boolean {
    return this.groups.length > 0;
  }

  and(test: Test): Filter {
    const groups = [...this.groups.slice(0, -1), [...(this.groups.at(-1) ?? []), test]];
    return new Filter(this.data, groups, this.sorts);
  }

  or(test: Test): Filter {
    if (typeof this.earlier === 'string')
      throw ɵinvalidQuery(
        `orWhere() cannot bring back what was filtered out before ${this.earlier}(). Move it in front of that.`,
      );
    return this.earlier?.or(test) ?? new Filter(this.data, [...this.groups, [test]], this.sorts);
  }

  sorted(sort: Sort): Filter {
    const open = this.earlier ?? (this.hasTests ? this : undefined);
    const earlier =
      open instanceof Filter ? new Filter(open.data, open.groups, [...open.sorts, sort]) : open;
    return new Filter(sort(this.items()), [], [], earlier);
  }

  /** The filter on what a step made of the items. */
  after(step: string, data: unknown): Filter {
    const ended = typeof this.earlier === 'string' ? this.earlier : step;
    return new Filter(
      data,
      [],
      [],
      this.earlier !== undefined || this.hasTests ? ended : undefined,
    );
  }

  test(): Test {
    const all = (tests: readonly Test[]): Test =>
      tests.reduce((a, b) => (item) => a(item) && b(item));
    return this.hasTests
      ? this.groups.map(all).reduce((a, b) => (item) => a(item) || b(item))
      : () => true;
  }

  /** Those that pass, in a new list. */
  items(): unknown[] {
    const items = ɵtoList(ɵtoSource(this.data).value);
    return this.sorts.reduce(
      (list, sort) => sort(list),
      this.hasTests ? items.filter(this.test()) : [...items],
    );
  }
}
