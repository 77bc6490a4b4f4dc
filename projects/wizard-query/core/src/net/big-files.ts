/** A file of up to so many bytes is always read whole. */
export const ALWAYS_WHOLE = 8_000_000;

export function isStream(body: unknown): boolean {
  return 'getReader' in Object(body) || Symbol.asyncIterator in Object(body);
}
