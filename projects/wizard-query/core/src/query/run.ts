import { WizardQueryError } from '../error';
import { awaitedLater } from '../net/scheduler';
import { detectHost, type Host } from '../net/settings';
import { isList } from '../objects';
import type { Place } from '../place';
import { sourceOf } from './documents/result-parts';
import { startEngine, type Engine } from './engine';
import type { Exact, Inferred, PlainQuery, ResultOf } from './spec/inference';
import type { Observer } from './documents/observer';
import { firstVisit, type Visit } from './documents/page';
import type { Plan } from './plan/plan-query';
import type { QueryResult, GivenOptions } from './spec/query';
import { answerList, groupByUrl } from './joins/query-list';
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
  const { plans, navigator } = engine;
  // The code that answers loads while the first document is on its way.
  const answerPaths = async (plan: Plan, visit: Visit): Promise<Place | WizardQueryError> => {
    const [page, { Evaluator }] = await Promise.all([
      navigator.start(plan, visit),
      import('./joins/evaluator'),
      plan.paging && import('./joins/paged-paths'),
    ]);
    return new Evaluator(navigator, observer, plan.finish !== undefined).answer(plan, page, visit);
  };
  const answer = async (plan: Plan, visit: Visit): Promise<Place | WizardQueryError> => {
    const { table, finish } = plan;
    if (finish) void awaitedLater(import('./finish'));
    const whole = await (table
      ? (await startRows(engine, table, observer)).all()
      : answerPaths(plan, visit));
    if (!finish || whole instanceof WizardQueryError) return whole;
    return (await import('./finish')).finished(whole, finish, plan, visit, navigator);
  };
  const result = await engine
    .perform(async () => {
      const whole = await (isList(query)
        ? answerList(groupByUrl(plans), navigator, answer)
        : answer(plans[0], firstVisit(plans[0])));
      if (whole instanceof WizardQueryError) throw whole;
      return whole;
    })
    .catch((error: unknown) => {
      if (!engine.mayTryWhole) throw error;
    });
  if (!result) {
    documents.length = 0;
    return runOnHost(query, options, host, given, engine);
  }
  engine.stop();
  observer.onAnswer?.(result);
  return {
    value: navigator.own(result.value) as T,
    errors: engine.errors,
    warnings: engine.warnings(),
    documents,
    ...(navigator.itemCount !== undefined && { itemCount: navigator.itemCount }),
    sourceOf: tracer(navigator.settings.trace ? result : undefined),
  };
}

/** Made out here, so that a result does not keep its run, with every document, alive. */
function tracer(answer: Place | undefined): QueryResult['sourceOf'] {
  return (location) => answer && sourceOf(answer, location);
}
