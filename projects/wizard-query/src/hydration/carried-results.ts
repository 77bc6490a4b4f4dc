import { ɵdigestOf, ɵownValue, ɵtoList } from 'wizard-query/core';
import type { WizardQueryOptions } from '../options';
import type { Carried } from './carried';
import { forBrowser } from './origin-map';

/** A result as it stands in the page, so that the browser's first view is the server's. */
export interface CarriedResult<T> {
  readonly value: T;
  readonly warnings: readonly string[];
  readonly itemCount?: number;
  readonly hasMore?: boolean;
}

type Asked = WizardQueryOptions & { batch?: number };

function resultKey(
  query: unknown,
  { servicePath, headers, batch }: Asked,
  translate = (value: unknown): unknown => value,
): string {
  // A digest, since a query may hold what is not for the page. Code differs between the two builds.
  return ɵdigestOf([query, servicePath, headers, batch], (key, value) =>
    typeof value === 'function' || (key === 'schema' && value) ? true : translate(value),
  );
}

/** What a query starts from as `data` may be the server's alone, and no rule of Angular's has seen it. */
function hasData(query: unknown): boolean {
  return ɵtoList(query).some((each) => ɵownValue(each, 'data') !== undefined);
}

export function readResult<T>(
  carried: Carried,
  query: unknown,
  options: Asked,
): CarriedResult<T> | undefined {
  const result =
    carried.isHydrating && !hasData(query) ? carried.get(resultKey(query, options)) : undefined;
  return (result ?? undefined) as CarriedResult<T> | undefined;
}

export function writeResult(
  carried: Carried,
  query: unknown,
  options: Asked,
  { value, warnings, itemCount, hasMore }: CarriedResult<unknown>,
): void {
  const result = { value, warnings, itemCount, hasMore };
  if (hasData(query) || !survivesJson(result.value)) return;
  const key = resultKey(query, options, (value) =>
    typeof value === 'string' ? forBrowser(value, carried.origins) : value,
  );
  const known = carried.get(key);
  // Queries that differ only in their code have one key, and then neither result is carried.
  const clashes = known !== undefined && JSON.stringify(known) !== JSON.stringify(result);
  carried.set(key, clashes ? null : JSON.parse(JSON.stringify(result)));
}

function survivesJson(value: unknown): boolean {
  if (typeof value !== 'object')
    return typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
  if (value === null) return true;
  const isPlain =
    Array.isArray(value) ||
    (value.constructor as unknown as { name?: string } | undefined)?.name === 'Object';
  return isPlain && Object.values(value).every(survivesJson);
}
