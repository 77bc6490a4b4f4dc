import {
  WizardQueryError,
  compile,
  toJsonPath,
  toLocation,
  toPointer,
  ɵcompileTargets,
  ɵisObject,
  ɵtoSource,
  type PathOptions,
} from 'wizard-query/core';
import { childOf } from './writer';

/**
 * A JSON Pointer as a normalized JSONPath. Digits are an index, unless `data` has an object there.
 *
 * @example
 * pointerToPath('/books/0'); // "$['books'][0]"
 */
export function pointerToPath(pointer: string, data?: unknown): string {
  compile(pointer, { syntax: 'pointer' });
  let { value } = ɵtoSource(data);
  const location = toLocation(pointer).map((token) => {
    const key = ɵisObject(value) ? String(token) : token;
    value = childOf(value, key);
    return key;
  });
  return toJsonPath(location);
}

/**
 * The pointer to each node that a path selects.
 *
 * @example
 * pathToPointers({ tags: ['a', 'b'] }, '$.tags[*]'); // ['/tags/0', '/tags/1']
 */
export function pathToPointers(data: unknown, path: string, options: PathOptions = {}): string[] {
  return ɵcompileTargets(path, options)(data).slice(0, options.limit).map(toPointer);
}

/**
 * The pointer to the one node that a path selects. No match, and several, are errors.
 *
 * @example
 * pathToPointer({ tags: ['a', 'b'] }, "$.tags[?@ == 'b']"); // '/tags/1'
 */
export function pathToPointer(data: unknown, path: string, options?: PathOptions): string {
  const pointers = pathToPointers(data, path, options);
  if (pointers.length === 1) return pointers[0];
  if (pointers.length === 0)
    throw new WizardQueryError('not-found', `The path "${path}" selects nothing.`, { path });
  throw new WizardQueryError(
    'invalid-query',
    `The path "${path}" selects ${pointers.length} nodes. Narrow it, or use pathToPointers().`,
    { path },
  );
}
