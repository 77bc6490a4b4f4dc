import { isList } from '../../objects';
import { COMPARISONS, type ComparisonOperator } from '../../values/compare';
import { toNumber, toText } from '../../values/scalars';
import { compareWithLiteral } from '../literal-comparison';
import { CHARACTERS_PER_UNIT, type Evaluate, type Scope } from '../scope';
import { isTruthy } from './members';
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
      return (item, scope) => !isTruthy(operand(item, scope));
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
      return (item, scope) => {
        const value = left(item, scope);
        return value === true || (value !== false && isTruthy(value)) ? right(item, scope) : value;
      };
    case '||':
      return (item, scope) => {
        const value = left(item, scope);
        return isTruthy(value) ? value : right(item, scope);
      };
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
  const compare = COMPARISONS[operator];
  if (node.right.type === 'literal') {
    const { base, keys } = memberChain(node.left);
    const key = base.type === 'item' && keys.length === 1 ? keys[0] : undefined;
    const specialised = compareWithLiteral(
      operator,
      compare,
      { read: left, key },
      node.right.value,
    );
    if (specialised) return specialised;
  }
  if (operator === '==' || operator === '!=') {
    if (isSameForAllItems(node.right)) return lookUp(left, right, operator === '==');
    if (isSameForAllItems(node.left)) return lookUp(right, left, operator === '==');
  }
  return (item, scope) => {
    const a = left(item, scope);
    const b = right(item, scope);
    scope.spendOnScan(a);
    scope.spendOnScan(b);
    return compare(a, b);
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
