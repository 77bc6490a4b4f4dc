import type { Location } from '../../place';
import { suggest } from '../../suggest';
import { LETTER_ESCAPES } from '../expression/parse-literal';
import type { Scanner } from '../scanner';
import {
  SIGNATURES,
  type Comparator,
  type FilterNode,
  type FilterType,
  type FunctionName,
  type Segment,
  type SelectorNode,
} from './syntax';

const SHORTHAND = /[A-Za-z_\x80-\ud7ff\ue000-\u{10ffff}][\w\x80-\ud7ff\ue000-\u{10ffff}]*/uy;
const INTEGER = /0|-?[1-9]\d*/y;
const LITERAL = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|(?:true|false|null)\b/y;
const UNESCAPED = /[ -[\]-\ud7ff\ue000-\u{10ffff}]/uy;
const HEX = '[\\da-fA-F]';
// A surrogate must be half of a pair.
const UNICODE_ESCAPE = new RegExp(
  `\\\\u(?![dD][89a-fA-F])${HEX}{4}|\\\\u[dD][89abAB]${HEX}{2}\\\\u[dD][c-fC-F]${HEX}{2}`,
  'y',
);

const WRONG_TYPE: Record<FilterType, string> = {
  value:
    'Expected one value here: a literal, a query of only names and indexes, or a function that gives a value.',
  logical: 'Expected a test here. Compare this value with another.',
  nodes: 'Expected a query here.',
};

export function parseJsonPath(scanner: Scanner): Segment[] {
  if (!scanner.take('$')) scanner.unexpected('"$"');
  const segments = parseSegments(scanner);
  if (!scanner.atEnd) scanner.unexpected('"." or "["');
  return segments;
}

/** The keys of a query that can select at most one node. */
export function singularKeys(segments: readonly Segment[]): Location | undefined {
  const keys: Location = [];
  for (const { descendant, selectors } of segments) {
    const [selector] = selectors;
    if (descendant || selectors.length > 1) return undefined;
    if (selector.type === 'name') keys.push(selector.name);
    else if (selector.type === 'index') keys.push(selector.index);
    else return undefined;
  }
  return keys;
}

