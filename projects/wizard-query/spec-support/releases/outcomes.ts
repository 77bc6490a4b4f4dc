import { CALLS } from './calls';

/** JSON text that keeps apart what JSON would blur: `undefined`, `NaN`, infinities and dates. */
function written(result: unknown): string {
  return JSON.stringify(result, function (this: Record<string, unknown>, key, value) {
    if (this[key] instanceof Date) return { $date: value };
    const isBlurred = value === undefined || (typeof value === 'number' && !Number.isFinite(value));
    return isBlurred ? { $: String(value) } : value;
  });
}

/** Each call's value or error code, as JSON text. */
export async function outcomes(): Promise<Map<string, string>> {
  const found = new Map<string, string>();
  for (const [name, call] of CALLS) {
    if (found.has(name)) throw new Error(`Two calls are named ${name}`);
    try {
      found.set(name, written(await call()));
    } catch (error) {
      found.set(name, written({ $error: error.code ?? error.name }));
    }
  }
  return found;
}

/** The build did not know the call. A missing export or method is a `TypeError`. */
export function isRefusal(outcome: string): boolean {
  return /^\{"\$error":"(?:syntax|invalid-query|TypeError)"\}$/.test(outcome);
}
