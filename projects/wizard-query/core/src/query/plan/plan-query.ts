import { checkFields, invalidQuery } from '../../check-fields';
import { isList } from '../../objects';
import type { Program } from '../../path/program';
import { suggest } from '../../suggest';
import { JOIN_RULES, QUERY_RULES } from '../spec/field-rules';
import {
  admit,
  compileIn,
  inside,
  planFetch,
  withSaved,
  type Planning,
  type FetchPlan,
} from './plan-fetch';
import type { Spec } from '../spec/rows-query';
import { planTable } from './plan-table';
import type { TablePlan } from './table';

/** One path of a query, and the join that continues it. */
export interface Output {
  /** Its key in the result, when that is an object. */
  key: string;
  readonly isNamed: boolean;
  readonly program: Program;
  join?: Plan;
}

/** A query or join that is checked, with all its paths compiled. */
export interface Plan extends FetchPlan {
  readonly address: string;
  readonly outputs: readonly Output[];
  /** The result is an object with a key for each output. */
  readonly isKeyed: boolean;
  readonly link?: Program;
  /** In place of outputs, for a query with `rows` or `fields`. */
  readonly table?: TablePlan;
  readonly finish?: Program;
}

export function planQuery(
  given: unknown,
  run: Pick<Planning, 'functions' | 'warnings' | 'programs' | 'fetches'>,
): Plan {
  const query = checkFields(given as Spec, QUERY_RULES, 'query');
  if (!query.in && query.data === undefined)
    throw invalidQuery('A query needs "in", the URL to read, or "data".');
  const top = {
    ...run,
    address: query.in ?? '',
    depth: 0,
    vars: {},
    saved: [],
    skipsErrors: false,
  };
  const planning = inside(query, top);
  const table = planTable(query, planning, 'query');
  if (table && (query.path ?? query.join ?? query.handler) !== undefined)
    throw invalidQuery('"rows" and "fields" do not mix with "path", "join" or "handler".');
  const planned = table
    ? { ...planFetch(query, planning), address: top.address, outputs: [], isKeyed: false, table }
    : plan(query, top);
  if (query.data !== undefined && (planned.post ?? query.params ?? planned.paging?.parameter))
    throw invalidQuery(
      'Nothing is fetched for "data", so it takes no "params", "method" or paging by a parameter.',
    );
  const { finish, itemCount } = query;
  const compile = (path?: string): Program | undefined =>
    path === undefined ? path : admit(planning, compileIn(planning, path));
  return {
    ...planned,
    finish: compile(finish),
    itemCount: typeof itemCount === 'object' ? itemCount.header.toLowerCase() : compile(itemCount),
  };
}

function plan(query: Spec, above: Planning): Plan {
  if (query.into !== undefined && query.link === undefined) {
    throw invalidQuery('"into" needs "link", the path from each record to its link.');
  }
  const compile = (path: string): Program => compileIn(above, path);
  const outputs = outputsOf(query.path ?? '', compile);
  const link = query.link === undefined ? undefined : compile(query.link);
  const programs = [...outputs.map(({ program }) => program), ...(link ? [link] : [])];
  const next = typeof query.next === 'string' ? compile(query.next) : undefined;
  const planning = withSaved(inside(query, above), [...programs, next]);
  for (const program of programs) admit(planning, program);
  attachJoins(query, outputs, planning);
  return {
    ...planFetch(query, planning),
    address: above.address,
    outputs,
    isKeyed: typeof query.path === 'object',
    link,
  };
}

function outputsOf(path: NonNullable<Spec['path']>, compile: (path: string) => Program): Output[] {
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

function attachJoins(query: Spec, outputs: Output[], inherited: Planning): void {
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
    const checked = checkFields(join, JOIN_RULES, `join "${name}"`);
    if ((checked.in ?? checked.link) === undefined && (checked.params ?? checked.method))
      throw invalidQuery(
        `"params" and "method" in the join "${name}" need "in". Write in: '' for each link as it is.`,
      );
    output.join = plan(checked, { ...inherited, address });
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
