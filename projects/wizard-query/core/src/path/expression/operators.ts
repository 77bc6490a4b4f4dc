import { isList, isObject, toList } from '../../objects';
import type { TextUse } from '../../place';
import { quoted } from '../../suggest';
import { COMPARISONS, compareAlike, type ComparisonOperator } from '../../values/compare';
import { isNumeric, toNumber, toText } from '../../values/scalars';
import { timeOf } from '../../values/times';
import { Tally, countAmongNumbers, describeAmongNumbers, sampleOf } from '../doubts';
import { compareWithLiteral } from '../literal-comparison';
import { CHARACTERS_PER_UNIT, type Evaluate, type Scope } from '../scope';
import { isTruthy } from './members';
import { memberChain, type ArithmeticOperator, type Expression, type ExpressionOf } from './syntax';

// Below this length a scan is faster than building a hash.
const HASHED_LENGTH = 8;

const ARITHMETIC: Record<
  Exclude<ArithmeticOperator, '+' | '-'>,
  (a: number, b: number) => number
> = {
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
      return (item, scope) => -toNumber(scope.textOf(operand(item, scope), 'operand'));
    case '+':
      return (item, scope) => toNumber(scope.textOf(operand(item, scope), 'operand'));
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
      return (item, scope) => unlessNil(left(item, scope), scope) ?? right(item, scope);
    case '+':
      return (item, scope) => add(left(item, scope), right(item, scope), scope);
    case '-':
      return (item, scope) => subtract(left(item, scope), right(item, scope), scope);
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
  return value instanceof Date ? value.getTime() : toNumber(scope.textOf(value, 'operand'));
}

/** Two dates give the milliseconds between them. */
function subtract(left: unknown, right: unknown, scope: Scope): number {
  const difference = toOperand(left, scope) - toOperand(right, scope);
  if (!Number.isNaN(difference)) return difference;
  const [a, b] = [left, right].map((value) => toText(scope.textOf(value, 'date')) ?? '');
  return [a, b].every((text) => /^\d{4}-\d\d-\d\d/.test(text)) ? timeOf(a) - timeOf(b) : NaN;
}

function add(leftValue: unknown, rightValue: unknown, scope: Scope): unknown {
  const left = scope.textOf(leftValue, 'operand');
  const right = scope.textOf(rightValue, 'operand');
  const sum = toNumber(left) + toNumber(right);
  if (!Number.isNaN(sum)) {
    if (typeof left === 'string' && typeof right === 'string') noteCodes(left, right, scope);
    return sum;
  }
  const [a, b] = [toText(scope.textOf(leftValue)), toText(scope.textOf(rightValue))];
  if (a === undefined || b === undefined || Number.isNaN(left) || Number.isNaN(right))
    return undefined;
  // These only look like numbers, and joined they would look like a sum.
  if (isNumeric(a) && isNumeric(b)) return undefined;
  scope.spend(Math.min(a.length, b.length) / CHARACTERS_PER_UNIT);
  return a + b;
}

function noteCodes(left: string, right: string, scope: Scope): void {
  if (scope.notes && (/^0\d/.test(left) || /^0\d/.test(right)))
    scope.note(
      '+',
      `${quoted(left)} and ${quoted(right)} were added as numbers. To join them, write \`\${a}\${b}\`; to add them, Number(a) + Number(b).`,
    );
}

function compileComparison(
  operator: ComparisonOperator,
  node: ExpressionOf<'binary'>,
  left: Evaluate,
  right: Evaluate,
): Evaluate {
  const tally = /[<>]/.test(operator) ? new Tally() : undefined;
  const compare = readingElements(operator, tally);
  if (node.right.type === 'literal') {
    const { base, keys } = memberChain(node.left);
    const key = base.type === 'item' && keys.length === 1 ? keys[0] : undefined;
    const specialised = compareWithLiteral(
      operator,
      compare,
      { read: left, key, tally },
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

/** How an element is read when `==` compares it with this. */
function useBeside(other: unknown): TextUse {
  return typeof (isList(other) ? other[0] : other) === 'number' ? 'operand' : 'compared';
}

/** Against text or a number an element is its text. Against anything else it stays what it is. */
function readingElements(
  operator: ComparisonOperator,
  tally?: Tally,
): (a: unknown, b: unknown, scope?: Scope) => boolean {
  const compare = COMPARISONS[operator];
  const beside = (value: unknown, other: unknown, scope: Scope): unknown =>
    isTextOrNumber(other)
      ? scope.textOf(value, tally && isNumeric(other) ? 'operand' : useBeside(other))
      : value;
  return (left, right, scope) => {
    const hasMarkup = scope?.markupAt(scope.place);
    const a = scope && hasMarkup ? beside(left, right, scope) : left;
    const b = scope && hasMarkup ? beside(right, left, scope) : right;
    const holds = compare(a, b);
    if (!tally || !scope?.notes) return holds;
    if (holds && !isList(a) && !isList(b)) tally.usual++;
    else if (isNumeric(b)) noteUnordered(tally, a, b, scope);
    else if (isNumeric(a)) noteUnordered(tally, b, a, scope);
    return holds;
  };
}

/** What is no number is neither above nor below one, and so drops out unseen. */
function noteUnordered(tally: Tally, values: unknown, number: unknown, scope: Scope): void {
  for (const value of toList(values)) {
    if (isNumeric(value) || !Number.isNaN(compareAlike(value, number))) tally.usual++;
    else if (countAmongNumbers(tally, value) && !scope.notes?.has(tally)) {
      const sample = sampleOf(value);
      scope.note(tally, () => {
        const complaint = describeAmongNumbers(tally, sample);
        return complaint && `a comparison ${complaint}`;
      });
    }
  }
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
    const use = useBeside(value);
    const isFound = isTextOrNumber(value)
      ? bindings
          .equalityIndex(
            bindings.derive(
              list,
              `${use} ${list.length}`,
              () => scope.textOf(list, use) as unknown[],
            ),
          )
          .has(value)
      : bindings.equalityIndex(list).has(scope.textOf(value, useBeside(list)));
    return isFound === wanted;
  };
}

/** `xsi:nil` is XML's way to write `null`. With another attribute, the element still has something to give. */
function unlessNil(value: unknown, scope: Scope): unknown {
  if (!isObject(value) || !scope.markupAt(scope.place)) return value;
  const [key = '', ...others] = Object.keys(value).filter((name) => !name.startsWith('xmlns'));
  return others.length === 0 && key.endsWith(':nil') && value[key] === 'true' ? undefined : value;
}
