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
      return (item, scope) => -toNumber(scope.textOf(operand(item, scope)));
    case '+':
      return (item, scope) => toNumber(scope.textOf(operand(item, scope)));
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
      return (item, scope) =>
        add(scope.textOf(left(item, scope)), scope.textOf(right(item, scope)), scope);
    case '-':
    case '*':
    case '/':
    case '%':
    case '**': {
      const calculate = ARITHMETIC[operator];
      return (item, scope) =>
        calculate(toOperand(left(item, scope), scope), toOperand(right(item, scope), scope));
    }
    default:
      return compileComparison(operator, node, left, right);
  }
}

/** As in JavaScript, a `Date` counts as its milliseconds. */
function toOperand(value: unknown, scope: Scope): number {
  return value instanceof Date ? value.getTime() : toNumber(scope.textOf(value));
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
  const compare = readingElements(operator);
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
    return compare(a, b, scope);
  };
}

function isTextOrNumber(value: unknown): boolean {
  return isList(value)
    ? value.some(isTextOrNumber)
    : typeof value === 'string' || typeof value === 'number';
}

/** Against text or a number an element is its text. Against anything else it stays what it is. */
function readingElements(
  operator: ComparisonOperator,
): (a: unknown, b: unknown, scope?: Scope) => boolean {
  const compare = COMPARISONS[operator];
  return (a, b, scope) =>
    scope?.markupAt(scope.place)
      ? compare(isTextOrNumber(b) ? scope.textOf(a) : a, isTextOrNumber(a) ? scope.textOf(b) : b)
      : compare(a, b);
}

function isSameForAllItems(expression: Expression): boolean {
  const { base, keys } = memberChain(expression);
  return base.type === 'root' || (base.type === 'variable' && keys.length === 0);
}

/** `==` against what may be a long list that every item is compared with. */
function lookUp(needle: Evaluate, haystack: Evaluate, wanted: boolean): Evaluate {
  const equals = readingElements('==');
  return (item, scope) => {
    const value = needle(item, scope);
    const list = haystack(item, scope);
    if (!isList(list) || list.length <= HASHED_LENGTH) return equals(value, list, scope) === wanted;
    const { bindings } = scope;
    if (bindings.equalityIndex(list).has(value)) return wanted;
    if (!scope.markupAt(scope.place)) return !wanted;
    const isFound = isTextOrNumber(value)
      ? bindings
          .equalityIndex(bindings.derive(list, list.length, () => scope.textOf(list) as unknown[]))
          .has(value)
      : bindings.equalityIndex(list).has(scope.textOf(value));
    return isFound === wanted;
  };
}
