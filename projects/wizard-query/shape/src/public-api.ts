export { read, type TypedReader } from './read';
export { shape, type Shape } from './shape';
export type { Infer, Spec } from './spec';
