import type { Bindings } from '../../path/bindings';
import { selectExplained } from '../../path/explain';
import { scopeFor } from '../../path/program';
import { toNumber } from '../../values/scalars';
import type { Page } from '../documents/page';
import type { Output, Plan } from '../plan/plan-query';

/** Whether a path's result on one page is the same whichever other pages there are. */
function standsAlone({ program, join }: Output): boolean {
  return (
    !program.facts?.saves.size && (!join || join.query.in !== undefined || join.link !== undefined)
  );
}

/** Whether a page's joins may start before the next page is there, without changing the result. */
export function canEvaluatePagesApart({ outputs }: Plan): boolean {
  return outputs.every(
    (output) => standsAlone(output) && !output.program.stages.some(({ whole }) => whole),
  );
}

/**
 * Where every path ends the paging with `[limit: n]` or `[first]`: a function that is given each
 * page in turn, and tells whether items are still missing.
 */
export function shortfallOf(
  { outputs }: Plan,
  bindings: Bindings,
): ((page: Page) => boolean) | undefined {
  const counters = outputs.map((output) => {
    const { program } = output;
    const at = program.stages.findIndex(({ whole }) => whole);
    const takes = at >= 0 && standsAlone(output) ? program.stages[at].takes : undefined;
    const before = { ...program, stages: program.stages.slice(0, at) };
    let found = 0;
    return (
      takes &&
      ((page: Page) =>
        (found += selectExplained(before, [page], bindings, true).selection.items().values.length) <
        toNumber(takes(undefined, scopeFor(program, page, bindings))))
    );
  });
  if (counters.includes(undefined)) return undefined;
  return (page) => counters.map((isShort) => isShort?.(page)).includes(true);
}
