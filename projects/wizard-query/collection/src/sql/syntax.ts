export type AggregateName = 'COUNT' | 'SUM' | 'AVG' | 'MIN' | 'MAX' | 'GROUP_CONCAT';
export type Operator = '+' | '-' | '*' | '/' | '%' | '||';
export type Comparator = '=' | '!=' | '<' | '<=' | '>' | '>=';

export type Expression =
  | { type: 'value'; value: unknown; isParameter?: boolean }
  | { type: 'column'; names: string[]; offset: number }
  | {
      type: 'aggregate';
      name: AggregateName;
      distinct: boolean;
      operand?: Expression;
      separator?: Expression;
      offset: number;
    }
  | { type: 'compare'; operator: Comparator; left: Expression; right: Expression }
  | {
      type: 'apply';
      apply: (...values: unknown[]) => unknown;
      operands: Expression[];
      offset: number;
    }
  | { type: 'CASE'; branches: { when: Expression; then: Expression }[]; otherwise: Expression }
  | { type: 'AND' | 'OR'; left: Expression; right: Expression }
  | { type: 'NOT' | 'IS NULL'; operand: Expression }
  | { type: 'IN'; operand: Expression; options: Expression[] }
  | { type: 'LIKE'; operand: Expression; pattern: Expression; escape?: string };

export type ExpressionOf<Type> = Extract<Expression, { type: Type }>;

export interface Field {
  readonly expression: Expression;
  readonly alias?: string;
  readonly text: string;
}

/** `*`, or `table.*`. */
export interface Star {
  readonly table?: string;
  readonly offset: number;
}

export interface TableReference {
  readonly path: string;
  readonly name: string;
  readonly offset: number;
  readonly on?: Expression;
  readonly isLeft?: boolean;
}

/** A term of `GROUP BY` or `ORDER BY`. */
export interface Term {
  readonly expression: Expression;
  readonly offset: number;
  readonly descending?: boolean;
}

export interface Statement {
  readonly distinct: boolean;
  readonly fields: (Field | Star)[];
  readonly tables: TableReference[];
  readonly where?: Expression;
  readonly groupBy: Term[];
  readonly having?: Expression;
  readonly orderBy: Term[];
  /** Negative for none. */
  readonly limit: number;
  readonly offset: number;
}
