import type { Checked } from '../../plan/plan-fetch';
import type { Plan } from '../../plan/plan-query';

/** A run's plans, and all the paths in them. */
export interface Planned {
  readonly plans: readonly Plan[];
  readonly programs: readonly Checked[];
}

function hasHandler({ query, outputs }: Plan): boolean {
  return query.handler !== undefined || outputs.some(({ join }) => join && hasHandler(join));
}

/** Whether the run hands nodes to code that may change them. */
export function mayChangeTrees({ plans, programs }: Planned): boolean {
  return plans.some(hasHandler) || programs.some(({ facts }) => facts?.callsApp);
}
