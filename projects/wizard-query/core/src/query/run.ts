import { WizardQueryError } from '../error';
import { detectHost, type Host } from '../net/settings';
import { isList } from '../objects';
import { selectExplained } from '../path/explain';
import type { Place } from '../place';
import { listAnswer, sourceOf } from './documents/result-parts';
import { startEngine, type Engine } from './engine';
import { Evaluator } from './joins/evaluator';
import type { Exact, Inferred, PlainQuery, ResultOf } from './spec/inference';
import type { Observer } from './documents/observer';
import { firstVisit, type Visit } from './documents/page';
import type { Plan } from './plan/plan-query';
import type { QueryResult, RunOptions } from './spec/query';
import { answerList, groupByUrl } from './joins/query-list';
import { describeMiss } from './documents/report';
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
  options?: RunOptions,
): Promise<QueryResult<T>>;
export function run<const Q extends Inferred, Value extends ResultOf<Q>>(
  query: Exact<Q>,
  options?: RunOptions,
): Promise<QueryResult<NoInfer<Value>>>;
export function run<T = unknown>(query: AnyQuery<T>, options?: RunOptions): Promise<QueryResult<T>>;
export function run(query: AnyQuery, options: RunOptions = {}): Promise<QueryResult> {
  return runOnHost(query, options, detectHost());
}

export async function runOnHost<T>(
  query: AnyQuery<T>,
  options: RunOptions,
  host: Host,
  given: Observer = {},
): Promise<QueryResult<T>> {
  const { documents = [] } = given;
  const observer = { ...given, documents };
  const engine = startEngine(query, options, host, observer);
  const { plans, navigator } = engine;
  const evaluator = new Evaluator(
    navigator,
    observer,
    plans.some(({ finish }) => finish),
  );
  const answer = async (plan: Plan, visit: Visit): Promise<Place | WizardQueryError> => {
    const whole = plan.table
      ? await (await startRows(engine, plan.table, observer)).all()
      : await evaluator.answer(plan, visit);
    return whole instanceof WizardQueryError ? whole : finished(whole, plan, visit, engine);
  };
  const result = await engine.perform(async () => {
    const whole = await (isList(query)
      ? answerList(groupByUrl(plans), navigator, answer)
      : answer(plans[0], firstVisit(plans[0])));
    if (whole instanceof WizardQueryError) throw whole;
    return whole;
  });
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

/** The whole result, after the query's `finish`. */
async function finished(
  whole: Place,
  { finish, query, table }: Plan,
  visit: Visit,
  { navigator }: Engine,
): Promise<Place | WizardQueryError> {
  if (!finish) return whole;
  const explained = selectExplained(
    finish,
    [{ value: whole.value, place: whole, isMixed: true }],
    visit.bindings,
    false,
  );
  const { selection, miss } = explained;
  navigator.report.noteOutcome(finish, 'the result', explained, { order: [Infinity] });
  if (selection.result() === undefined)
    return new WizardQueryError('not-found', describeMiss(finish, 'the result', miss), {
      path: finish.scanner.text,
    });
  const answer = selection.isSingle
    ? selection.places[0]
    : listAnswer(selection.items().places, whole);
  // With rows, the schema has checked each of them.
  const schema = table?.legs ? undefined : query.schema;
  return schema
    ? { ...answer, value: await navigator.validate(schema, answer.value, query.in) }
    : answer;
}

/** Made out here, so that a result does not keep its run, with every document, alive. */
function tracer(answer: Place | undefined): QueryResult['sourceOf'] {
  return (location) => answer && sourceOf(answer, location);
}
