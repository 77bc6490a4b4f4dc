import { invalidQuery } from '../../check-fields';
import { deepEquals } from '../../values/compare';
import { assignKeys, type Output, type Plan } from './plan-query';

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
