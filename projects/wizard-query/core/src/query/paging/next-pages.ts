import { meetsCors } from '../../net/fetcher';
import { isMissing } from '../../objects';
import { selectExplained } from '../../path/explain';
import type { Program } from '../../path/program';
import { Selection } from '../../path/selection';
import type { Place } from '../../place';
import { suggest } from '../../suggest';
import { deepEquals } from '../../values/compare';
import { unwrapText } from '../../values/scalars';
import { readItemCount } from '../documents/item-count';
import { targetOf } from '../documents/links';
import { rootOf } from '../documents/root-place';
import type { Navigator } from '../documents/navigator';
import type { Page, Visit } from '../documents/page';
import { describeFault, readsErrors } from '../documents/reported-errors';
import type { Target } from '../documents/target';
import type { FetchPlan, PagingPlan } from '../plan/plan-fetch';
import type { Forecast } from './forecast';
import { PageFaults } from './page-faults';
import { PageItems, type Route } from './page-items';
import { ParameterPages } from './parameter-pages';
import { slipIn } from './slips';

/** A page that follows, or why a link leads to none. */
export type Next = Target | { readonly error: Error; readonly linkedFrom: string };

/** Reads the pages of one list in their order, and tells of each which ones follow it. */
export class NextPages {
  private readonly items: PageItems;
  private readonly byParameter: ParameterPages | undefined;
  /** What the server says that the whole list has. */
  private count: number | undefined;
  /** The items of the pages that are part of the result. */
  private found = 0;
  private faults: PageFaults | undefined;
  /** What the page before had: `true` for `while`, and a value for these slots of a template. */
  private saidTrue = false;
  private slots = new Map<object, unknown>();

  /** `routes` are what runs on each page. They tell what its items are. */
  constructor(
    private readonly navigator: Navigator,
    private readonly fetching: FetchPlan,
    private readonly paging: PagingPlan,
    routes: readonly Route[],
  ) {
    const { report } = navigator;
    const hasMaxPages = fetching.query.maxPages !== undefined;
    this.items = new PageItems(routes, paging, report);
    this.byParameter =
      paging.parameter && new ParameterPages(paging.parameter, this.items, report, hasMaxPages);
  }

  get forecast(): Forecast | undefined {
    return this.byParameter?.forecast;
  }

  /** Whether a page is part of the result, and what follows it. */
  after(page: Page, visit: Visit, isFirst: boolean): { isKept: boolean; next: Next[] } {
    const { paging, byParameter } = this;
    const said =
      paging.while && !page.isBlank
        ? this.readWhile(paging.while, page, visit, isFirst)
        : undefined;
    // XML says `false` and `0` as text.
    const saysMore = said?.some((value) => Boolean(value) && value !== 'false' && value !== '0');
    if (isFirst) {
      this.count = page.itemCount;
      if (!readsErrors(this.fetching))
        this.faults = new PageFaults(page, paging.links !== undefined);
    } else this.checkLaterPage(page, visit, saysMore === false && said?.length !== 0);
    // After a 303 the list is the document that it led to.
    const isSentOn = page.target.post && !page.isPosted && !paging.parameter?.inBody;
    const request = isSentOn ? { url: rootOf(page.place).base } : page.target;
    const isCounted = !page.isBlank && (byParameter ?? this.count) !== undefined;
    const items = isCounted ? this.items.on(page, visit, isFirst) : [];
    if (!byParameter) {
      this.found += items.length;
      const links = saysMore === false ? [] : this.linksOf(paging, page, visit, isFirst);
      const next = links.flatMap((link) => this.toNext(link, page, request));
      return { isKept: !page.isBlank, next };
    }
    if (page.isBlank) return { isKept: false, next: [] };
    const cursor = paging.cursorHeader
      ? this.cursorInHeader(paging.cursorHeader, page, visit, isFirst)
      : paging.cursor && this.select(paging.cursor, page, visit, isFirst);
    const read = { page, items, request, cursor, saysMore, saysTrue: this.saidTrue };
    const { isKept, next } = byParameter.after(read, visit);
    if (isKept) this.found += items.length;
    return { isKept, next: next ? [next] : [] };
  }

  /** To be called when a 404 ends the list. */
  checkMissingPage(visit: Visit): void {
    if (this.saidTrue)
      this.navigator.report.warn(
        `The paging ended at a 404, though "while" was still true on the page before, so pages may be missing. If the server always ends like that, leave "while" out.`,
        visit,
      );
  }

  /** To be called when the list has ended by itself. */
  checkCount(visit: Visit): void {
    const { count, found, byParameter } = this;
    if (count === undefined) return;
    this.navigator.report.clear(this);
    if (!(byParameter?.addsUp(found, count) ?? found === count))
      this.navigator.report.warn(
        `The server says that it has ${count} items, but the paging found ${found}. The list may have changed meanwhile; if not, check "next" and "itemCount".`,
        visit,
      );
  }

