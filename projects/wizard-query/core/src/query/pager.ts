import { meetsCors } from '../net/fetcher';
import { linksInHeader } from '../net/link-headers';
import { awaitedLater } from '../net/scheduler';
import { requestKey } from '../net/wanted';
import { hasKey, ownValue } from '../objects';
import { selectExplained } from '../path/explain';
import { quoteKey } from '../path/location';
import type { Program } from '../path/program';
import type { Place } from '../place';
import { unwrapText } from '../values/scalars';
import { rootOf, targetOf } from './links';
import type { Navigator } from './navigator';
import { within, type Page, type Visit } from './page';
import type { Route } from './page-items';
import type { ParameterPages } from './parameter-pages';
import type { PagingPlan, Reach } from './reach';
import type { Target } from './target';

/** A page that is known of. Nothing is asked for until `open`, which gives no page for one that is left out. */
export interface PageTurn {
  readonly visit: Visit;
  readonly open: () => Promise<Page | undefined>;
}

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

  /** `routes` are what runs on each page. They tell what its items are. */
  constructor(
    private readonly navigator: Navigator,
    private readonly reach: Reach,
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
      this.taken >= (this.reach.query.maxPages ?? Infinity) || this.queue.length + this.unread === 0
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
    const { paging } = this.reach;
    const reached = identityOf({ ...page.target, url: rootOf(page.place).base });
    if (this.visited.has(reached)) return false;
    const isFirst = this.visited.size === 0;
    this.visited.add(reached);
    this.asked.add(reached);
    if (!paging || page.value === undefined) return page.value !== undefined;
    if (!isFirst) this.noteFault(page, visit);
    const goesOn =
      page.isBlank ||
      !paging.while ||
      this.valuesAt(paging.while, page, visit, isFirst).some(({ value }) => isTrue(value));
    if (paging.parameter) {
      this.byParameter ??= new (await import('./parameter-pages')).ParameterPages(
        paging.parameter,
        this.routes,
        paging.items,
        this.navigator.report,
      );
      const cursors =
        paging.cursor && !page.isBlank ? this.valuesAt(paging.cursor, page, visit, isFirst) : [];
      const { isKept, next } = this.byParameter.after(page, cursors, visit);
      if (next && goesOn && !this.add(next, paging.parameter.kind !== 'cursor'))
        this.navigator.report.warn(
          `${page.url} gave a cursor that was used before, so the paging ended there.`,
          visit,
        );
      return isKept;
    }
    for (const link of goesOn ? this.linksOf(paging, page, visit, isFirst) : []) {
      try {
        const target = targetOf(link, '', this.navigator.settings);
        if (target) this.add({ ...target, post: this.reach.post });
      } catch (error) {
        this.queue.push(this.failing(error as Error, page.url));
      }
    }
    return !page.isBlank;
  }

  /** Many APIs report a fault with the status 200, and such a page looks like the last. */
  private noteFault({ value, url, markup }: Page, visit: Visit): void {
    const fault = markup ? undefined : (ownValue(value, 'error') ?? ownValue(value, 'errors'));
    const hasContent =
      typeof fault === 'object'
        ? Object.keys(fault ?? {}).length > 0
        : typeof fault === 'string' && fault !== '';
    if (hasContent)
      this.navigator.report.warn(
        `${url} reports an error, so pages may be missing: ${JSON.stringify(fault).slice(0, 200)}`,
        visit,
        this.reach,
      );
  }

  private add(target: Target, endsAtNotFound = false): boolean {
    const { navigator, reach } = this;
    if (this.asked.has(identityOf(target))) return false;
    this.asked.add(identityOf(target));
    this.queue.push((visit) =>
      navigator.attempt(reach, target.linkedFrom, visit, () =>
        navigator.open(target, reach, visit).catch((error: unknown) => {
          const { status, linkedFrom } = error as { status?: number; linkedFrom?: string };
          if (endsAtNotFound && status === 404 && !linkedFrom) return undefined;
          throw error;
        }),
      ),
    );
    return true;
  }

  private failing(error: Error, linkedFrom: string): (visit: Visit) => Promise<undefined> {
    return (visit) =>
      this.navigator.attempt(this.reach, linkedFrom, visit, () => Promise.reject<undefined>(error));
  }

  private linksOf(
    { links, rel = '' }: PagingPlan,
    page: Page,
    visit: Visit,
    isFirst: boolean,
  ): Place[] {
    if (links) return page.isBlank ? [] : this.valuesAt(links, page, visit, isFirst);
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

  private valuesAt(program: Program, page: Page, visit: Visit, isFirst: boolean): Place[] {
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
    return selection.spread().places;
  }
}

/** Made out here, so that nothing else holds on to the page. */
function holding(page: Page): () => Promise<Page> {
  return () => Promise.resolve(page);
}

/** XML says `false` and `0` as text. */
function isTrue(value: unknown): boolean {
  const plain = unwrapText(value);
  return Boolean(plain) && plain !== 'false' && plain !== '0';
}
