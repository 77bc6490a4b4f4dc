import { isList, isObject, ownValue } from '../../objects';
import type { Location } from '../../place';
import { compareWithLiteral } from '../literal-comparison';
import { runSteps, type Program, type Stage } from '../program';
import type { Scanner } from '../scanner';
import type { Evaluate } from '../scope';
import { Selection, type Step } from '../selection';
import {
  atAnyDepth,
  selectIndex,
  selectKey,
  selectSlice,
  selectorStep,
  type Selector,
} from '../selectors';
import { RFC_COMPARISONS } from './comparisons';
import { fromIRegexp } from './i-regexp';
import { parseJsonPath, singularKeys } from './parse-jsonpath';
import type { FilterNode, FunctionName, QueryNode, Segment, SelectorNode } from './syntax';

export function compileJsonPath(scanner: Scanner): Program {
  const stages: Stage[] = parseJsonPath(scanner).map((segment) => ({
    run: compileSegment(segment),
    text: segment.text,
    reads: segment.selectors.flatMap((selector) =>
      selector.type === 'name' ? [[selector.name]] : [],
    ),
    anyDepth: segment.descendant,
  }));
  // The result is a list of nodes even for `$` alone.
  const start: Stage = {
    run: ({ values, places }) => new Selection('items', values, places),
    text: '$',
  };
  return { scanner, stages: [start, ...stages], plain: false, bareText: scanner.text };
}

function compileSegment(segment: Segment): Step {
  const selectors = segment.selectors.map(compileSelector);
  const union: Selector = (value, place, output, scope) => {
    const before = output.values.length;
    for (const select of selectors) select(value, place, output, scope);
    // Unions in a row multiply what they select.
    scope.spend(output.values.length - before);
  };
  const select = selectors.length === 1 ? selectors[0] : union;
  return selectorStep(segment.descendant ? atAnyDepth(select) : select, 'items');
}

function compileSelector(node: SelectorNode): Selector {
  switch (node.type) {
    case 'name':
      return selectKey(node.name);
    case 'index':
      return selectIndex(node.index);
    case 'slice':
      return selectSlice(node.start, node.end, node.step);
    case 'wildcard':
      return selectChildren(() => true);
    case 'filter':
      return selectChildren(compileTest(node.test));
  }
}

function selectChildren(test: Evaluate): Selector {
  return (value, place, output, scope) => {
    if (isList(value)) {
      for (let i = 0; i < value.length; i++)
        if (test(value[i], scope)) output.addChild(value[i], place, i);
    } else if (isObject(value)) {
      for (const key of Object.keys(value))
        if (test(value[key], scope)) output.addChild(value[key], place, key);
    }
  };
}

/** A query as a test asks whether it selects anything; all else is a test already. */
function compileTest(node: FilterNode): Evaluate {
  if (node.type !== 'query') return compileFilter(node);
  if (singularKeys(node.segments)) {
    const read = compileFilter(node);
    return (item, scope) => read(item, scope) !== undefined;
  }
  const nodes = compileNodes(node);
  return (item, scope) => (nodes(item, scope) as unknown[]).length > 0;
}

/** `undefined` stands for the RFC's Nothing. */
function compileFilter(node: FilterNode): Evaluate {
  switch (node.type) {
    case 'literal':
      return () => node.value;
    case 'query':
      return rooted(node, readSingular(singularKeys(node.segments) ?? []));
    case 'function':
      return compileFunction(node.name, node.args);
    case 'comparison':
      return compileComparison(node);
    case '&&':
    case '||': {
      const [left, right] = [node.left, node.right].map(compileTest);
      const decisive = node.type === '||';
      return (item, scope) => (left(item, scope) === decisive ? decisive : right(item, scope));
    }
    case 'not': {
      const operand = compileTest(node.operand);
      return (item, scope) => !operand(item, scope);
    }
    case 'group':
      return compileTest(node.operand);
  }
}

function compileComparison(node: Extract<FilterNode, { type: 'comparison' }>): Evaluate {
  const [left, right] = [node.left, node.right].map(compileFilter);
  const compare = RFC_COMPARISONS[node.operator];
  const general: Evaluate = (item, scope) => compare(left(item, scope), right(item, scope));
  if (node.right.type !== 'literal') return general;
  const keys =
    node.left.type === 'query' && !node.left.fromRoot
      ? singularKeys(node.left.segments)
      : undefined;
  const key = keys?.length === 1 && typeof keys[0] === 'string' ? keys[0] : undefined;
  return (
    compareWithLiteral(node.operator, compare, { read: left, key }, node.right.value) ?? general
  );
}

function rooted({ fromRoot }: QueryNode, read: Evaluate): Evaluate {
  if (!fromRoot) return read;
  const readFromRoot: Evaluate = (_, scope) => read(scope.source.value, scope);
  return (_, scope) => scope.constant(readFromRoot);
}

function readSingular(keys: Location): Evaluate {
  const child = (value: unknown, key: string | number): unknown => {
    if (typeof key === 'string') return ownValue(value, key);
    return isList(value) ? value.at(key) : undefined;
  };
  const [first] = keys;
  if (keys.length === 1 && typeof first === 'string') return (item) => ownValue(item, first);
  return (item) => keys.reduce(child, item);
}

function compileNodes(node: QueryNode): Evaluate {
  const steps = node.segments.map(compileSegment);
  return rooted(
    node,
    (item, scope) => runSteps(steps, Selection.of(item, undefined), scope).values,
  );
}

function compileFunction(name: FunctionName, args: FilterNode[]): Evaluate {
  if (name === 'count' || name === 'value') {
    const read = compileNodes(args[0] as QueryNode);
    return (item, scope) => {
      const nodes = read(item, scope) as unknown[];
      if (name === 'count') return nodes.length;
      return nodes.length === 1 ? nodes[0] : undefined;
    };
  }
  const [subject, pattern] = args.map(compileFilter);
  if (name === 'length') return (item, scope) => lengthOf(subject(item, scope));
  let last: { source?: string; regexp?: RegExp } = {};
  return (item, scope) => {
    const [text, source] = [subject(item, scope), pattern(item, scope)];
    if (typeof text !== 'string' || typeof source !== 'string') return false;
    if (source !== last.source) last = { source, regexp: fromIRegexp(source, name === 'match') };
    return last.regexp?.test(text) ?? false;
  };
}

function lengthOf(value: unknown): number | undefined {
  if (typeof value === 'string') return Array.from(value).length;
  if (isList(value)) return value.length;
  return isObject(value) ? Object.keys(value).length : undefined;
}
