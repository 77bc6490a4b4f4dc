export { from, type Collection } from './collection';
export type { Operator, WhereOptions } from './conditions';
export type { ItemOf, KeyOf, ValueAt } from './key-types';
export { pathOf, type PathBuilder, type PathCondition, type PathOperand } from './path-of';
export { sql } from './sql/sql';
