import { awaitedLater } from '../../net/scheduler';
import type { Bindings } from '../../path/bindings';
import { selectExplained } from '../../path/explain';
import { scopeFor } from '../../path/program';
import { toNumber } from '../../values/scalars';
import type { Navigator } from '../documents/navigator';
import type { Page, Visit } from '../documents/page';
import { Pager } from '../paging/pager';
import type { Output, Plan } from '../plan/plan-query';

/** Reads the pages that a plan's paths need. Each goes to `apart` as it comes, or else all are given at the end. */
export async function readPages(
  navigator: Navigator,
  plan: Plan,
  first: Page,
  visit: Visit,
  apart: (page: Page, visit: Visit) => unknown,
): Promise<Page[]> {
  const oneByOne = canEvaluatePagesApart(plan);
  const routes = plan.outputs.map(({ program }) => [program]);
  const pager = new Pager(navigator, plan, routes, first, visit);
  const isShortAfter = shortfallOf(plan, visit.bindings);
  const pages: Page[] = [];
  const opening: { visit: Visit; page: Promise<Page | undefined> }[] = [];
  for (;;) {
    // Where a limit may end the paging, no page is asked for ahead.
    for (let turn; !(isShortAfter && opening.length > 0) && (turn = pager.take());)
      opening.push({ visit: turn.visit, page: awaitedLater(turn.open()) });
    const next = opening.shift();
    if (!next) return pages;
    const page = await next.page;
    if (!page) continue;
    if (oneByOne) apart(page, next.visit);
    else pages.push(page);
    if (isShortAfter?.(page) === false) return pages;
  }
}

/** Whether a path's result on one page is the same whichever other pages there are. */
function standsAlone({ program, join }: Output): boolean {
  return (
    !program.facts?.saves.size && (!join || join.query.in !== undefined || join.link !== undefined)
  );
}

/** Whether a page's joins may start before the next page is there, without changing the result. */
function canEvaluatePagesApart({ outputs }: Plan): boolean {
  return outputs.every(
    (output) => standsAlone(output) && !output.program.stages.some(({ whole }) => whole),
  );
}

/**
 * Where every path ends the paging with `[limit: n]` or `[first]`: a function that is given each
 * page in turn, and tells whether items are still missing.
 */
function shortfallOf({ outputs }: Plan, bindings: Bindings): ((page: Page) => boolean) | undefined {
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
