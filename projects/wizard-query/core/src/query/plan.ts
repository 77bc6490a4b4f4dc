import { checkFields, invalidQuery } from '../check-fields';
import { READING_RULES, type ParseOptions } from '../formats/parse';
import { isList, ownValue } from '../objects';
import { compileProgram } from '../path/compile';
import type { PathFunctions } from '../path/expression/context';
import { checkVariables, type Program } from '../path/program';
import { suggest } from '../suggest';
import { JOIN_RULES, QUERY_RULES } from './field-rules';
import type { Join, Query } from './query';

const MAX_JOIN_DEPTH = 200;

/** One path of a query, and the join that continues it. */
export interface Output {
  /** Its key in the result, when that is an object. */
  key: string;
  readonly isNamed: boolean;
  readonly program: Program;
  join?: Plan;
}

/** A query or join that is checked, with all its paths compiled. */
export interface Plan {
  readonly query: Join;
  /** The top-level `in` and the paths that lead here, a line each. */
  readonly address: string;
  readonly outputs: readonly Output[];
  /** The result is an object with a key for each output. */
  readonly isKeyed: boolean;
  readonly next?: Program;
  readonly link?: Program;
  readonly parseOptions: ParseOptions;
  readonly vars: Readonly<Record<string, unknown>>;
  readonly skipsErrors: boolean;
}

interface Inherited {
  readonly functions?: PathFunctions;
  readonly warnings: Set<string>;
  /** Collects every compiled path. */
  readonly programs: Program[];
  readonly address: string;
  readonly depth: number;
  readonly vars: Plan['vars'];
  readonly saved: readonly string[];
  readonly skipsErrors: boolean;
}

export function planQuery(
  given: Query,
  functions: PathFunctions | undefined,
  warnings: Set<string>,
  programs: Program[],
): Plan {
  const query = checkFields(given, QUERY_RULES, 'query');
  if (!query.in) throw invalidQuery('A query needs "in", the URL to read.');
  return plan(query, {
    functions,
    warnings,
    programs,
    address: query.in,
    depth: 0,
    vars: {},
    saved: [],
    skipsErrors: false,
  });
}

function plan(query: Join, inherited: Inherited): Plan {
  if (inherited.depth > MAX_JOIN_DEPTH)
    throw invalidQuery('The joins nest without end. To repeat a query, use "next".');
  if (query.into !== undefined && query.link === undefined) {
    throw invalidQuery('"into" needs "link", the path from each record to its link.');
  }
  const compile = (path: string): Program =>
    compileProgram(path, { functions: inherited.functions });
  const outputs = outputsOf(query.path ?? '', compile);
  const next = typeof query.next === 'string' ? compile(query.next) : undefined;
  const link = query.link === undefined ? undefined : compile(query.link);

  const programs = [...outputs.map(({ program }) => program), next, link].filter(
    (program) => program !== undefined,
  );
  inherited.programs.push(...programs);
  const vars = { ...inherited.vars, ...query.vars };
  const saved = [...inherited.saved, ...programs.flatMap(({ facts }) => [...(facts?.saves ?? [])])];
  for (const program of programs)
    checkNames(program, [...Object.keys(vars), ...saved], inherited.warnings);

  const skipsErrors = query.onError ? query.onError === 'skip' : inherited.skipsErrors;
  attachJoins(query, outputs, {
    ...inherited,
    depth: inherited.depth + 1,
    vars,
    saved,
    skipsErrors,
  });

  const parseOptions = Object.fromEntries(
    Object.keys(READING_RULES)
      .map((name) => [name, ownValue(query, name)] as const)
      .filter(([, value]) => value),
  );
  return {
    query,
    address: inherited.address,
    outputs,
    isKeyed: typeof query.path === 'object',
    next,
    link,
    parseOptions,
    vars,
    skipsErrors,
  };
}

function checkNames(program: Program, known: string[], warnings: Set<string>): void {
  checkVariables(program, known);
  for (const name of program.facts?.searches ?? []) {
    if (!known.includes(name))
      warnings.add(
        `is_in() looks in "${name}", which no path saves with as().${suggest(name, known)}`,
      );
  }
}

function outputsOf(path: NonNullable<Query['path']>, compile: (path: string) => Program): Output[] {
  if (typeof path === 'object' && !isList(path)) {
    return Object.entries(path).map(([key, text]) => ({
      key,
      isNamed: true,
      program: compile(text),
    }));
  }
  const texts = new Set(typeof path === 'string' ? [path] : (path as string[]));
  const outputs = Array.from(texts, (key) => ({ key, isNamed: false, program: compile(key) }));
  assignKeys(outputs);
  return outputs;
}

/** Keys each path by its text without brackets, unless that is empty or not its own. */
export function assignKeys(outputs: readonly Output[]): void {
  const claims = new Map<string, Set<string>>();
  for (const { key, isNamed, program } of outputs) {
    const wanted = isNamed ? key : program.bareText;
    claims.set(wanted, (claims.get(wanted) ?? new Set<string>()).add(program.scanner.text));
  }
  for (const output of outputs) {
    const { bareText, scanner } = output.program;
    if (!output.isNamed)
      output.key = bareText !== '' && claims.get(bareText)?.size === 1 ? bareText : scanner.text;
  }
}

function attachJoins(query: Join, outputs: Output[], inherited: Inherited): void {
  const joins = new Map(Object.entries(query.join ?? {}).filter(([, join]) => join !== undefined));
  const unused = new Set(joins.keys());
  const namesOf = ({ key, program }: Output): string[] => [
    key,
    program.scanner.text,
    program.bareText,
  ];
  const ownKeys = new Set(outputs.flatMap(({ key, isNamed }) => (isNamed ? [key] : [])));
  for (const output of outputs) {
    // Another path's name wins over this path's text.
    const name = namesOf(output).find(
      (text) => joins.has(text) && (text === output.key || !ownKeys.has(text)),
    );
    const join = name === undefined ? undefined : joins.get(name);
    if (name === undefined || join === undefined) continue;
    unused.delete(name);
    const address = `${inherited.address}\n${output.program.scanner.text}`;
    output.join = plan(checkFields(join, JOIN_RULES, `join "${name}"`), { ...inherited, address });
  }
  for (const name of unused) {
    const keys = outputs.map(({ key }) => `"${key}"`).join(', ');
    const hint = suggest(
      name,
      outputs.flatMap(namesOf).filter((text) => text !== name),
    );
    throw invalidQuery(
      `The join "${name}" continues no path of its query.${hint} Give each of these at most one join: ${keys}.`,
    );
  }
}
