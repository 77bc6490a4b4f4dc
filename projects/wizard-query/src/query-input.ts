import type { AnyQuery, Query } from 'wizard-query/core';

/** An input takes every form of query. Reading it keeps the type that code for `Query` relies on. */
export function asReadType(
  query: AnyQuery | null | undefined,
): Query | readonly Query[] | null | undefined {
  return query as Query | readonly Query[] | null | undefined;
}
