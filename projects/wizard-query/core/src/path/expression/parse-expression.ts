import type { Scanner } from '../scanner';
import { parseCharacter, parseLiteral } from './parse-literal';
import { literal, type BinaryOperator, type Expression, type ExpressionOf } from './syntax';

export const NAME = /[\p{L}_][\p{L}\p{M}\p{N}_$]*/uy;
// Wider than JavaScript's names, for the keys `#text`, `@id` and `$ref`.
const MEMBER_NAME = /[\p{L}_$#@][\p{L}\p{M}\p{N}_$]*/uy;
const ARROW_HEAD = /(?:([\p{L}_][\p{L}\p{N}_]*)|\(([\p{L}\p{N}_\s,]*)\))\s*=>/uy;
const OPERATOR = /[=!]==?|[<>]=?|&&|\|\||\?\?|\*\*|[-+*/%]/y;
const PRECEDENCE: Record<BinaryOperator, number> = {
  '??': 1,
  '||': 1,
  '&&': 2,
  '==': 3,
  '!=': 3,
  '===': 3,
  '!==': 3,
  '<': 4,
  '<=': 4,
  '>': 4,
  '>=': 4,
  '+': 5,
  '-': 5,
  '*': 6,
  '/': 6,
  '%': 6,
  '**': 7,
};
const KEYWORDS = new Map<string, unknown>([
  ['true', true],
  ['false', false],
  ['null', null],
  ['undefined', undefined],
  ['NaN', NaN],
  ['Infinity', Infinity],
]);
const NAMESPACED = /(?:Math|Date|console)\.\w+/y;

/** JavaScript that an expression lacks, and what to write. */
const LACKING: [RegExp, string][] = [
  [
    /\.\.\./y,
    'There is no "...". Join lists with a.concat(b), give Math.max() the list itself, and name each key of an object.',
  ],
  [
    /new\s+\p{L}/uy,
    'There is no "new". For a date write date(@.when) or Date.parse(@.when), for a set the step [distinct], and for a pattern /abc/.',
  ],
  [
    /Object\.\w+\s*\(/y,
    'There is no "Object". For its keys write keys(@), for its values the step .*, and for both keys(@).map(k => [k, @[k]]).',
  ],
];

function refuseLacking(scanner: Scanner): void {
  for (const [start, advice] of LACKING) if (scanner.sees(start)) scanner.fail(advice);
}

export function parseExpression(scanner: Scanner): Expression {
  return scanner.nested(() => {
    const { offset } = scanner.skipSpace();
    const head = scanner.match(ARROW_HEAD);
    if (head) {
      const parameters =
        head
          .slice(1)
          .join('')
          .match(/[^\s,]+/g) ?? [];
      return { type: 'arrow', parameters, body: parseExpression(scanner), offset };
    }
    const test = parseBinary(scanner, 1);
    if (scanner.sees('=')) scanner.fail('Assignment is not allowed. To compare, write "==".');
    if (!scanner.take('?')) return test;
    const then = parseExpression(scanner);
    scanner.expect(':');
    return { type: 'conditional', test, then, otherwise: parseExpression(scanner) };
  });
}

function parseBinary(scanner: Scanner, lowest: number): Expression {
  let left = parseUnary(scanner);
  for (;;) {
    const { offset } = scanner.skipSpace();
    if (scanner.sees(/\+\+|--/y)) scanner.fail('Assignment is not allowed.');
    const operator = scanner.match(OPERATOR)?.[0] as BinaryOperator | undefined;
    if (!operator || PRECEDENCE[operator] < lowest) {
      scanner.offset = offset;
      return left;
    }
    const rightLowest = PRECEDENCE[operator] + (operator === '**' ? 0 : 1);
    left = {
      type: 'binary',
      operator,
      left,
      right: scanner.nested(() => parseBinary(scanner, rightLowest)),
    };
  }
}

function parseUnary(scanner: Scanner): Expression {
  if (scanner.skipSpace().sees(/\+\+|--/y)) scanner.fail('Assignment is not allowed.');
  const operator = scanner.match(/[-+!]|typeof\b/y)?.[0] as
    ExpressionOf<'unary'>['operator'] | undefined;
  if (!operator) return parseSuffixes(scanner, parsePrimary(scanner));
  const operand = scanner.nested(() => parseUnary(scanner));
  if (operator === '-' && operand.type === 'literal') {
    const { value } = operand;
    if (typeof value === 'number') return literal(-value);
    // A long integer is text, and negating it as a number would round it.
    if (typeof value === 'string' && /^\d{16,}$/.test(value)) return literal(`-${value}`);
  }
  return { type: 'unary', operator, operand };
}

function parseSuffixes(scanner: Scanner, start: Expression): Expression {
  let target = start;
  for (let levels = 0; ; levels++) {
    scanner.checkLevels(levels);
    // No member access throws, so `?.` means the same as `.`.
    if (scanner.skipSpace().match(/(?:\??\.)?\[/y)) {
      target = { type: 'member', target, key: parseExpression(scanner) };
      scanner.expect(']');
    } else if (scanner.match(/\?\.(?!\d)|\./y)) {
      target = parseMember(scanner.skipSpace(), target);
    } else {
      return target;
    }
  }
}

function parseMember(scanner: Scanner, target: Expression): Expression {
  const { offset } = scanner;
  const name =
    scanner.match(MEMBER_NAME)?.[0] ??
    scanner.unexpected("a name, or a quoted key such as ['a-b'],");
  const args = parseArguments(scanner);
  return args
    ? { type: 'method', target, name, args, offset }
    : { type: 'member', target, key: literal(name) };
}

function parseArguments(scanner: Scanner): Expression[] | undefined {
  return scanner.match(/\s*(?:\?\.)?\(/y) && scanner.list(')', () => parseExpression(scanner));
}

function parsePrimary(scanner: Scanner): Expression {
  const { offset } = scanner;
  if (scanner.take('@')) {
    return scanner.sees(MEMBER_NAME) ? parseMember(scanner, { type: 'item' }) : { type: 'item' };
  }
  if (scanner.take('$')) {
    const name = scanner.match(NAME)?.[0];
    if (name === undefined) return { type: 'root' };
    return name === 'parent' ? { type: 'parent' } : { type: 'variable', name, offset };
  }
  if (scanner.take('(')) {
    const inner = parseExpression(scanner);
    scanner.expect(')');
    return inner;
  }
  if (scanner.take('['))
    return { type: 'array', items: scanner.list(']', () => parseExpression(scanner)) };
  if (scanner.take('{'))
    return { type: 'object', entries: scanner.list('}', () => parseEntry(scanner)) };
  if (scanner.take('`')) return parseTemplate(scanner, offset);
  refuseLacking(scanner);
  return parseLiteral(scanner) ?? parseName(scanner);
}

function parseName(scanner: Scanner): Expression {
  const { offset } = scanner;
  const name =
    (scanner.match(NAMESPACED) ?? scanner.match(NAME))?.[0] ?? scanner.unexpected('a value');
  if (KEYWORDS.has(name)) return literal(KEYWORDS.get(name));
  const args = parseArguments(scanner);
  return args ? { type: 'call', name, args, offset } : { type: 'name', name, offset };
}

function parseEntry(scanner: Scanner): [Expression, Expression] {
  const { offset } = scanner;
  refuseLacking(scanner);
  const name = scanner.match(MEMBER_NAME)?.[0];
  if (name && !scanner.skipSpace().sees(':'))
    return [literal(name), { type: 'name', name, offset }];
  let key = name ? literal(name) : parseLiteral(scanner);
  if (!key) {
    if (!scanner.take('[')) scanner.unexpected('a key');
    key = parseExpression(scanner);
    scanner.expect(']');
  }
  scanner.expect(':');
  return [key, parseExpression(scanner)];
}

function parseTemplate(scanner: Scanner, start: number): Expression {
  const parts: Expression[] = [];
  for (;;) {
    let text = '';
    while (!scanner.sees(/`|\$\{/y)) text += parseCharacter(scanner, start);
    parts.push(literal(text));
    if (scanner.take('`')) return { type: 'template', parts };
    scanner.expect('${');
    parts.push(parseExpression(scanner));
    scanner.expect('}');
  }
}