  private checkLaterPage(page: Page, visit: Visit, saysEnd: boolean): void {
    const { count, fetching, navigator } = this;
    const where = count === undefined ? undefined : fetching.itemCount;
    const now =
      where === undefined
        ? count
        : readItemCount(where, page, visit, { settings: navigator.settings });
    // For a list that is not read to its end, where the sum would tell.
    if (now !== undefined && now !== count)
      navigator.report.warn(
        () =>
          `The list had ${count ?? 0} items at its first page, and ${now} at a later one. It has changed meanwhile, so rows may be missing or repeated: read it anew.`,
        visit,
        this,
      );
    const fault = this.faults?.in(page, saysEnd);
    if (fault !== undefined)
      navigator.noteFault(page, describeFault(page.url, 'pages', fault), fetching, visit);
  }

  private toNext(link: Place, page: Page, { post }: Target): Next[] {
    try {
      const target = targetOf(link, '', this.navigator.settings);
      return target ? [{ ...target, post }] : [];
    } catch (error) {
      return [{ error: error as Error, linkedFrom: page.url }];
    }
  }

  private readWhile(test: Program, page: Page, visit: Visit, isFirst: boolean): unknown[] {
    const values = this.select(test, page, visit, isFirst).spread().values.map(unwrapText);
    if (this.saidTrue && values.length === 0)
      this.navigator.report.warn(
        `"${test.scanner.text}" was true on the page before, but ${page.url} lacks it, so the paging ended there. If the server leaves it out for false, write while: '[@.${test.scanner.text} ?? 0]'.`,
        visit,
        this.fetching,
      );
    this.saidTrue = values.some((value) => value === true || value === 'true');
    return values;
  }

  private cursorInHeader(name: string, page: Page, visit: Visit, isFirst: boolean): Selection {
    const { headers = {} } = rootOf(page.place);
    const cursor = headers[name]?.trim();
    // A list of one page rightly has none.
    if (cursor === undefined && isFirst) {
      const others = Object.keys(headers).filter((other) =>
        /next|cursor|token|after|contin/.test(other),
      );
      const advice = meetsCors(page.url, this.navigator.settings)
        ? ` Across origins, CORS hides it unless the server sends Access-Control-Expose-Headers: ${name}.`
        : suggest(name, others);
      if (advice)
        this.navigator.report.warn(
          `${page.url} showed no header ${name}, so only one page was read.${advice}`,
          visit,
        );
    }
    return Selection.of(cursor, undefined);
  }

  private linksOf(
    { links, rel = '' }: PagingPlan,
    page: Page,
    visit: Visit,
    isFirst: boolean,
  ): Place[] {
    if (links) return page.isBlank ? [] : this.linksAt(links, page, visit, isFirst);
    const root = rootOf(page.place);
    if (
      root.headers?.['link'] === undefined &&
      isFirst &&
      meetsCors(page.url, this.navigator.settings)
    ) {
      const advice =
        'Across origins, CORS hides it unless the server sends Access-Control-Expose-Headers: Link.';
      this.navigator.report.warn(
        `${page.url} showed no Link header, so only one page was read. ${advice}`,
        visit,
      );
    }
    return root.linksOf(rel).map((value) => ({
      value,
      parent: page.place,
    }));
  }

  /** A template makes no link once its cursor is gone, since that would give the first page again. */
  private linksAt(path: Program, page: Page, visit: Visit, isFirst: boolean): Place[] {
    const [before, now] = [this.slots, (this.slots = new Map<object, unknown>())];
    const acceptsSlot = (slot: object, value: unknown): boolean => {
      if (isMissing(value) || Number.isNaN(value)) return !before.has(slot);
      now.set(slot, unwrapText(value));
      return true;
    };
    const { places } = this.select(path, { ...page, acceptsSlot }, visit, isFirst).spread();
    const movesOn = [...now].some(([slot, value]) => !deepEquals(before.get(slot), value));
    if (places.length === 0 && movesOn && [...before.keys()].some((slot) => !now.has(slot)))
      this.navigator.report.warn(
        `The paging ended at ${page.url}, where one value of the template in "next" is gone, though another moved on. If that value is optional, write \${… ?? ''}.`,
        visit,
      );
    return places;
  }

  private select(program: Program, page: Page, visit: Visit, isFirst: boolean): Selection {
    const { report } = this.navigator;
    const { selection, miss, notes } = selectExplained(program, [page], visit.bindings, false);
    const { text } = program.scanner;
    const slip = isFirst && selection.isEmpty ? slipIn(text, page.value) : undefined;
    if (slip)
      report.warn(
        `"${text}" in next is read as a path, and finds nothing in ${page.url}. ${slip}`,
        visit,
      );
    // A last page rightly lacks the key, so only a likely typo is worth a warning.
    const isTypo = !slip && !report.isCleared(program) && miss?.describe().includes('Did you mean');
    report.noteOutcome(program, page.url, { miss: isTypo ? miss : undefined, notes }, visit);
    return selection;
  }
}
