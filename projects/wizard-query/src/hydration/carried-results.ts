import type { WizardQueryOptions } from '../options';
import type { Carried } from './carried';

/** A result as it stands in the page, so that the browser's first view is the server's. */
export interface CarriedResult<T> {
  readonly value: T;
  readonly warnings: string[];
}

/** A hash, since a query may hold what is not for the page. */
export function resultKey(query: unknown, { servicePath, headers }: WizardQueryOptions): string {
  // Code differs between the two builds.
  const text = JSON.stringify([query, servicePath, headers], (key, value: unknown) =>
    typeof value === 'function' || (key === 'schema' && value) ? true : value,
  );
  let [low, high] = [0x811c9dc5, 0x1505];
  for (let i = 0; i < text.length; i++) {
    low = Math.imul(low ^ text.charCodeAt(i), 0x01000193);
    high = Math.imul(high ^ text.charCodeAt(i), 0x5bd1e995) ^ (high >>> 15);
  }
  return `#${low},${high}`;
}

export function readResult<T>(carried: Carried, key: () => string): CarriedResult<T> | undefined {
  return (carried.isHydrating ? (carried.get(key()) ?? undefined) : undefined) as
    CarriedResult<T> | undefined;
}

export function writeResult(carried: Carried, key: string, result: CarriedResult<unknown>): void {
  if (!survivesJson(result.value)) return;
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
