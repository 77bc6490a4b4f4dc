import type { WizardQueryError } from '../error';
import { awaitedLater } from '../net/scheduler';
import type { Place } from '../place';
import { Navigator, type First } from './documents/navigator';
import type { Observer } from './documents/observer';
import { firstVisit, type Visit } from './documents/page';
import type { Engine } from './engine';
import { finished, toOutcome, type Outcome } from './finish';
import { Evaluator } from './joins/evaluator';
import { answerList } from './joins/query-list';
import type { Plan } from './plan/plan-query';

/** The answer to a query with paths, or with `groups` to a list of them. */
export async function answerPaths(
  engine: Engine,
  firsts: Promise<First>[],
  observer: Observer,
  groups?: Map<string, Plan[]>,
): Promise<Outcome> {
  const { plans, loader, programs, hasPaging } = engine;
  if (hasPaging) void awaitedLater(import('./joins/paged-paths'));
  const navigator = (engine.navigator = new Navigator(loader, programs));
  const answer = async (plan: Plan, visit: Visit): Promise<Place | WizardQueryError> => {
    const page = await navigator.start(plan, firsts[plans.indexOf(plan)], visit);
    const evaluator = new Evaluator(navigator, observer, plan.finish !== undefined);
    return finished(await evaluator.answer(plan, page, visit), plan, visit, navigator);
  };
  const whole = await (groups
    ? answerList(groups, navigator, answer)
    : answer(plans[0], firstVisit(plans[0])));
  return toOutcome(whole, navigator);
}
