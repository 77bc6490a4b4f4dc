import { selectorSyntax } from '../document';
import { WizardQueryError, isOverflow, messageOf, withDetails } from '../error';
import { suggest } from '../suggest';
import type { Bindings } from './bindings';
import type { Scanner } from './scanner';
import { Scope, type Evaluate, type Source } from './scope';
import { Selection, type Step } from './selection';

/** A compiled step, with what is needed to explain why it found nothing. */
export interface Stage {
  readonly run: Step;
  /** Gives all, where `run` may stop at the one that the next step picks. */
  readonly runAll?: Step;
  /** It only keeps or drops its item. */
  readonly isCondition?: boolean;
  readonly text: string;
  /** The chains of keys that it reads from each item. */
  readonly reads?: readonly (readonly string[])[];
  readonly anyDepth?: boolean;
  /** In a wizard path, the kind of step. */
  readonly type?: string;
  /** For `[limit: n]` and `[first]`: how many items it takes. */
  readonly takes?: Evaluate;
  /** It works on everything selected so far, as one list. */
  readonly whole?: boolean;
}

/** A path of any syntax, compiled. */
export interface Program {
  readonly scanner: Scanner;
  readonly stages: readonly Stage[];
  /** The same steps, fused where that is faster. */
  readonly fused?: (skipFirst: boolean) => readonly Step[];
  /** It has only keys and indexes, so finding nothing gives `undefined` instead of `[]`. */
  readonly plain: boolean;
  /** Its keys, when it has nothing else. */
  readonly keys?: readonly string[];
  /** The text without its brackets. */
  readonly bareText: string;
  /** Whether the first step just names the root element of this source. */
  readonly namesRoot?: (source: Source) => boolean;
  readonly facts?: Facts;
}

/** What the expressions in a path need and do, gathered while they compile. */
export interface Facts {
  needsPlaces: boolean;
  /** It reads `@` other than by fixed keys. */
  usesItem?: boolean;
  /** It needs places in markup, where they tell the order. */
  needsOrder?: boolean;
  /** Each CSS selector, with its offset. */
  readonly selectors: Map<string, number>;
  usesRoot?: boolean;
  /** It reads what stands around its item, or counts that. */
  looksAround?: boolean;
  /** It hands values to a function of the app's. */
  callsApp?: boolean;
  /** Each `$name`, with its offset. */
  readonly variables: Map<string, number>;
  /** The lists that `as` adds to. */
  readonly saves: Set<string>;
  /** The lists that `is_in` looks in. */
  readonly searches: Set<string>;
}

export function checkVariables(
  { facts, scanner }: Pick<Program, 'facts' | 'scanner'>,
  known: readonly string[],
): void {
  for (const [name, offset] of facts?.variables ?? []) {
    if (known.includes(name) || facts?.saves.has(name)) continue;
    scanner.fail(
      `Unknown variable "$${name}". Pass it in vars, or save it with as().${suggest(name, known)}`,
      offset,
    );
  }
}

/** Runs a program on one tree. */
export function select(program: Program, source: Source, bindings: Bindings): Selection {
  return guarded(program.scanner.text, () => {
    const scope = scopeFor(program, source, bindings);
    const steps =
      program.fused?.(program.namesRoot?.(source) ?? false) ?? program.stages.map(({ run }) => run);
    return finish(
      program,
      runSteps(steps, Selection.of(source.value, scope.source.place), scope),
      scope,
    );
  });
}

export function runSteps(steps: readonly Step[], start: Selection, scope: Scope): Selection {
  return steps.reduce((selection, step) => step(selection, scope), start);
}

export function scopeFor(program: Program, source: Source, bindings: Bindings): Scope {
  const { facts } = program;
  const { markup } = source;
  const needsPlaces =
    Boolean(facts?.needsPlaces) || (markup && facts && (facts.needsOrder ?? markup.needsPlaces));
  return new Scope(needsPlaces ? withPlace(source) : source, bindings);
}

export function withPlace(source: Source): Source {
  return source.place ? source : { ...source, place: source.home ?? { value: source.value } };
}

export function checkSelectors({ facts, scanner }: Pick<Program, 'facts' | 'scanner'>): void {
  for (const [selector, offset] of facts?.selectors ?? []) {
    try {
      selectorSyntax.check?.(selector);
    } catch (error) {
      scanner.fail(`Bad CSS selector: ${messageOf(error)}.`, offset);
    }
  }
}

export function finish(program: Program, selection: Selection, scope: Scope): Selection {
  const foundNothing = selection.values.length === 0 && !program.plain;
  return foundNothing ? selection.asList(scope.source.place) : selection;
}

/** Gives the errors of some work on a path that path, and turns an overflow into a `limit` error. */
export function guarded<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    if (cause instanceof WizardQueryError) throw withDetails(cause, { path });
    if (!isOverflow(cause)) throw cause;
    const message = 'The path or its data is too deep or too large, or the data contains itself.';
    throw new WizardQueryError('limit', message, { path, cause });
  }
}
