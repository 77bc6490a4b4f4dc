import { checkOptions, invalidQuery } from '../check-fields';
import { isParsedDocument, markupOf } from '../document';
import { WizardQueryError } from '../error';
import { locate, type Location } from '../place';
import { Bindings } from './bindings';
import type { PathFunctions } from './expression/context';
import { compileJsonPath } from './jsonpath/compile-jsonpath';
import { compilePointer } from './pointer/pointer';
import { checkVariables, guarded, select, type Program } from './program';
import { Scanner } from './scanner';
import type { Source } from './scope';
import { Selection } from './selection';
import { compileWizardPath } from './wizard/compile-wizard-path';

/**
 * Options of {@link query}, {@link find} and {@link compile}.
 *
 * @example
 * query(data, 'book[@.author == $who]', { vars: { who: 'Jane Austen' }, limit: 10 });
 */
export interface PathOptions {
  /** Values for `$name`. This is how user input enters a path. */
  vars?: Readonly<Record<string, unknown>>;
  /** More functions for expressions to call. */
  functions?: PathFunctions;
  /** Keep only the first so many matches. */
  limit?: number;
  /** The path's syntax. Default: told by its first characters. */
  syntax?: 'wizard' | 'jsonpath' | 'pointer';
}

/**
 * A value that {@link find} selected.
 *
 * @example
 * const [{ value, location }] = find({ a: [7] }, 'a[0]'); // 7, ['a', 0]
 */
export interface Match {
  value: unknown;
  /** Absent for a computed value. */
  location?: Location;
}

/**
 * A path that is checked and ready to run many times.
 *
 * @example
 * const after: CompiledPath = compile('book[@.year > $year].title');
 * after.query(data, { vars: { year: 2000 } });
 */
export interface CompiledPath {
  query(data: unknown, options?: Pick<PathOptions, 'vars' | 'limit'>): unknown;
  find(data: unknown, options?: Pick<PathOptions, 'vars' | 'limit'>): Match[];
  toString(): string;
}

export function syntaxOf(path: string): NonNullable<PathOptions['syntax']> {
  if (/^\$\s*(?:$|[.[])/.test(path)) return 'jsonpath';
  return path.startsWith('/') ? 'pointer' : 'wizard';
}

export function scannerFor(path: unknown): Scanner {
  if (typeof path === 'string') return new Scanner(path);
  throw new WizardQueryError(
    'invalid-query',
    `A path must be text, not ${typeof path}. Use '' for the whole document.`,
  );
}

export function checkLimit(limit: number | null = Infinity): void {
  if (limit === null || !(limit >= 0))
    throw invalidQuery('The limit option must be a number from 0 up. For none, leave it out.');
}

export function compileProgram(path: string, options: PathOptions = {}): Program {
  checkOptions(options, 'a path');
  const scanner = scannerFor(path);
  const syntax: string = options.syntax ?? syntaxOf(path);
  return guarded(path, () => {
    if (syntax === 'wizard') return compileWizardPath(scanner, options.functions);
    if (syntax === 'jsonpath') return compileJsonPath(scanner);
    if (syntax === 'pointer') return compilePointer(scanner);
    throw new WizardQueryError(
      'invalid-query',
      `Unknown syntax "${syntax}". Use wizard, jsonpath or pointer.`,
    );
  });
}

/**
 * Checks a path once, to run it many times. Throws a `syntax` error for a bad one.
 *
 * @example
 * const titles = compile('book.title');
 * shelves.map((shelf) => titles.query(shelf));
 */
export function compile(path: string, options: PathOptions = {}): CompiledPath {
  const program = compileProgram(path, options);

  function run(data: unknown, tracked: boolean, given: PathOptions = {}): Selection {
    checkOptions(given, 'a path');
    const vars = given.vars ? { ...options.vars, ...given.vars } : (options.vars ?? {});
    checkVariables(program, Object.keys(vars));
    const source = toSource(data, tracked);
    return firstMatches(select(program, source, new Bindings(vars)), given.limit ?? options.limit);
  }

  return {
    query: (data, given) => run(data, false, given).result(),
    find(data, given) {
      const selection = run(data, true, given);
      return (selection.shape === 'one' ? selection : selection.items()).places.map((place) => {
        const { location, exact } = locate(place);
        return exact ? { value: place.value, location } : { value: place.value };
      });
    },
    toString: () => path,
  };
}

export function toSource(data: unknown, tracked = false): Source {
  if (!isParsedDocument(data)) return { value: data, place: tracked ? { value: data } : undefined };
  const { data: value, rootName, url } = data;
  const home = { value, url, markup: markupOf(data) };
  return { value, rootName, home, markup: home.markup, place: tracked ? home : undefined };
}

function firstMatches(selection: Selection, limit = Infinity): Selection {
  checkLimit(limit);
  if (limit === Infinity) return selection;
  const { shape, values, places } = selection.shape === 'one' ? selection : selection.items();
  return new Selection(shape, values.slice(0, limit), places.slice(0, limit));
}

/**
 * Selects from a JSON value or a {@link ParsedDocument}, and never changes it.
 *
 * @example
 * query({ book: [{ year: 1998 }, { year: 2011 }] }, 'book[@.year > 2000].year'); // [2011]
 */
export function query(data: unknown, path: string, options?: PathOptions): unknown {
  return compile(path, options).query(data);
}

/**
 * Like {@link query}, but gives each selected value with its location.
 *
 * @example
 * find({ tags: ['a'] }, 'tags[*]'); // [{ value: 'a', location: ['tags', 0] }]
 */
export function find(data: unknown, path: string, options?: PathOptions): Match[] {
  return compile(path, options).find(data);
}
