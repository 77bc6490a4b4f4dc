import { WizardQueryError } from '../../error';
import { isObject } from '../../objects';
import { childOf, type Place } from '../../place';
import type { Navigator } from '../documents/navigator';
import { firstVisit, type Visit } from '../documents/page';
import { NULL_ANSWER, objectAnswer } from '../documents/result-parts';
import type { Plan } from '../plan/plan-query';

type Answer = (plan: Plan, visit: Visit) => Promise<Place | WizardQueryError>;

/** An object keyed by `in`, each holding the answers to all the paths asked of that URL. */
export async function answerList(
  groups: Map<string, Plan[]>,
  navigator: Navigator,
  answer: Answer,
): Promise<Place> {
  const entries = Array.from(groups, async ([url, plans], group) => {
    const answers = await Promise.all(
      plans.map((plan, i) =>
        navigator.attempt(plan, undefined, firstVisit(plan, [group, i]), () =>
          answer(plan, firstVisit(plan, [group, i])),
        ),
      ),
    );
    const found = plans.flatMap((plan, i) => entriesOf(plan, answers[i]));
    if (found.length > 0) return [url, objectAnswer(found)] as const;
    const missed = answers.findIndex((outcome) => outcome instanceof WizardQueryError);
    if (missed >= 0)
      await navigator.attempt(plans[missed], undefined, firstVisit(plans[missed], [group]), () =>
        Promise.reject(answers[missed] as WizardQueryError),
      );
    return [url, NULL_ANSWER] as const;
  });
  return objectAnswer(await Promise.all(entries));
}

function entriesOf(
  plan: Plan,
  answer: Place | WizardQueryError | undefined,
): (readonly [string, Place])[] {
  if (!answer || answer instanceof WizardQueryError) return [];
  if (!plan.isKeyed || !isObject(answer.value)) return [[plan.outputs[0].key, answer]];
  return Object.entries(answer.value).map(([key, value]) => [key, childOf(answer, key, value)]);
}
