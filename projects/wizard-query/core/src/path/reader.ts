import { isParsedDocument } from '../document';
import type { JsonObject } from '../objects';
import { COMPARISONS, type ComparisonOperator } from '../values/compare';
import { Bindings } from './bindings';
import { compile, scannerFor, syntaxOf, toSource } from './compile';
import { itemMembers } from './expression/members';
import { compareWithLiteral } from './literal-comparison';
import { checkVariables, guarded } from './program';
import { Scope } from './scope';
import { compileOperand, createContext, namesRoot } from './wizard/compile-wizard-path';
import { parseWizardPath } from './wizard/parse-wizard-path';
import type { WizardStep } from './wizard/syntax';

/** Reads a path from an item or a document. `root` is what `$` means in it. */
export type Reader = (
  item: unknown,
  around?: { root?: unknown; vars?: Readonly<JsonObject> },
) => unknown;

function stepsOf(path: string): WizardStep[] {
  return path === '@' ? [] : parseWizardPath(scannerFor(path));
}

function onlyKeys(steps: WizardStep[]): string[] | undefined {
  const keys = steps.flatMap((step) => (step.type === 'key' ? [step.name] : []));
  return keys.length === steps.length ? keys : undefined;
}

/**
 * A path as `order-by:` reads it from each item: no key is a phrase, so what is missing stays
 * missing. `''` and `@` are the item itself.
 */
export function compileReader(path: string): Reader {
  const scanner = scannerFor(path);
  if (syntaxOf(path) !== 'wizard') {
    const compiled = compile(path);
    return (item) => compiled.query(item);
  }
  const steps = stepsOf(path);
  const context = createContext(scanner);
  const [whole, afterRoot] = [steps, steps.slice(1)].map((part) => compileOperand(part, context));
  const read: Reader = (item, { root = item, vars = {} } = {}) => {
    checkVariables({ scanner, facts: context.facts }, Object.keys(vars));
    const start = toSource(item);
    const evaluate = namesRoot(steps.at(0), start) ? afterRoot : whole;
    return guarded(path, () =>
      evaluate(start.value, new Scope(toSource(root), new Bindings(vars))),
    );
  };
  const keys = onlyKeys(steps);
  if (!keys) return read;
  const readKeys = itemMembers(keys);
  return (item) => (isParsedDocument(item) ? read(item) : readKeys(item));
}

/** The test `path operator value` on an item, as fast as it is inside a filter. */
export function compileComparison(
  path: string,
  operator: ComparisonOperator,
  value: unknown,
): (item: unknown) => boolean {
  const reader = compileReader(path);
  const read = (item: unknown): unknown => reader(item);
  const compare = COMPARISONS[operator];
  const keys = syntaxOf(path) === 'wizard' ? onlyKeys(stepsOf(path)) : undefined;
  const specialised = compareWithLiteral(
    operator,
    compare,
    { read, key: keys?.length === 1 ? keys[0] : undefined },
    value,
  );
  // It hands its scope to `read` alone, which needs none.
  return (
    (specialised as ((item: unknown) => boolean) | undefined) ??
    ((item) => compare(read(item), value))
  );
}
