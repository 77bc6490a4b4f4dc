import { isList, isObject, ownValue } from '../../objects';
import type { Page } from './page';

const GRAPHQL_KEYS = ['data', 'errors', 'extensions'];

/** GraphQL reports with the status 200, and leaves `null` where the data failed. */
export function graphQlErrorsIn({ value, isPosted }: Page): unknown {
  const errors = isPosted && ownValue(value, 'errors');
  const isGraphQl =
    isList(errors) &&
    ownValue(errors[0], 'message') !== undefined &&
    isObject(value) &&
    Object.keys(value).every((key) => GRAPHQL_KEYS.includes(key));
  return isGraphQl ? errors : undefined;
}

export function describeFault(url: string, missing: string, fault: unknown): string {
  return `${url} reports an error, so ${missing} may be missing: ${JSON.stringify(fault).slice(0, 200)}`;
}
