import { signal, type Resource } from '@angular/core';
import {
  provideWizardQuery,
  queryResource,
  rowsResource,
  withCache,
  type QueryResource,
  type RowsResource,
} from 'wizard-query';
import { createCache, run, type CacheStore, type StoredAnswer } from 'wizard-query/core';

const path = { in: '/a', path: 'title' };
const titles = queryResource<string[]>(() => path);
export const optional: Resource<string[] | undefined> = titles;
export const released: QueryResource<string[]> = titles;
// @ts-expect-error -- without a default there may be no value
export const certain: Resource<string[]> = titles;
export const narrowed: number = titles.hasValue() ? titles.value().length : 0;

export const defaulted: Resource<string[]> = queryResource<string[]>(() => path, {
  defaultValue: [],
});
export const alsoReleased: QueryResource<string[]> = queryResource<string[]>(() => path, {
  defaultValue: [],
});
// @ts-expect-error -- the default is of another type
queryResource<string[]>(() => path, { defaultValue: 0 });

const sizes = queryResource(
  () => ({
    in: '/a',
    rows: 'r',
    fields: { size: { path: 'size', as: 'number' } },
    itemCount: { header: 'x-total' },
  }),
  { defaultValue: [], keepPrevious: true, refreshInterval: 1000 },
);
export const size: number | null = sizes.value()[0].size;
// @ts-expect-error -- the column is a number
export const notText: string = sizes.value()[0].size;

const rows = rowsResource<string>(() => ({ in: '/a', rows: 'r', itemCount: 'count' }), {
  cache: false,
});
export const count: number | undefined = rows.itemCount();
export const releasedRows: RowsResource<string> = rows;

// A mock needs none of the new members.
export const mock: QueryResource<number> = {
  value: signal(1),
  error: signal(undefined),
  warnings: signal([]),
  isLoading: signal(false),
  progress: signal({ loaded: 0, pending: 0, failed: 0 }),
  reload: () => undefined,
};

provideWizardQuery({ keepPrevious: true }, withCache({ scope: () => null, staleTime: 1 }));
// @ts-expect-error -- a scope is required
withCache({});
// @ts-expect-error -- and is no object
withCache({ scope: () => ({ id: 1 }) });

const store: CacheStore = new Map<string, StoredAnswer>();
export const counted: Promise<number | undefined> = run(
  { ...path, itemCount: 'count' },
  { cache: createCache({ store }) },
).then(({ itemCount }) => itemCount);
