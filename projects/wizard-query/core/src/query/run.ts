import { detectHost, type Host } from '../net/settings';
import { isList } from '../objects';
import type { Observer } from './documents/observer';
import { startEngine, type Engine } from './engine';
import { groupByUrl } from './plan/plan-list';
import type { Exact, Inferred, PlainQuery, ResultOf } from './spec/inference';
import type { GivenOptions, QueryResult } from './spec/query';
import type { AnyQuery } from './spec/rows-query';
import { startRows } from './start-rows';

/**
 * Fetches a document, selects from it, follows its links, and gives one result. The type of the
 * rows is inferred from `fields`; a type argument is that of the whole value.
 *
 * @example
 * const { value } = await run({
 *   in: 'https://example.com/catalog.xml',
 *   rows: 'shelf',
 *   fields: { shelf: 'name', titles: ['href -> book.title'] },
 * });
 */
export function run<T = unknown>(
  query: PlainQuery<T>,
  options?: GivenOptions,
): Promise<QueryResult<T>>;
export function run<const Q extends Inferred, Value extends ResultOf<Q>>(
  query: Exact<Q>,
  options?: GivenOptions,
): Promise<QueryResult<NoInfer<Value>>>;
export function run<T = unknown>(
  query: AnyQuery<T>,
  options?: GivenOptions,
): Promise<QueryResult<T>>;
export function run(query: AnyQuery, options: GivenOptions = {}): Promise<QueryResult> {
  return runOnHost(query, options, detectHost());
}

export async function runOnHost<T>(
  query: AnyQuery<T>,
  options: GivenOptions,
  host: Host,
  given: Observer = {},
  earlier?: Engine,
): Promise<QueryResult<T>> {
  const { documents = [] } = given;
  const observer = { ...given, documents };
  const engine = startEngine(query, options, host, observer, earlier);
  const outcome = await engine
    .perform(async () => {
      const { plans } = engine;
      const groups = isList(query) ? groupByUrl(plans) : undefined;
      const table = plans.at(0)?.table;
      if (table) return (await startRows(engine, table, observer)).all();
      const [{ answerPaths }, firsts] = await engine.begin(() => import('./path-answer'));
      return answerPaths(engine, firsts, observer, groups);
    })
    .catch((error: unknown) => {
      if (!engine.mayTryWhole) throw error;
    });
  if (!outcome) {
    documents.length = 0;
    return runOnHost(query, options, host, given, engine);
  }
  engine.stop();
  const { answer, value, ...rest } = outcome;
  observer.onAnswer?.(answer);
  return {
    value: value as T,
    errors: engine.errors,
    warnings: engine.warnings(),
    documents,
    ...rest,
  };
}