function parseSegments(scanner: Scanner): Segment[] {
  const segments: Segment[] = [];
  while (scanner.sees(/[ \t\r\n]*[.[]/y)) {
    const start = scanner.skipSpace().offset;
    const descendant = scanner.take('..');
    const dotted = !descendant && scanner.take('.');
    const selectors =
      !dotted && scanner.take('[') ? parseBracket(scanner) : [parseShorthand(scanner)];
    segments.push({ descendant, selectors, text: scanner.text.slice(start, scanner.offset) });
  }
  return segments;
}

function parseShorthand(scanner: Scanner): SelectorNode {
  if (scanner.take('*')) return { type: 'wildcard' };
  return {
    type: 'name',
    name: scanner.match(SHORTHAND)?.[0] ?? scanner.unexpected('a name or "*"'),
  };
}

function parseBracket(scanner: Scanner): SelectorNode[] {
  if (scanner.skipSpace().sees(']')) scanner.unexpected('a selector');
  return scanner.list(']', () => parseSelector(scanner), false);
}

function parseSelector(scanner: Scanner): SelectorNode {
  if (scanner.take('*')) return { type: 'wildcard' };
  if (scanner.take('?')) return { type: 'filter', test: parseTyped(scanner, 'logical', parseOr) };
  const name = parseString(scanner);
  if (name !== undefined) return { type: 'name', name };
  const start = parseInteger(scanner);
  if (!scanner.skipSpace().take(':'))
    return { type: 'index', index: start ?? scanner.unexpected('a selector') };
  const end = parseInteger(scanner);
  return {
    type: 'slice',
    start,
    end,
    step: scanner.skipSpace().take(':') ? parseInteger(scanner) : undefined,
  };
}

function parseInteger(scanner: Scanner): number | undefined {
  const { offset } = scanner.skipSpace();
  const digits = scanner.match(INTEGER)?.[0];
  if (digits === undefined) return undefined;
  return Number.isSafeInteger(Number(digits))
    ? Number(digits)
    : scanner.fail('An index must be below 2^53.', offset);
}

function parseString(scanner: Scanner): string | undefined {
  const quote = scanner.match(/['"]/y)?.[0];
  if (!quote) return undefined;
  let text = '';
  while (!scanner.take(quote)) {
    const unicode = scanner.match(UNICODE_ESCAPE)?.[0];
    const escaped = unicode
      ? undefined
      : scanner.match(quote === '"' ? /\\([bfnrt/\\"])/y : /\\([bfnrt/\\'])/y)?.[1];
    if (unicode) text += JSON.parse(`"${unicode}"`) as string;
    else if (escaped) text += LETTER_ESCAPES[escaped] ?? escaped;
    else
      text +=
        scanner.match(UNESCAPED)?.[0] ??
        scanner.unexpected('a character, a valid escape or the closing quote');
  }
  return text;
}

function parseTyped(
  scanner: Scanner,
  type: FilterType,
  parse: (scanner: Scanner) => FilterNode,
): FilterNode {
  const { offset } = scanner.skipSpace();
  return checkType(
    scanner,
    scanner.nested(() => parse(scanner)),
    type,
    offset,
  );
}

function checkType(
  scanner: Scanner,
  node: FilterNode,
  type: FilterType,
  offset: number,
): FilterNode {
  return hasType(node, type) ? node : scanner.fail(WRONG_TYPE[type], offset);
}

function hasType(node: FilterNode, type: FilterType): boolean {
  if (node.type === 'query') return type !== 'value' || singularKeys(node.segments) !== undefined;
  if (node.type === 'function') return SIGNATURES[node.name].result === type;
  return type === (node.type === 'literal' ? 'value' : 'logical');
}

function parseChain(
  scanner: Scanner,
  type: '&&' | '||',
  parseOperand: (scanner: Scanner) => FilterNode,
): FilterNode {
  const { offset } = scanner.skipSpace();
  let left = parseOperand(scanner);
  while (scanner.skipSpace().take(type)) {
    left = {
      type,
      left: checkType(scanner, left, 'logical', offset),
      right: parseTyped(scanner, 'logical', parseOperand),
    };
  }
  return left;
}

function parseOr(scanner: Scanner): FilterNode {
  return parseChain(scanner, '||', () => parseChain(scanner, '&&', parseBasic));
}

function parseBasic(scanner: Scanner): FilterNode {
  const { offset } = scanner;
  if (scanner.take('!'))
    return { type: 'not', operand: parseTyped(scanner, 'logical', parsePrimary) };
  const left = parsePrimary(scanner);
  const operator = scanner.skipSpace().match(/[=!]=|[<>]=?/y)?.[0] as Comparator | undefined;
  if (!operator) return left;
  return {
    type: 'comparison',
    operator,
    left: checkType(scanner, left, 'value', offset),
    right: parseTyped(scanner, 'value', parsePrimary),
  };
}

function parsePrimary(scanner: Scanner): FilterNode {
  if (scanner.take('(')) {
    const operand = parseTyped(scanner, 'logical', parseOr);
    scanner.expect(')');
    return { type: 'group', operand };
  }
  const start = scanner.match(/[@$]/y)?.[0];
  if (start) return { type: 'query', fromRoot: start === '$', segments: parseSegments(scanner) };
  const text = parseString(scanner);
  if (text !== undefined) return { type: 'literal', value: text };
  const json = scanner.match(LITERAL)?.[0];
  return json ? { type: 'literal', value: JSON.parse(json) } : parseFunction(scanner);
}

function parseFunction(scanner: Scanner): FilterNode {
  const { offset } = scanner;
  const name = (scanner.match(/([a-z][a-z\d_]*)\(/y)?.[1] ??
    scanner.unexpected('a query, a literal or a function')) as FunctionName;
  if (!Object.hasOwn(SIGNATURES, name)) {
    scanner.fail(`Unknown function "${name}".${suggest(name, Object.keys(SIGNATURES))}`, offset);
  }
  const { parameters } = SIGNATURES[name];
  let position = 0;
  const args = scanner.list(
    ')',
    () => parseTyped(scanner, parameters.at(position++) ?? 'value', parseOr),
    false,
  );
  if (args.length !== parameters.length)
    scanner.fail(`${name}() takes ${parameters.length} argument(s).`, offset);
  return { type: 'function', name, args };
}
