import type { ComparisonOperator } from '../../values/compare';

export type ArithmeticOperator = '+' | '-' | '*' | '/' | '%' | '**';
export type BinaryOperator = ArithmeticOperator | ComparisonOperator | '&&' | '||' | '??';

export type Expression =
  | { type: 'literal'; value: unknown }
  | { type: 'item' }
  | { type: 'root' }
  | { type: 'parent' }
  | Named<'variable'>
  | Named<'name'>
  | { type: 'template'; parts: Expression[] }
  | { type: 'array'; items: Expression[] }
  | { type: 'object'; entries: [key: Expression, value: Expression][] }
  | { type: 'member'; target: Expression; key: Expression }
  | (Named<'call'> & { args: Expression[] })
  | (Named<'method'> & { target: Expression; args: Expression[] })
  | { type: 'unary'; operator: '!' | '-' | '+' | 'typeof'; operand: Expression }
  | { type: 'binary'; operator: BinaryOperator; left: Expression; right: Expression }
  | { type: 'conditional'; test: Expression; then: Expression; otherwise: Expression }
  | { type: 'arrow'; parameters: string[]; body: Expression; offset: number };

interface Named<Type> {
  type: Type;
  name: string;
  offset: number;
}

export type ExpressionOf<Type> = Extract<Expression, { type: Type }>;

export function literal(value: unknown): Expression {
  return { type: 'literal', value };
}

/** Splits `@.a.b` into what it starts from and its fixed keys. */
export function memberChain(expression: Expression): { base: Expression; keys: string[] } {
  const keys: string[] = [];
  let base = expression;
  while (
    base.type === 'member' &&
    base.key.type === 'literal' &&
    typeof base.key.value === 'string'
  ) {
    keys.push(base.key.value);
    base = base.target;
  }
  return { base, keys: keys.reverse() };
}

export function literalText(expression: Expression | undefined): string | undefined {
  return expression?.type === 'literal' && typeof expression.value === 'string'
    ? expression.value
    : undefined;
}
