import { invalidQuery } from '../../check-fields';
import { WizardQueryError } from '../../error';
import { isObject } from '../../objects';
import { childOf, type Place } from '../../place';
import { deepEquals } from '../../values/compare';
import { NULL_ANSWER, objectAnswer } from '../documents/result-parts';
import type { Navigator } from '../documents/navigator';
import { firstVisit, type Visit } from '../documents/page';
import { assignKeys, type Output, type Plan } from '../plan/plan-query';

type Answer = (plan: Plan, visit: Visit) => Promise<Place | WizardQueryError>;

/** Groups a list's queries by their `in`, with keys that are distinct within each group. */
export function groupByUrl(plans: readonly Plan[]): Map<string, Plan[]> {
  const groups = new Map<string, Plan[]>();
  if (plans.some(({ table, query }) => table ?? query.itemCount ?? !query.in))
    throw invalidQuery(
      'In a list of queries each needs "in", and none may have "rows", "fields" or "itemCount". Run those one by one.',
    );
  for (const plan of plans)
    groups.set(plan.query.in ?? '', [...(groups.get(plan.query.in ?? '') ?? []), plan]);
  for (const [url, group] of groups) {
    assignKeys(group.flatMap(({ outputs }) => outputs));
    const requests = new Map<string, unknown[]>();
    for (const plan of group) {
      for (const output of plan.outputs) {
        const request = describeRequest(plan, output);
        if (requests.get(output.key)?.some((part, i) => !deepEquals(part, request[i]))) {
          throw invalidQuery(
            `Two different queries of ${url} would both give the key "${output.key}". Name their paths: { name: path }.`,
          );
        }
        requests.set(output.key, request);
      }
    }
  }
  return groups;
}

/** All that decides an output's value, so that asking twice for the same is no conflict. */
function describeRequest(
  { query, parseOptions, vars }: Plan,
  { program, join }: Output,
): unknown[] {
  return [
    program.scanner.text,
    join?.query,
    [
      query.next,
      query.maxPages,
      query.params,
      query.method,
      query.body,
      query.deref,
      query.finish,
      query.data,
    ],
    parseOptions,
    vars,
    query.handler,
    query.schema?.['~standard'].validate,
  ];
}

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
