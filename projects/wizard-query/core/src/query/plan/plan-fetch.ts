import { checkFields, invalidQuery } from '../../check-fields';
import { messageOf } from '../../error';
import { READING_RULES, type ParseOptions } from '../../formats/parse-options';
import type { Wanted } from '../../net/wanted';
import { isMissing, isObject, ownValue, type JsonObject } from '../../objects';
import { compileProgram } from '../../path/compile';
import type { PathFunctions } from '../../path/expression/context';
import { checkVariables, type Program } from '../../path/program';
import { suggest } from '../../suggest';
import { PAGING_RULES } from '../spec/field-rules';
import type { Spec } from '../spec/rows-query';

const MAX_DEPTH = 200;

export type Checked = Pick<Program, 'facts' | 'scanner'>;

/** What the planning of a query knows at one of its joins or hops. */
export interface Planning {
  readonly functions?: PathFunctions;
  /** These collect all that fetches, the warnings and the compiled paths of the whole run. */
  readonly fetches: Spec[];
  readonly warnings: Set<string>;
  readonly programs: Checked[];
  /** The top-level `in` and the paths that lead here, a line each. */
  readonly address: string;
  readonly depth: number;
  readonly vars: Readonly<Record<string, unknown>>;
  readonly saved: readonly string[];
  readonly skipsErrors: boolean;
}

/** `next`, checked and compiled. */
export interface PagingPlan {
  readonly links?: Program;
  readonly rel?: string;
  readonly parameter?: {
    readonly kind: 'page' | 'offset' | 'cursor';
    readonly name: string;
    readonly start?: number;
    readonly inBody: boolean;
    readonly drop?: readonly string[];
  };
  readonly cursor?: Program;
  readonly cursorHeader?: string;
  readonly while?: Program;
  readonly items?: Program;
}

/** How the documents of a query, a join, a hop or an arrow are fetched and read. */
export interface FetchPlan {
  readonly query: Spec;
  readonly parseOptions: ParseOptions;
  readonly post?: Wanted['post'];
  readonly paging?: PagingPlan;
  /** A path, or the name of a header. */
  readonly itemCount?: Program | string;
  readonly vars: Planning['vars'];
  readonly skipsErrors: boolean;
}

/** The planning inside a query, join or hop. */
export function inside(query: Spec, above: Planning): Planning {
  if (above.depth > MAX_DEPTH)
    throw invalidQuery('The joins or hops nest without end. To repeat a query, use "next".');
  return {
    ...above,
    depth: above.depth + 1,
    vars: query.vars ? { ...above.vars, ...query.vars } : above.vars,
    skipsErrors: query.onError ? query.onError === 'skip' : above.skipsErrors,
  };
}

export function withSaved(
  planning: Planning,
  programs: readonly (Checked | undefined)[],
): Planning {
  return {
    ...planning,
    saved: [
      ...planning.saved,
      ...programs.flatMap((program) => [...(program?.facts?.saves ?? [])]),
    ],
  };
}

export function compileIn(planning: Planning, path: string): Program {
  return compileProgram(path, { functions: planning.functions });
}

/** Checks the names that a path uses, and takes note of it. */
export function admit<T extends Checked>(planning: Planning, program: T): T {
  const known = [...Object.keys(planning.vars), ...withSaved(planning, [program]).saved];
  checkVariables(program, known);
  for (const name of program.facts?.searches ?? []) {
    if (!known.includes(name))
      planning.warnings.add(
        `is_in() looks in "${name}", which no path saves with as().${suggest(name, known)}`,
      );
  }
  planning.programs.push(program);
  return program;
}

export function planFetch(query: Spec, planning: Planning): FetchPlan {
  planning.fetches.push(query);
  const options = Object.keys(READING_RULES).map((name) => [name, ownValue(query, name)] as const);
  return {
    query,
    parseOptions: Object.fromEntries(options.filter(([, value]) => value)),
    post: postOf(query),
    paging: planPaging(query, planning),
    vars: planning.vars,
    skipsErrors: planning.skipsErrors,
  };
}

function postOf({ method, body }: Spec): Wanted['post'] {
  if (method !== 'POST') {
    if (body === undefined) return undefined;
    throw invalidQuery('"body" needs method: \'POST\'.');
  }
  if (typeof body !== 'object') return { body: body ?? '', type: 'text/plain' };
  try {
    if (!/Object|Array/.test(Object.prototype.toString.call(body)))
      throw new Error('it is no plain object');
    return { body: JSON.stringify(body), type: 'application/json' };
  } catch (cause) {
    throw invalidQuery(`"body" cannot be sent as JSON: ${messageOf(cause)}. Pass it as text.`);
  }
}

function planPaging({ next, body }: Spec, planning: Planning): PagingPlan | undefined {
  const compile = (path: unknown): Program | undefined =>
    typeof path === 'string' ? admit(planning, compileIn(planning, path)) : undefined;
  if (typeof next !== 'object') return next === undefined ? next : { links: compile(next) };
  const forms = Object.keys(PAGING_RULES);
  const kind = forms.find((form) => !isMissing(ownValue(next, form)));
  if (!kind)
    throw invalidQuery(
      `"next" needs one of: ${forms.join(', ')}.${suggest(Object.keys(next).at(0) ?? '', forms)}`,
    );
  // Other fields beside `rel` were never refused.
  const given =
    kind === 'rel' ? { rel: ownValue(next, kind), while: ownValue(next, 'while') } : next;
  const fields = checkFields(given as JsonObject, PAGING_RULES[kind], '"next"');
  const [name, inBody] = [fields[kind] as string, fields['in'] === 'body'];
  if (kind === 'cursor' && 'path' in fields === 'header' in fields)
    throw invalidQuery(
      'A "cursor" in "next" needs "path", the path to the cursor on each page, or else "header".',
    );
  if (inBody && !isObject(body))
    throw invalidQuery('in: \'body\' in "next" needs a "body" that is an object.');
  const { start, drop, header } = fields as { start?: number; drop?: string[]; header?: string };
  return {
    ...(kind === 'rel'
      ? { rel: name }
      : { parameter: { kind: kind as 'page', name, start, inBody, drop } }),
    cursor: compile(fields['path']),
    cursorHeader: header?.toLowerCase(),
    while: compile(fields['while']),
    items: compile(fields['items']),
  };
}
