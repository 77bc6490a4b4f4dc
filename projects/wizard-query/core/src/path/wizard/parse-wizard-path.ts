import { suggest } from '../../suggest';
import { parseExpression } from '../expression/parse-expression';
import { parseString } from '../expression/parse-literal';
import { literal, type Expression } from '../expression/syntax';
import { asIndex } from '../pointer/pointer';
import type { Scanner } from '../scanner';
import type { AggregateName, KeyStep, Operand, StepKind, StepOf, WizardStep } from './syntax';

const KEY = /[^.[\]]*/y;
const OPERAND_KEY = /[^.[\],~]*/y;
const OPERAND_END = /[\],~]/y;
const BOUND = /-?\d+|\$[\p{L}_][\p{L}\p{N}_]*/uy;
const SLICE = /(?:-?\d+|\$[\p{L}\p{N}_]+)?\s*:/uy;
const COMMAND =
  /([a-z][a-z_-]*)\s*:|(count|sum|avg|min|max|distinct|first|last|table|key|index|location|source)(?=\s*\])/iy;
const SELECTOR =
  /(?:\\.|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\[(?:\\.|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[^\]"'\\])*\]|[^[\]"'\\])+/y;
export const COMMANDS = [
  'order-by',
  'group-by',
  'limit',
  'distinct',
  'count',
  'sum',
  'avg',
  'min',
  'max',
  'first',
  'last',
  'css',
  'table',
  'before',
  'closest',
  'key',
  'index',
  'location',
  'source',
];

export function parseWizardPath(scanner: Scanner): WizardStep[] {
  return scanner.text.trim() === '.' ? [] : parseSteps(scanner, KEY);
}

function parseSteps(scanner: Scanner, keyPattern: RegExp): WizardStep[] {
  const steps: WizardStep[] = [];
  while (!scanner.skipSpace().atEnd && !(keyPattern === OPERAND_KEY && scanner.sees(OPERAND_END))) {
    scanner.checkLevels(steps.length + 1);
    const descends = scanner.sees('..');
    const dotted = !descends && scanner.take('.');
    const start = scanner.skipSpace().offset;
    let step: StepKind;
    if (descends) step = parseDescent(scanner, keyPattern);
    else if (scanner.take('[')) step = parseBracket(scanner);
    else if (dotted || steps.length === 0) step = asIndexStep(parseKey(scanner, keyPattern));
    else step = scanner.unexpected('"." or "["');
    steps.push({ ...step, start, end: scanner.offset });
  }
  return steps;
}

function parseKey(scanner: Scanner, keyPattern: RegExp): KeyStep {
  const name = scanner.match(keyPattern)?.[0].trim();
  if (!name) return scanner.unexpected("a key (one with a dot goes in quotes: ['No.'])");
  if (name === '*') return { type: 'any-key' };
  return name.startsWith('*:')
    ? { type: 'local-name', name: name.slice(2) }
    : { type: 'key', name, quoted: false };
}

function asIndexStep(step: KeyStep): StepKind {
  const index = step.type === 'key' ? asIndex(step.name) : undefined;
  return index === undefined ? step : { type: 'index', index, dotted: true };
}

function parseDescent(scanner: Scanner, keyPattern: RegExp): StepKind {
  scanner.expect('..');
  if (!scanner.take('[')) return { type: 'descend', step: parseKey(scanner, keyPattern) };
  const name = parseString(scanner.skipSpace()) ?? scanner.unexpected('a quoted key');
  scanner.expect(']');
  return { type: 'descend', step: { type: 'key', name, quoted: true } };
}

function parseBracket(scanner: Scanner): StepKind {
  const step = scanner.skipSpace().nested(() => parseBracketContent(scanner));
  scanner.expect(']');
  return step;
}

function parseBracketContent(scanner: Scanner): StepKind {
  const start = scanner.offset;
  if (scanner.take('*')) return { type: 'each' };
  if (scanner.take('?'))
    return { type: 'expression', expression: parseExpression(scanner), isTest: true };
  if (scanner.match(/@\.length(?=\s*\])/y))
    return { type: 'aggregate', name: 'count', operand: [] };
  const index = scanner.match(/-?\d+(?=\s*\])/y);
  if (index) return { type: 'index', index: Number(index[0]), dotted: false };
  if (scanner.sees(SLICE)) return parseSlice(scanner);
  const command = scanner.match(COMMAND);
  if (command) return parseCommand(scanner, command.slice(1).join('').toLowerCase(), start);
  const expression = parseExpression(scanner);
  if (expression.type === 'literal' && typeof expression.value === 'string') {
    return { type: 'key', name: expression.value, quoted: true };
  }
  if (expression.type === 'variable') return { type: 'variable', variable: expression };
  const operator = 'operator' in expression ? expression.operator : '';
  return { type: 'expression', expression, isTest: ['&&', '||', '!'].includes(operator) };
}

function parseBound(scanner: Scanner): Expression | undefined {
  const { offset } = scanner.skipSpace();
  const bound = scanner.match(BOUND)?.[0];
  if (bound === undefined) return undefined;
  return bound.startsWith('$')
    ? { type: 'variable', name: bound.slice(1), offset }
    : literal(Number(bound));
}

function parseSlice(scanner: Scanner): StepKind {
  const bounds = [parseBound(scanner)];
  while (bounds.length < 3 && scanner.skipSpace().take(':')) bounds.push(parseBound(scanner));
  return { type: 'slice', bounds };
}

function parseCommand(scanner: Scanner, name: string, start: number): StepKind {
  if (!COMMANDS.includes(name))
    scanner.fail(`Unknown step "${name}".${suggest(name, COMMANDS)}`, start);
  if (name.endsWith('-by') && scanner.skipSpace().sees(']'))
    scanner.unexpected('a path, or @ for the item,');
  switch (name) {
    case 'order-by':
      return { type: name, keys: parseSortKeys(scanner) };
    case 'group-by':
      return { type: name, operand: parseOperand(scanner) };
    case 'limit': {
      const count = scanner.skipSpace().sees('-') ? undefined : parseBound(scanner);
      return { type: name, count: count ?? scanner.unexpected('a count or a $variable') };
    }
    case 'css':
    case 'before':
    case 'closest':
      return parseSelector(scanner.skipSpace(), name);
    case 'key':
    case 'index':
    case 'location':
    case 'source':
      return { type: 'place', name };
    case 'distinct':
    case 'first':
    case 'last':
    case 'table':
      return { type: name };
    default:
      return { type: 'aggregate', name: name as AggregateName, operand: parseOperand(scanner) };
  }
}

/** Only finds its end. The selector's own parser comes with the markup readers. */
function parseSelector(scanner: Scanner, type: 'css' | 'before' | 'closest'): StepKind {
  const { offset } = scanner;
  const selector = scanner.match(SELECTOR)?.[0].trim() ?? scanner.unexpected('a CSS selector');
  return { type, selector, offset };
}

export function parseSortKeys(scanner: Scanner): StepOf<'order-by'>['keys'] {
  const keys = [parseSortKey(scanner)];
  while (scanner.skipSpace().take(',')) keys.push(parseSortKey(scanner));
  return keys;
}

function parseSortKey(scanner: Scanner): StepOf<'order-by'>['keys'][number] {
  const operand = parseOperand(scanner);
  let marks = '';
  while (scanner.skipSpace().take('~'))
    marks +=
      scanner.match(/\s*(?:asc|desc?|natural)\b/iy)?.[0] ??
      scanner.unexpected('ASC, DES, DESC or NATURAL');
  return { operand, descending: /d/i.test(marks), isNatural: /n/i.test(marks) };
}

/** `@id` is a key here, as in any path; any other `@`, `$parent` and a call start an expression. */
export function parseOperand(scanner: Scanner): Operand {
  const isExpression = scanner.skipSpace().sees(/@(?![\p{L}_])|\$parent\b|[\w.]+\([@$]/uy);
  return isExpression ? parseExpression(scanner) : parseSteps(scanner, OPERAND_KEY);
}
