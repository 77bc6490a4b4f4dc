import { WizardQueryError, messageOf } from '../../error';
import { ownValue } from '../../objects';
import { suggest } from '../../suggest';
import { unwrapText } from '../../values/scalars';
import { Tally } from '../doubts';
import type { Evaluate } from '../scope';
import type { Context } from './context';
import { BUILTINS, type Builtin } from './functions';
import { CALLBACK_METHODS, METHOD_NAMES, callMethod, keepsCallbackResults } from './methods';
import { compileLookup, compileSum } from './path-arguments';
import { literalText, memberChain, type Expression, type ExpressionOf } from './syntax';

type Compile = (expression: Expression, context: Context) => Evaluate;

const INSTEAD_OF_MUTATING = new Map([
  ['sort', 'toSorted'],
  ['reverse', 'toReversed'],
  ['splice', 'toSpliced'],
  ['push', 'concat'],
]);

export function functionNames(context: Pick<Context, 'functions'>): string[] {
  return [...Object.keys(context.functions), ...BUILTINS.keys()];
}

export function compileCall(
  node: ExpressionOf<'call'>,
  context: Context,
  compile: Compile,
): Evaluate {
  const { name, offset } = node;
  const callee =
    findFunction(name, context) ??
    context.scanner.fail(
      `Unknown function "${name}".${suggest(name, functionNames(context))}`,
      offset,
    );
  const [least, most] = callee.arity;
  if (node.args.length < least || node.args.length > most) {
    context.scanner.fail(
      `${name}() takes ${least === most ? least : `${least} or ${most}`} argument(s).`,
      offset,
    );
  }
  const isBuiltin = callee === BUILTINS.get(name);
  const args = node.args.map((arg) =>
    !isBuiltin && arg.type === 'arrow'
      ? compileArrow(arg, context, compile)
      : compile(arg, context),
  );
  const tally = new Tally();
  const call: Evaluate = (item, scope) => {
    const values = args.map((arg) => arg(item, scope));
    if (name.startsWith('Math.') || name === 'sum') scope.spendOnScan(values[0]);
    return callee.call(values, scope, tally);
  };
  if (!isBuiltin) {
    context.facts.callsApp = true;
    return call;
  }
  noteSavedList(node, context);
  if (name === 'lookup') return compileLookup(node, args, context);
  if (name === 'html') context.facts.needsOrder = true;
  if (name === 'url') context.facts.needsPlaces = true;
  const evaluate = name === 'sum' && args.length === 2 ? compileSum(node, args, context) : call;
  return dependsOnRootAlone(node) ? (_, scope) => scope.constant(evaluate) : evaluate;
}

/** A call such as `Math.max($.book.year)`, which is the same for every item. */
function dependsOnRootAlone({ name, args }: ExpressionOf<'call'>): boolean {
  const bases = args.map((arg) => memberChain(arg).base.type);
  return (
    name !== 'as' &&
    name !== 'is_in' &&
    name !== 'url' &&
    bases.includes('root') &&
    bases.every((type) => type === 'root' || type === 'literal')
  );
}

function findFunction(name: string, context: Context): Builtin | undefined {
  const custom = ownValue(context.functions, name) as ((...args: unknown[]) => unknown) | undefined;
  if (!custom) return BUILTINS.get(name);
  return {
    arity: [0, Infinity],
    call(args) {
      try {
        return custom(...args.map(unwrapText));
      } catch (cause) {
        if (cause instanceof WizardQueryError) throw cause;
        throw new WizardQueryError('handler', `The function ${name}() threw: ${messageOf(cause)}`, {
          cause,
        });
      }
    },
  };
}

function noteSavedList(
  { name, args, offset }: ExpressionOf<'call'>,
  { facts, scanner }: Context,
): void {
  const list = literalText(args.at(-1));
  if (name === 'as')
    facts.saves.add(list ?? scanner.fail("as() needs a name in quotes: as(@, 'authors').", offset));
  if (name === 'is_in' && list !== undefined) facts.searches.add(list);
}

export function compileMethod(
  node: ExpressionOf<'method'>,
  context: Context,
  compile: Compile,
): Evaluate {
  const { name, offset } = node;
  const target = compile(node.target, context);
  if (!METHOD_NAMES.has(name)) {
    const instead = INSTEAD_OF_MUTATING.get(name);
    const hint = instead
      ? ` A path never changes its data: use ${instead}().`
      : suggest(name, METHOD_NAMES);
    context.scanner.fail(`Unknown method "${name}".${hint}`, offset);
  }
  const args = node.args.map((arg, position) => {
    const needsCallback = position === 0 && CALLBACK_METHODS.has(name);
    const takesCallback = needsCallback || (position === 1 && name.startsWith('replace'));
    const arrow = takesCallback ? asArrow(arg, context) : undefined;
    if (arrow)
      return compileArrow(arrow, context, compile, keepsCallbackResults(name) || !needsCallback);
    if (needsCallback)
      context.scanner.fail(`${name}() takes an arrow function, such as x => x > 1.`, offset);
    return compile(arg, context);
  });
  return (item, scope) =>
    callMethod(
      name,
      target(item, scope),
      args.map((arg) => arg(item, scope)),
      scope,
    );
}

/** An arrow function as it is, and a function's name, as in `map(Number)`, as one that calls it. */
function asArrow(arg: Expression, context: Context): ExpressionOf<'arrow'> | undefined {
  if (arg.type === 'arrow') return arg;
  if (arg.type !== 'name' || context.locals.includes(arg.name)) return undefined;
  const body: Expression = { ...arg, type: 'call', args: [{ ...arg, name: '' }] };
  return { type: 'arrow', parameters: [''], body, offset: arg.offset };
}

function compileArrow(
  node: ExpressionOf<'arrow'>,
  context: Context,
  compile: Compile,
  resultIsKept = false,
): Evaluate {
  const firstSlot = context.locals.length;
  const count = node.parameters.length;
  const body = compile(node.body, { ...context, locals: [...context.locals, ...node.parameters] });
  return (item, scope) =>
    (...values: unknown[]): unknown => {
      scope.spend(1);
      for (let i = 0; i < count; i++) scope.locals[firstSlot + i] = values[i];
      const result = body(item, scope);
      if (resultIsKept) scope.spendOn(result);
      return result;
    };
}
