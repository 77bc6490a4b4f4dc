export interface Segment {
  readonly descendant: boolean;
  readonly selectors: readonly SelectorNode[];
  readonly text: string;
}

export type SelectorNode =
  | { type: 'name'; name: string }
  | { type: 'index'; index: number }
  | { type: 'slice'; start?: number; end?: number; step?: number }
  | { type: 'wildcard' }
  | { type: 'filter'; test: FilterNode };

export type Comparator = '==' | '!=' | '<' | '<=' | '>' | '>=';
export type FunctionName = 'length' | 'count' | 'match' | 'search' | 'value';

export interface QueryNode {
  type: 'query';
  fromRoot: boolean;
  segments: Segment[];
}

export type FilterNode =
  | QueryNode
  | { type: 'literal'; value: unknown }
  | { type: 'function'; name: FunctionName; args: FilterNode[] }
  | { type: 'comparison'; operator: Comparator; left: FilterNode; right: FilterNode }
  | { type: '&&' | '||'; left: FilterNode; right: FilterNode }
  | { type: 'not' | 'group'; operand: FilterNode };

/** The three types of RFC 9535, section 2.4.1. */
export type FilterType = 'value' | 'logical' | 'nodes';

export const SIGNATURES: Record<FunctionName, { parameters: FilterType[]; result: FilterType }> = {
  length: { parameters: ['value'], result: 'value' },
  count: { parameters: ['nodes'], result: 'value' },
  match: { parameters: ['value', 'value'], result: 'logical' },
  search: { parameters: ['value', 'value'], result: 'logical' },
  value: { parameters: ['nodes'], result: 'value' },
};
