import { selectorSyntax } from '../document';
import { WizardQueryError } from '../error';
import { loadSelectorSyntax } from '../formats/parse';
import { OriginPolicy } from '../net/origin-policy';
import { Scheduler } from '../net/scheduler';
import { Secrets } from '../net/secrets';
import { detectHost, type Host } from '../net/settings';
import { isList } from '../objects';
import { checkSelectors, type Program } from '../path/program';
import type { Place } from '../place';
import { sourceOf } from './answers';
import { Evaluator } from './evaluator';
import { Loader } from './loader';
import { Navigator } from './navigator';
import type { Observer } from './observer';
import { originsOf } from './origins';
import { planQuery, type Plan } from './plan';
import type { Query, QueryResult, RunOptions } from './query';
import { answerList, groupByUrl } from './query-list';
import { Report, type Order } from './report';
import { resolveSettings, type Settings } from './settings';
import { topLevelTarget } from './target';

/**
 * Fetches a document, selects from it, follows the links that its joins name, and gives one result.
 *
 * @example
 * const { value } = await run({
 *   in: 'https://example.com/catalog.xml',
 *   path: 'shelf.href',
 *   join: { 'shelf.href': { in: '', path: 'book.title' } },
 * });
 */
export function run<T = unknown>(
  query: Query<T> | readonly Query[],
  options: RunOptions = {},
): Promise<QueryResult<T>> {
  return runOnHost(query, options, detectHost());
}

export async function runOnHost<T>(
  query: Query<T> | readonly Query[],
  options: RunOptions,
  host: Host,
  observer: Observer = {},
): Promise<QueryResult<T>> {
  const secrets = new Secrets();
  try {
    const result = await runInTheOpen(query, resolveSettings(options, host), secrets, observer);
    for (const error of result.errors) secrets.hideIn(error);
    return { ...result, warnings: result.warnings.map(secrets.hide) };
  } catch (error) {
    throw secrets.hideIn(error);
  }
}

async function runInTheOpen<T>(
  query: Query<T> | readonly Query[],
  settings: Settings,
  secrets: Secrets,
  observer: Observer,
): Promise<QueryResult<T>> {
  const planWarnings = new Set<string>();
  const programs: Program[] = [];
  const plans = (isList(query) ? (query as Query[]) : [query as Query]).map((each) =>
    planQuery(each, settings.functions, planWarnings, programs),
  );
  const groups = isList(query) ? groupByUrl(plans) : undefined;

  if (!selectorSyntax.check && programs.some(({ facts }) => facts?.selectors.size)) {
    await loadSelectorSyntax();
    programs.forEach(checkSelectors);
  }

  const scheduler = new Scheduler(settings.concurrency);
  const report = new Report();
  const loader = new Loader(
    settings,
    new OriginPolicy(originsOf(query, settings.baseUrl), settings),
    scheduler,
    secrets,
    observer,
  );
  const navigator = new Navigator(settings, loader, scheduler, report);
  const evaluator = new Evaluator(settings, navigator, report, observer);
  const answer = (plan: Plan, order: Order): Promise<Place | WizardQueryError> =>
    evaluator.answer(plan, topLevelTarget(plan.query.in ?? '', settings), order);

  const { signal } = settings;
  const abort = (): void => {
    scheduler.stopAll(signal?.reason);
  };
  if (signal?.aborted) abort();
  signal?.addEventListener('abort', abort);
  try {
    const result = await scheduler.guard(() =>
      groups ? answerList(groups, navigator, answer) : answer(plans[0], []),
    );
    if (result instanceof WizardQueryError) throw result;
    observer.onAnswer?.(result);
    return {
      value: result.value as T,
      errors: report.errors,
      warnings: [...planWarnings, ...report.warnings],
      documents: loader.documents,
      sourceOf: tracer(settings.trace ? result : undefined),
    };
  } catch (error) {
    scheduler.stopAll(error);
    throw error;
  } finally {
    signal?.removeEventListener('abort', abort);
  }
}

/** Made out here, so that a result does not keep its run, with every document, alive. */
function tracer(answer: Place | undefined): QueryResult['sourceOf'] {
  return (location) => answer && sourceOf(answer, location);
}
