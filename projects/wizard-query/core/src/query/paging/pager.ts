import { WizardQueryError, withDetails } from '../../error';
import { meetsCors } from '../../net/fetcher';
import { linksInHeader } from '../../net/link-headers';
import { awaitedLater } from '../../net/scheduler';
import { requestKey } from '../../net/wanted';
import { hasKey, isMissing } from '../../objects';
import { selectExplained } from '../../path/explain';
import { quoteKey } from '../../path/location';
import type { Program } from '../../path/program';
import type { Selection } from '../../path/selection';
import type { Place } from '../../place';
import { deepEquals } from '../../values/compare';
import { unwrapText } from '../../values/scalars';
import { rootOf, targetOf } from '../documents/links';
import type { Navigator } from '../documents/navigator';
import { within, type Page, type Visit } from '../documents/page';
import { faultIn } from './page-faults';
import type { Route } from './page-items';
import type { ParameterPages } from './parameter-pages';
import type { PagingPlan, FetchPlan } from '../plan/plan-fetch';
import type { Target } from '../documents/target';

/** A page that is known of. Nothing is asked for until `open`, which gives no page for one that is left out. */
export interface PageTurn {
  readonly visit: Visit;
  readonly open: () => Promise<Page | undefined>;
}

const WAYS_TO_END =
  'If that is past the last page, end the paging with "while" in "next" or with "maxPages", or set onError: \'skip\'.';

const identityOf = (target: Target): string => `${requestKey(target)}#${target.pointer ?? ''}`;

/** Walks the first page and all that `next` leads to: breadth first, each once, and only when asked. */
export class Pager {
  private readonly queue: ((visit: Visit) => Promise<Page | undefined>)[] = [];
  private readonly asked = new Set<string>();
  private readonly visited = new Set<string>();
  private taken = 0;
  private unread = 0;
  private lastRead: Promise<unknown> = Promise.resolve();
  private byParameter: ParameterPages | undefined;
  /** What the page before had: `true` for `while`, and a value for these slots of a template. */
  private saidTrue = false;
  private slots = new Map<object, unknown>();

  /** `routes` are what runs on each page. They tell what its items are. */
  constructor(
    private readonly navigator: Navigator,
    private readonly fetching: FetchPlan,
    private readonly routes: readonly Route[],
    first: Page,
    private readonly visit: Visit,
  ) {
    this.asked.add(identityOf(first.target));
    this.queue.push(holding(first));
  }

  /** No page is left, or can still turn up. */
  get isDone(): boolean {
    return (
      this.taken >= (this.fetching.query.maxPages ?? Infinity) ||
      this.queue.length + this.unread === 0
    );
  }

  /** The next page, if one is known yet. Pages are to be opened in this order. */
  take(): PageTurn | undefined {
    const load = this.isDone ? undefined : this.queue.shift();
    if (!load) return undefined;
    this.unread++;
    const visit = within(this.visit, this.taken++);
    return { visit, open: () => this.read(awaitedLater(load(visit)), visit) };
  }

  /** Pages load side by side, but are read in order, so that timing decides nothing. */
  private read(loading: Promise<Page | undefined>, visit: Visit): Promise<Page | undefined> {
    const reading = this.lastRead.then(async () => {
      const page = await loading;
      const isKept = page !== undefined && (await this.goOnFrom(page, visit));
      this.unread--;
      return isKept ? page : undefined;
    });
    this.lastRead = awaitedLater(reading.then(() => undefined));
    return reading;
  }

