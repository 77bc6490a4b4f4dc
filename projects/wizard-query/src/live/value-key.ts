import { HttpContext } from '@angular/common/http';

const identities = /* @__PURE__ */ new WeakMap<object, string>();
let known = 0;

export function identityOf(value: object): string {
  if (!identities.has(value)) identities.set(value, `#${known++}`);
  return identities.get(value) ?? '';
}

/** By its depth, since it may be of another realm. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value) as object | null;
  return !prototype || !Object.getPrototypeOf(prototype);
}

/** A text that equal values share. Functions, schemas and instances of classes go by identity. */
export function keyOf(value: unknown): string {
  try {
    return write(value);
  } catch {
    // It contains itself, or is too large to write out.
    return identityOf({});
  }
}

function write(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (Object(value) !== value) return typeof value === 'bigint' ? `${value}n` : String(value);
  if (Array.isArray(value)) return `[${value.map(write).join()}]`;
  if (value instanceof Date) return `@${value.getTime()}`;
  if (value instanceof HttpContext)
    return `<${Array.from(value.keys(), (token) => identityOf(token) + write(value.get(token)))
      .sort()
      .join()}>`;
  if (!isPlainObject(value) || '~standard' in value) return identityOf(value as object);
  const entries = Object.entries(value).filter(([, child]) => child !== undefined);
  return `{${entries.map(([key, child]) => write(key) + write(child)).join()}}`;
}
