import { isList } from '../../objects';
import { COMPARISONS, type ComparisonOperator } from '../compare';
import { CHARACTERS_PER_UNIT, type Evaluate, type Scope } from '../scope';
import { toNumber, toText } from '../values';
import { memberChain, type ArithmeticOperator, type Expression, type ExpressionOf } from './syntax';

// Below this length a scan is faster than building a hash.
const HASHED_LENGTH = 8;

const ARITHMETIC: Record<Exclude<ArithmeticOperator, '+'>, (a: number, b: number) => number> = {
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '**': (a, b) => a ** b,
};

export function compileUnary({ operator }: ExpressionOf<'unary'>, operand: Evaluate): Evaluate {
  switch (operator) {
    case '!':
      return (item, scope) => !operand(item, scope);
    case '-':
      return (item, scope) => -toNumber(operand(item, scope));
    case '+':
      return (item, scope) => toNumber(operand(item, scope));
    case 'typeof':
      return (item, scope) => typeof operand(item, scope);
  }
}

export function compileBinary(
  node: ExpressionOf<'binary'>,
  left: Evaluate,
  right: Evaluate,
): Evaluate {
  const { operator } = node;
  switch (operator) {
    case '&&':
      return (item, scope) => left(item, scope) && right(item, scope);
    case '||':
      // eslint-disable-next-line @typescript-eslint/prefer-nullish-coalescing -- this is `||`
      return (item, scope) => left(item, scope) || right(item, scope);
    case '??':
      return (item, scope) => left(item, scope) ?? right(item, scope);
    case '+':
      return (item, scope) => add(left(item, scope), right(item, scope), scope);
    case '-':
    case '*':
    case '/':
    case '%':
    case '**': {
      const calculate = ARITHMETIC[operator];
      return (item, scope) => calculate(toNumber(left(item, scope)), toNumber(right(item, scope)));
    }
    default:
      return compileComparison(operator, node, left, right);
  }
}

function add(left: unknown, right: unknown, scope: Scope): unknown {
  const sum = toNumber(left) + toNumber(right);
  if (!Number.isNaN(sum)) return sum;
  const [a, b] = [toText(left), toText(right)];
  if (a === undefined || b === undefined || Number.isNaN(left) || Number.isNaN(right))
    return undefined;
  scope.spend(Math.min(a.length, b.length) / CHARACTERS_PER_UNIT);
  return a + b;
}

function compileComparison(
  operator: ComparisonOperator,
  node: ExpressionOf<'binary'>,
  left: Evaluate,
  right: Evaluate,
): Evaluate {
  if (node.right.type === 'literal') {
    const specialised = compareWithLiteral(operator, left, node.right.value);
    if (specialised) return specialised;
  }
  if (operator === '==' || operator === '!=') {
    if (isSameForAllItems(node.right)) return lookUp(left, right, operator === '==');
    if (isSameForAllItems(node.left)) return lookUp(right, left, operator === '==');
  }
  const compare = COMPARISONS[operator];
  return (item, scope) => compare(left(item, scope), right(item, scope));
}

/** When the value has the literal's type, the host's operator gives the answer at once. */
function compareWithLiteral(
  operator: ComparisonOperator,
  read: Evaluate,
  literal: unknown,
): Evaluate | undefined {
  const compare = COMPARISONS[operator];
  if (operator.includes('==') || operator === '!=') {
    const wanted = operator.startsWith('=');
    if (typeof literal === 'object') return undefined;
    const isText = typeof literal === 'string';
    return (item, scope) => {
      const value = read(item, scope);
      if (value === literal) return wanted;
      const sameType = isText ? typeof value === 'string' : typeof value === typeof literal;
      return sameType ? !wanted : compare(value, literal);
    };
  }
  if (typeof literal !== 'number') return undefined;
  const [below, equal, above] = [-1, 0, 1].map((side) => compare(side, 0));
  return (item, scope) => {
    const value = read(item, scope);
    if (typeof value !== 'number') return compare(value, literal);
    if (value === literal) return equal;
    return value < literal ? below : value > literal && above;
  };
}

function isSameForAllItems(expression: Expression): boolean {
  const { base, keys } = memberChain(expression);
  return base.type === 'root' || (base.type === 'variable' && keys.length === 0);
}

/** `==` against what may be a long list that every item is compared with. */
function lookUp(needle: Evaluate, haystack: Evaluate, wanted: boolean): Evaluate {
  const equals = COMPARISONS['=='];
  return (item, scope) => {
    const value = needle(item, scope);
    const list = haystack(item, scope);
    const isLong = isList(list) && list.length > HASHED_LENGTH;
    return (
      (isLong ? scope.bindings.equalityIndex(list).has(value) : equals(value, list)) === wanted
    );
  };
}