  /** Queues the pages that follow, and tells whether this one is part of the result. */
  private async goOnFrom(page: Page, visit: Visit): Promise<boolean> {
    const { paging } = this.fetching;
    const reached = identityOf({ ...page.target, url: rootOf(page.place).base });
    if (this.visited.has(reached)) return false;
    const isFirst = this.visited.size === 0;
    this.visited.add(reached);
    this.asked.add(reached);
    if (!paging || page.value === undefined) return page.value !== undefined;
    const fault = isFirst ? undefined : faultIn(page);
    if (fault !== undefined)
      this.navigator.report.warn(
        `${page.url} reports an error, so pages may be missing: ${JSON.stringify(fault).slice(0, 200)}`,
        visit,
        this.fetching,
      );
    const saysMore =
      paging.while && !page.isBlank ? this.saysMore(paging.while, page, visit, isFirst) : undefined;
    // After a 303 the list is the document that it led to.
    const isSentOn = page.target.post && !page.isPosted && !paging.parameter?.inBody;
    const request = isSentOn ? { url: rootOf(page.place).base } : page.target;
    if (paging.parameter) {
      this.byParameter ??= new (await import('./parameter-pages')).ParameterPages(
        paging.parameter,
        this.routes,
        paging.items,
        this.navigator.report,
        this.fetching.query.maxPages !== undefined,
      );
      const cursor =
        paging.cursor && !page.isBlank
          ? this.select(paging.cursor, page, visit, isFirst)
          : undefined;
      const { isKept, next } = this.byParameter.after(
        { page, request, cursor, saysMore, saysTrue: this.saidTrue },
        visit,
      );
      if (next) this.add(next, paging.parameter.kind !== 'cursor');
      return isKept;
    }
    for (const link of saysMore === false ? [] : this.linksOf(paging, page, visit, isFirst)) {
      try {
        const target = targetOf(link, '', this.navigator.settings);
        if (target) this.add({ ...target, post: request.post });
      } catch (error) {
        this.queue.push(this.failing(error as Error, page.url));
      }
    }
    return !page.isBlank;
  }

  private saysMore(test: Program, page: Page, visit: Visit, isFirst: boolean): boolean {
    const values = this.select(test, page, visit, isFirst).spread().values.map(unwrapText);
    if (this.saidTrue && values.length === 0)
      this.navigator.report.warn(
        `"${test.scanner.text}" was true on the page before, but ${page.url} lacks it, so the paging ended there. If the server leaves it out for false, write while: '[@.${test.scanner.text} ?? 0]'.`,
        visit,
        this.fetching,
      );
    this.saidTrue = values.some((value) => value === true || value === 'true');
    // XML says `false` and `0` as text.
    return values.some((value) => Boolean(value) && value !== 'false' && value !== '0');
  }

  private add(target: Target, endsAtNotFound = false): void {
    const { navigator, fetching } = this;
    if (this.asked.has(identityOf(target))) return;
    this.asked.add(identityOf(target));
    this.queue.push((visit) =>
      navigator.attempt(fetching, target.linkedFrom, visit, () =>
        navigator.open(target, fetching, visit).catch((error: unknown) => {
          // With `linkedFrom` it is the failure of a `$ref` in the page.
          if (!(error instanceof WizardQueryError) || error.linkedFrom) throw error;
          const { status = 0, message } = error;
          if (endsAtNotFound && status === 404) return undefined;
          const mayBePastEnd = status >= 400 && status < 500 && status !== 401 && status !== 429;
          throw mayBePastEnd ? withDetails(error, {}, `${message} ${WAYS_TO_END}`) : error;
        }),
      ),
    );
  }

  private failing(error: Error, linkedFrom: string): (visit: Visit) => Promise<undefined> {
    return (visit) =>
      this.navigator.attempt(this.fetching, linkedFrom, visit, () =>
        Promise.reject<undefined>(error),
      );
  }

  private linksOf(
    { links, rel = '' }: PagingPlan,
    page: Page,
    visit: Visit,
    isFirst: boolean,
  ): Place[] {
    if (links) {
      if (page.isBlank) return [];
      return this.linksAt(links, page, visit, isFirst);
    }
    if (page.linkHeader === undefined && isFirst && meetsCors(page.url, this.navigator.settings)) {
      const advice =
        'Across origins, CORS hides it unless the server sends Access-Control-Expose-Headers: Link.';
      this.navigator.report.warn(
        `${page.url} showed no Link header, so only one page was read. ${advice}`,
        visit,
      );
    }
    return linksInHeader(page.linkHeader ?? '', rel, rootOf(page.place).base).map((value) => ({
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
    const isUnquoted = isFirst && selection.isEmpty && hasKey(page.value, text);
    if (isUnquoted)
      report.warn(
        `"${text}" in next is read as a path, and finds nothing in ${page.url}. For the key of that name, write [${quoteKey(text)}].`,
        visit,
      );
    // A last page rightly lacks the key, so only a likely typo is worth a warning.
    const isTypo =
      !isUnquoted && !report.isCleared(program) && miss?.describe().includes('Did you mean');
    report.noteOutcome(program, page.url, { miss: isTypo ? miss : undefined, notes }, visit);
    return selection;
  }
}

/** Made out here, so that nothing else holds on to the page. */
function holding(page: Page): () => Promise<Page> {
  return () => Promise.resolve(page);
}
