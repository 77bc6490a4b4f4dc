import {
  compile,
  ɵinvalidQuery,
  ɵisList,
  ɵisObject,
  type PathOptions,
  type Untyped,
} from 'wizard-query/core';

/**
 * One step of {@link resolve}.
 *
 * @example
 * const step: ResolveStep = { path: 'orders[-1].customerId', as: 'id' };
 */
export interface ResolveStep {
  path: string;
  /** The `$name` under which later steps see this one's result. */
  as?: string;
}

/**
 * Runs paths in order on the same data, each with the results of those before it as variables,
 * and gives the last result.
 *
 * @example
 * resolve(shop, [{ path: 'orders[-1].customerId', as: 'id' }, { path: 'customers[@.id == $id][0]' }]);
 */
export function resolve(
  data: unknown,
  steps: readonly ResolveStep[],
  options: PathOptions = {},
): Untyped {
  if (!ɵisList(steps) || steps.length === 0)
    throw ɵinvalidQuery('resolve() takes a list of one or more steps.');
  const compiled = (steps as ResolveStep[]).map((step, i) => {
    const isValid =
      ɵisObject(step) &&
      (step.as === undefined || /^(?!parent$)[\p{L}_][\p{L}\p{N}_]*$/u.test(step.as));
    if (!isValid)
      throw ɵinvalidQuery(
        `Step ${i + 1} must be { path, as }, where "as" is a name such as "id", without "$".`,
      );
    return { name: step.as, path: compile(step.path, options) };
  });
  let vars = {};
  let result: unknown;
  for (const { name, path } of compiled) {
    result = path.query(data, { vars });
    if (name !== undefined) vars = { ...vars, [name]: result };
  }
  return result;
}
