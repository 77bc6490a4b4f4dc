import { computed } from '@angular/core';
import { queryResource, rowsResource, type RowsQuery } from 'wizard-query';
import { SETTING } from './setting';

type Row = Record<string, unknown>;

/** The resource that the test chose, in one shape. Without batches, the first is a `limit`. */
export function chosenResource(query: () => RowsQuery, batch?: number) {
  if (SETTING.resource === 'rowsResource')
    return rowsResource<Row>(query, { ...SETTING.options, batch });
  const resource = queryResource<Row[]>(() => ({ ...query(), limit: batch }), SETTING.options);
  return { ...resource, rows: computed(() => resource.value() ?? []), loadMore: () => undefined };
}
