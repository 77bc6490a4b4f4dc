import { messageOf } from '../../error';
import { isList, isMissing, toList } from '../../objects';
import { EqualityIndex } from '../../values/hash';
import { toText } from '../../values/scalars';
import type { Evaluate, Scope } from '../scope';
import type { Context } from './context';
import { numbersIn, sumOf } from './functions';
import { literalText, type ExpressionOf } from './syntax';

// The functions whose second argument is a path, as text.

function compilePathArgument(
  node: ExpressionOf<'call'>,
  path: Evaluate,
  context: Context,
): (item: unknown, scope: Scope) => Evaluate {
  const compilePath = (text: string): Evaluate => {
    try {
      return context.compileOperand(text, { ...context, reads: [] });
    } catch (error) {
      return context.scanner.fail(`Bad path in ${node.name}(): ${messageOf(error)}`, node.offset);
    }
  };
  let text = literalText(node.args[1]) ?? '';
  let read = compilePath(text);
  return (item, scope) => {
    const wanted = toText(path(item, scope)) ?? '';
    if (wanted !== text) [read, text] = [compilePath(wanted), wanted];
    return read;
  };
}

export function compileSum(
  node: ExpressionOf<'call'>,
  [value, path]: Evaluate[],
  context: Context,
): Evaluate {
  const readerFor = compilePathArgument(node, path, context);
  return (item, scope) => {
    const read = readerFor(item, scope);
    const target = value(item, scope);
    scope.spendOnScan(target);
    return sumOf(numbersIn(target).length > 0 ? target : read(target, scope), scope);
  };
}

export function compileLookup(
  node: ExpressionOf<'call'>,
  [list, path, value]: Evaluate[],
  context: Context,
): Evaluate {
  const readerFor = compilePathArgument(node, path, context);
  return (item, scope) => {
    const [among, read] = [list(item, scope), readerFor(item, scope)];
    const items = toList(among);
    const index = scope.bindings.derive(among, read, () => {
      scope.spendOnScan(among);
      return new EqualityIndex(items.map((each) => scope.textOf(read(each, scope), 'compared')));
    });
    const find = (wanted: unknown): unknown =>
      isMissing(wanted) ? undefined : items[index.find(wanted)[0]];
    const wanted = scope.textOf(value(item, scope), 'compared');
    return isList(wanted) ? wanted.map(find).filter((found) => found !== undefined) : find(wanted);
  };
}
