import { isList, isObject } from '../../objects';
import type { Bindings } from '../../path/bindings';
import { selectExplained } from '../../path/explain';
import { guarded, scopeFor, type Program } from '../../path/program';
import { maskQuoted } from '../../path/scanner';
import { Selection } from '../../path/selection';
import type { Page, Visit } from '../documents/page';
import type { Report } from '../documents/report';
import type { PagingPlan } from '../plan/plan-fetch';

const PICKS_ONE = ['index', 'first', 'last'];
const ONE_BY_NAME = ['key', 'local-name', 'variable', ...PICKS_ONE];
const MANY_BY_NAME = ['descend', 'any-key', 'css', 'table'];

/** Paths that run on a page, one after the other. */
export type Route = readonly Program[];

/** Finds the items on each page of one list. */
export class PageItems {
  private hasMarkup = false;
  private hasList = false;

  constructor(
    /** The ways to a page's items. The first that reaches a list counts. */
    private routes: readonly Route[],
    private readonly paging: PagingPlan,
    private readonly report: Report,
  ) {}

  /** Whether what was found is a list's items, and not just one value such as a count. */
  areItems(found: unknown[]): boolean {
    return this.hasList || this.hasMarkup || found.some(isObject);
  }

  on(page: Page, visit: Visit, isFirst: boolean): unknown[] {
    const { items: named, parameter } = this.paging;
    // Past the end, a server of fragments answers with nothing, or with a sentence.
    if (isFirst) this.hasMarkup = page.markup !== undefined;
    else if (this.hasMarkup && !page.markup && typeof page.value === 'string') return [];
    if (named) {
      const { selection, miss } = selectExplained(named, [page], visit.bindings, false);
      if (isFirst) this.report.noteOutcome(named, page.url, { miss }, visit);
      this.hasList = true;
      return itemsIn(selection);
    }
    const reached = this.routes.map((route) => firstListOn(page, route, visit.bindings));
    const chosen =
      [
        reached.findIndex(({ isList }) => isList),
        reached.findIndex(({ items }) => items.some(isObject)),
      ].find((position) => position >= 0) ?? 0;
    const [route, { items, isList }] = [this.routes[chosen], reached[chosen]];
    if (items.length > 0) this.routes = [route];
    this.hasList ||= isList;
    const { rootName, url } = page;
    const hasWrapper = route[0].stages.filter(({ type }) => type === 'css').length > 1;
    const isDoubtful = items.length === 1 && (hasWrapper || items[0] === page.value);
    if (isFirst && isDoubtful && parameter?.kind === 'offset')
      this.report.warn(
        `The offset grows by 1, since "${route[0].scanner.text}" starts from one item in ${url}. If that holds the real items, rows repeat: name them with "items" in "next".`,
        visit,
      );
    const endsHere = items.length === 0 && parameter && parameter.kind !== 'cursor';
    if (endsHere && rootName && route[0].scanner.text.split(/[.[]/).includes(rootName))
      this.report.warn(
        `${url} is one <${rootName}>, which is its root and no item, so the paging ended there. [css: ${rootName}] finds a root too.`,
        visit,
      );
    return items;
  }
}

/**
 * The first list that a route reaches, before any filter, slice or further key. A list of which it
 * picks one member gives way to a list inside that, as in `[1]` on `[about, items]`.
 */
function firstListOn(
  page: Page,
  route: Route,
  bindings: Bindings,
): { items: unknown[]; isList: boolean } {
  let selection = Selection.of(page.value, page.place);
  let list: Selection | undefined;
  let hasList = false;
  const noteList = (isMany: boolean): void => {
    hasList = isMany || selection.values.length !== 1 || isList(selection.values[0]);
    if (hasList) list = selection;
  };
  const outcome = (): ReturnType<typeof firstListOn> => {
    const items = itemsIn(list ?? selection);
    return { items, isList: list !== undefined && !list.isEmpty };
  };
  const goesOnWith = (type: string): boolean =>
    !hasList || type === 'table' || PICKS_ONE.includes(type);
  noteList(false);
  for (const program of route) {
    const scope = scopeFor(program, page, bindings);
    const stages = program.stages.slice(program === route[0] && program.namesRoot?.(page) ? 1 : 0);
    for (const { type = 'key', run, runAll = run, text } of stages) {
      // JSONPath's steps have no type.
      const isNamed =
        [...ONE_BY_NAME, ...MANY_BY_NAME].includes(type) &&
        (program.facts !== undefined || !/[?:]/.test(maskQuoted(text)));
      if (!isNamed || !goesOnWith(type)) return outcome();
      selection = guarded(program.scanner.text, () => runAll(selection, scope));
      noteList(MANY_BY_NAME.includes(type));
    }
    if (list) break;
  }
  return outcome();
}

function itemsIn(selection: Selection): unknown[] {
  return selection.values[0] === null ? [] : selection.spread().values;
}
