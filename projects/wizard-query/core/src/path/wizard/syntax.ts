import type { Expression } from '../expression/syntax';

export type AggregateName = 'count' | 'sum' | 'avg' | 'min' | 'max';

export type PlaceName = 'key' | 'index' | 'location' | 'source';

/** What a sort, group or aggregate reads from each item: a path, or an expression on `@`. */
export type Operand = WizardStep[] | Expression;

export type KeyStep =
  | { type: 'key'; name: string; quoted: boolean }
  | { type: 'local-name'; name: string }
  | { type: 'any-key' };

export type StepKind =
  | KeyStep
  | { type: 'descend'; step: KeyStep }
  | { type: 'index'; index: number; dotted: boolean }
  | { type: 'variable'; variable: Expression }
  | { type: 'slice'; bounds: (Expression | undefined)[] }
  | { type: 'each' }
  | { type: 'expression'; expression: Expression; isTest: boolean }
  | { type: 'order-by'; keys: { operand: Operand; descending: boolean; isNatural: boolean }[] }
  | { type: 'limit'; count: Expression }
  | { type: 'css' | 'before' | 'closest'; selector: string; offset: number }
  | { type: 'distinct' | 'first' | 'last' | 'table' }
  | { type: 'place'; name: PlaceName }
  | { type: 'group-by'; operand: Operand }
  | { type: 'aggregate'; name: AggregateName; operand: Operand };

/** A step and its span in the text, without the dot that leads to it. */
export type WizardStep = StepKind & { start: number; end: number };

export type StepOf<Type> = Extract<StepKind, { type: Type }>;
