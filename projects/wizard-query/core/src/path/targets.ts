import { checkOptions } from '../check-fields';
import { WizardQueryError } from '../error';
import { isList, ownValue } from '../objects';
import { locate, type Location } from '../place';
import { Bindings } from './bindings';
import {
  checkLimit,
  compileProgram,
  scannerFor,
  syntaxOf,
  toSource,
  type PathOptions,
} from './compile';
import { parseJsonPath, singularKeys } from './jsonpath/parse-jsonpath';
import { parsePointer } from './pointer/pointer';
import { checkVariables, select } from './program';
import { parseWizardPath } from './wizard/parse-wizard-path';
import type { WizardStep } from './wizard/syntax';

/**
 * Compiles a path into a finder of the nodes that an edit changes. They are those of `find`,
 * except that a list which a key reaches is one node, as it is under a single parent.
 */
export function compileTargets(path: string, options: PathOptions): (data: unknown) => Location[] {
  const program = compileProgram(path, options);
  checkLimit(options.limit);
  checkVariables(program, Object.keys(options.vars ?? {}));
  return (data) => {
    const { places } = select(
      program,
      { ...toSource(data, true), keepsLists: true },
      new Bindings(options.vars),
    );
    return places
      .flatMap((place) => (isList(place.parts) ? place.parts : [place]))
      .map((place) => {
        const { location, exact } = locate(place);
        if (exact) return location;
        throw new WizardQueryError(
          'invalid-query',
          `The path "${path}" computes a value, and only a node of the data can be changed.`,
          { path },
        );
      });
  };
}

/** A step that names one child, and so can create it. `either` is digits that may be a key or an index. */
export interface KeyOrIndex {
  readonly key: string | number;
  readonly either?: boolean;
}

/** Splits a path into the keys and indexes at its end, and the path before them. */
export function splitAtKeys(
  path: string,
  options: PathOptions,
): { head: string; tail: KeyOrIndex[]; isWizard: boolean } {
  checkOptions(options, 'a path');
  checkLimit(options.limit);
  const scanner = scannerFor(path);
  const syntax = options.syntax ?? syntaxOf(path);
  if (syntax === 'pointer')
    return {
      head: '',
      tail: parsePointer(scanner).map((key) => ({ key, either: true })),
      isWizard: false,
    };
  if (syntax === 'jsonpath') {
    const segments = parseJsonPath(scanner);
    let start = segments.length;
    while (start > 0 && singularKeys([segments[start - 1]])) start--;
    const tail = (singularKeys(segments.slice(start)) ?? []).map((key) => ({ key }));
    return {
      head: `$${segments
        .slice(0, start)
        .map(({ text }) => text)
        .join('')}`,
      tail,
      isWizard: false,
    };
  }
  const steps = parseWizardPath(scanner);
  const keys = steps.map((step) => keyOf(step, options));
  let start = keys.lastIndexOf(undefined) + 1;
  // An index after a filter or a sort picks among their results, not within each.
  while (start > 0 && steps[start - 1].type !== 'each' && typeof keys.at(start)?.key === 'number')
    start++;
  return {
    head: start > 0 ? path.slice(0, steps[start - 1].end) : '',
    tail: keys.slice(start) as KeyOrIndex[],
    isWizard: true,
  };
}

function keyOf(step: WizardStep, { vars }: PathOptions): KeyOrIndex | undefined {
  if (step.type === 'key') return { key: step.name };
  if (step.type === 'index') return { key: step.index, either: step.dotted };
  const value =
    step.type === 'variable' && 'name' in step.variable
      ? ownValue(vars, step.variable.name)
      : undefined;
  return typeof value === 'string' || Number.isInteger(value)
    ? { key: value as string | number, either: typeof value === 'string' }
    : undefined;
}
