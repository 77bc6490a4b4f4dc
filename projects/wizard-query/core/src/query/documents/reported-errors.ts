import { isList, ownValue } from '../../objects';
import type { FetchPlan } from '../plan/plan-fetch';
import type { Page } from './page';

export function describeFault(url: string, missing: string, fault: unknown): string {
  return `${url} reports an error, so ${missing} may be missing: ${JSON.stringify(fault).slice(0, 200)}`;
}

/** Errors are what the query is after, as in a log. */
export function readsErrors({ query }: FetchPlan): boolean {
  const [path] = [ownValue(query, 'rows') ?? ownValue(query, 'path')].flat();
  return typeof path === 'string' && /^(?:\$\.)?errors?(?![\w-])/i.test(path);
}

/** GraphQL reports with the status 200, and leaves `null` where the data failed. */
export function graphQlFaultIn(
  { value, url, isPosted }: Page,
  fetching: FetchPlan,
): string | undefined {
  const errors = isPosted && ownValue(value, 'errors');
  const isGraphQl =
    isList(errors) &&
    ownValue(errors[0], 'message') !== undefined &&
    Object.keys(value as object).every((key) => /^(?:data|errors|extensions)$/.test(key));
  return isGraphQl && !readsErrors(fetching) ? describeFault(url, 'data', errors) : undefined;
}
