export { diff, toPatch, type Change, type PatchOperation } from './diff';
export { remove, set, update, type Edited } from './edit';
export { flatten, unflatten, type Leaf } from './flatten';
export { pathToPointer, pathToPointers, pointerToPath } from './pointers';
export { resolve, type ResolveStep } from './resolve';
export { transform, type TransformRule } from './transform';
