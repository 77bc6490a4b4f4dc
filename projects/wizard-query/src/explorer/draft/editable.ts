import type { PathQuery, RowsQuery } from 'wizard-query/core';

/** A query of either form, as the explorer edits it. */
export type Editable = Omit<PathQuery, 'rows' | 'fields' | 'data'> &
  Pick<RowsQuery, 'rows' | 'fields' | 'where' | 'orderBy' | 'limit' | 'data'> &
  Pick<RowsQuery, 'distinct' | 'groupBy' | 'totals' | 'having'>;
