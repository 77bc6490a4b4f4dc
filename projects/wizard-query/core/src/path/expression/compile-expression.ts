import {
  hasKey,
  isList,
  isMissing,
  isObject,
  setOwn,
  toList,
  type JsonObject,
} from '../../objects';
import { keyedPlace } from '../../place';
import { suggest } from '../../suggest';
import { toText } from '../../values/scalars';
import { Tally, noteLoneElement } from '../doubts';
import type { Evaluate } from '../scope';
import { compileCall, compileMethod, functionNames } from './compile-call';
import type { Context } from './context';
import { CONSTANTS } from './functions';
import { isTruthy, membersIn, readComputed } from './members';
import { compileBinary, compileUnary } from './operators';
import { memberChain, type Expression, type ExpressionOf } from './syntax';

// A list or object takes more memory than its items alone.
const CONTAINER_UNITS = 4;
const PROBED_ITEMS = 16;

/** With `use`, something else takes the value's place where it is missing. */
export function compileExpression(node: Expression, context: Context, use?: 'own'): Evaluate {
  const compile = (inner: Expression): Evaluate => compileExpression(inner, context);
  switch (node.type) {
    case 'literal':
      return () => node.value;
    case 'item':
      context.facts.usesItem = true;
      return (item) => item;
    case 'root':
      context.facts.usesRoot = true;
      return (_, scope) => scope.root;
    case 'parent':
      context.facts.needsPlaces = context.facts.looksAround = true;
      return (_, scope) => keyedPlace(scope.place)?.parent?.value;
    case 'variable':
      if (!context.facts.variables.has(node.name))
        context.facts.variables.set(node.name, node.offset);
      return (_, scope) => scope.bindings.get(node.name);
    case 'name':
      return compileName(node, context);
    case 'template': {
      const parts = compileItems(node.parts.map(compile));
      return (item, scope) => {
        const values = parts(item, scope);
        const { acceptsSlot } = scope.source;
        // The slots stand between the fixed texts.
        const verdicts =
          acceptsSlot && values.map((value, i) => i % 2 === 0 || acceptsSlot(node.parts[i], value));
        if (verdicts?.includes(false)) return undefined;
        return values.map((part) => toText(scope.textOf(part))).join('');
      };
    }
    case 'array':
      return compileItems(node.items.map(compile));
    case 'object':
      return compileObject(node.entries.map(([key, value]) => [compile(key), compile(value)]));
    case 'member':
      return compileMember(node, context, use);
    case 'call':
      return compileCall(node, context, compileExpression);
    case 'method':
      return compileMethod(node, context, compileExpression);
    case 'unary':
      return compileUnary(node, compile(node.operand));
    case 'binary': {
      const isChoice = node.operator === '??' || node.operator === '||';
      return compileBinary(
        node,
        compileExpression(node.left, context, isChoice ? 'own' : undefined),
        compileExpression(node.right, context, isChoice ? use : undefined),
      );
    }
    case 'conditional': {
      const [test, then, otherwise] = [node.test, node.then, node.otherwise].map(compile);
      return (item, scope) => (isTruthy(test(item, scope)) ? then : otherwise)(item, scope);
    }
    case 'arrow':
      return context.scanner.fail(
        'An arrow function can only be the callback of a method such as map().',
        node.offset,
      );
  }
}

function compileName({ name, offset }: ExpressionOf<'name'>, context: Context): Evaluate {
  const slot = context.locals.lastIndexOf(name);
  if (slot >= 0) return (_, scope) => scope.locals[slot];
  const constant = CONSTANTS.get(name);
  if (constant !== undefined) return () => constant;
  const functions = functionNames(context);
  if (functions.includes(name))
    context.scanner.fail(`"${name}" is a function. Call it: ${name}(@).`, offset);
  const nearest = suggest(name, [
    ...context.locals,
    ...functions,
    ...CONSTANTS.keys(),
    'distinct',
    'avg',
    'min',
    'max',
  ]);
  return context.scanner.fail(
    `Unknown name "${name}".${nearest} For a key write @.${name}, for text '${name}'.`,
    offset,
  );
}

function compileMember(node: ExpressionOf<'member'>, context: Context, use?: 'own'): Evaluate {
  const { base, keys } = memberChain(node);
  if (keys.length === 0) {
    const [target, key] = [node.target, node.key].map((part) => compileExpression(part, context));
    const tally = new Tally();
    return (item, scope) => {
      const [holder, index] = [target(item, scope), key(item, scope)];
      // A test that reads the keys of the list's items gives nothing on the row that holds them.
      const isTest = isMissing(index)
        ? toList(holder)
            .slice(0, PROBED_ITEMS)
            .some((inner) => typeof key(inner, scope) === 'boolean')
        : typeof index === 'boolean' && (isList(holder) || node.key.type !== 'member');
      if (isTest) refuseFilter(holder, context);
      if (typeof index === 'number' && !isObject(holder)) noteLoneElement(tally, holder, scope);
      return readComputed(holder, index);
    };
  }
  const read = membersIn(keys, use);
  if (base.type === 'item') {
    context.reads.push(keys);
    return read;
  }
  const start = compileExpression(base, context);
  const evaluate: Evaluate = (item, scope) => {
    const value = read(start(item, scope), scope);
    // A list that is read anew for each item makes the work quadratic.
    if (keys.length > 1) scope.spendOnScan(value);
    return value;
  };
  return base.type === 'root' ? (_, scope) => scope.constant(evaluate) : evaluate;
}

/** Inside an expression a bracket is an index. Only a map with the keys `true` and `false` has a use for a test there. */
function refuseFilter(holder: unknown, { scanner }: Context): void {
  if (isMissing(holder) || hasKey(holder, 'true') || hasKey(holder, 'false')) return;
  scanner.fail(
    'Inside an expression, a bracket takes an index or a key, not a test. To test the items of a list, write @.items.some(item => item.price > 5).',
    Math.max(0, scanner.text.search(/(?<=\[[^\]]*[\w)])\[/)),
  );
}

function compileItems(items: Evaluate[]): (...args: Parameters<Evaluate>) => unknown[] {
  return (item, scope) => {
    scope.spend(CONTAINER_UNITS + items.length);
    return items.map((evaluate) => {
      const value = evaluate(item, scope);
      scope.spendOn(value);
      return value;
    });
  };
}

function compileObject(entries: [key: Evaluate, value: Evaluate][]): Evaluate {
  return (item, scope) => {
    scope.spend(CONTAINER_UNITS + entries.length);
    const object: JsonObject = {};
    for (const entry of entries) {
      const key = toText(entry[0](item, scope));
      const value = entry[1](item, scope);
      scope.spendOn(value);
      if (key !== undefined && value !== undefined) setOwn(object, key, value);
    }
    return object;
  };
}
