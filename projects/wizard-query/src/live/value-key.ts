import { HttpContext } from '@angular/common/http';
import { ɵidentityOf, ɵisPlainObject } from 'wizard-query/core';

/** A text that equal values share. Functions, schemas and instances of classes go by identity. */
export function keyOf(value: unknown): string {
  try {
    return write(value);
  } catch {
    // It contains itself, or is too large to write out.
    return ɵidentityOf({});
  }
}

function write(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (Object(value) !== value) return typeof value === 'bigint' ? `${value}n` : String(value);
  if (Array.isArray(value)) return `[${value.map(write).join()}]`;
  if (value instanceof Date) return `@${value.getTime()}`;
  if (value instanceof HttpContext)
    return `<${Array.from(value.keys(), (token) => ɵidentityOf(token) + write(value.get(token)))
      .sort()
      .join()}>`;
  if (!ɵisPlainObject(value) || '~standard' in value) return ɵidentityOf(value as object);
  const entries = Object.entries(value).filter(([, child]) => child !== undefined);
  return `{${entries.map(([key, child]) => write(key) + write(child)).join()}}`;
}
