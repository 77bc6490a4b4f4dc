import { isList } from '../../objects';
import type { Bindings } from '../../path/bindings';
import { guarded, scopeFor, type Program } from '../../path/program';
import { maskQuoted } from '../../path/scanner';
import { Selection } from '../../path/selection';
import type { Page } from '../documents/page';

const PICKS_ONE = ['index', 'first', 'last'];
const ONE_BY_NAME = ['key', 'local-name', 'variable', ...PICKS_ONE];
const MANY_BY_NAME = ['descend', 'any-key', 'css', 'table'];

/** Paths that run on a page, one after the other. */
export type Route = readonly Program[];

/**
 * The first list that a route reaches, before any filter, slice or further key. A list of which it
 * picks one member gives way to a list inside that, as in `[1]` on `[about, items]`.
 */
export function firstListOn(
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

export function itemsIn(selection: Selection): unknown[] {
  return selection.values[0] === null ? [] : selection.spread().values;
}
