import { WizardQueryError, withDetails } from '../../error';
import { awaitedLater } from '../../net/scheduler';
import { requestKey } from '../../net/wanted';
import { rootOf } from '../documents/root-place';
import type { Navigator } from '../documents/navigator';
import { within, type Page, type Visit } from '../documents/page';
import type { Target } from '../documents/target';
import type { FetchPlan } from '../plan/plan-fetch';
import { NextPages, type Next } from './next-pages';
import type { Route } from './page-items';

/** A page that is known of. Nothing is asked for until `open`, which gives no page for one that is left out. */
export interface PageTurn {
  readonly visit: Visit;
  /** How many items it should have, where the count tells. */
  readonly items?: number;
  readonly open: () => Promise<Page | undefined>;
}

/** A page that only the count tells of. It is void if the page before it leads elsewhere. */
interface Guess {
  readonly identity: string;
  isVoid?: boolean;
}

/** `undefined` for a failure that was skipped, and no `page` past the end. */
type Opened = { page?: Page } | undefined;

// How far guesses may be ahead of the page that is read, in multiples of `concurrency`.
const GUESSES_AHEAD = 4;
const WAYS_TO_END =
  'If that is past the last page, end the paging with "while" in "next" or with "maxPages", or set onError: \'skip\'.';

const identityOf = (target: Target): string => `${requestKey(target)}#${target.pointer ?? ''}`;

/** Walks the first page and all that `next` leads to: breadth first, each once, and only when asked. */
export class Pager {
  private readonly queue: (Next | Page)[];
  private readonly asked = new Set<string>();
  private readonly visited = new Set<string>();
  private readonly guesses: Guess[] = [];
  private readonly nextPages: NextPages;
  /** What a cache needs to know of the first page. */
  private readonly firstPage: Target['firstPage'];
  private turns = 0;
  /** Then the items cannot add up to the count. */
  private hasSkipped = false;
  /** The pages that were taken and those that were read, less the void ones. */
  private taken = 0;
  private read = 0;
  private lastRead: Promise<unknown> = Promise.resolve();

  /** `routes` are what runs on each page. They tell what its items are. */
  constructor(
    private readonly navigator: Navigator,
    private readonly fetching: FetchPlan,
    routes: readonly Route[],
    first: Page,
    private readonly visit: Visit,
  ) {
    this.nextPages = new NextPages(navigator, fetching, fetching.paging ?? {}, routes);
    const isByCursor = fetching.paging?.parameter?.kind === 'cursor';
    const { edition } = rootOf(first.place);
    this.firstPage = first.target.home ? undefined : { edition, isByCursor };
    this.asked.add(identityOf(first.target));
    this.queue = [first];
  }

  /** No page is left, or can still turn up. */
  get isDone(): boolean {
    if (this.isFull) return this.guesses.length === 0;
    return this.queue.length === 0 && this.read === this.taken;
  }

  private get isFull(): boolean {
    return this.taken >= (this.fetching.query.maxPages ?? Infinity);
  }

  /** The next page, if one is known yet. Pages are to be opened in this order. */
  take(): PageTurn | undefined {
    if (this.isFull) return undefined;
    const known = this.queue.shift();
    const guessed = known ? undefined : this.guess();
    let next = known ?? guessed;
    if (!next) return undefined;
    const guess: Guess | undefined = guessed && { identity: identityOf(guessed) };
    if (guess) this.guesses.push(guess);
    this.taken++;
    const visit = within(this.visit, this.turns++);
    const open = (): Promise<Page | undefined> => {
      const loaded = next && !guess?.isVoid ? this.load(next, visit, guess) : undefined;
      // So that a turn does not hold on to the first page.
      next = undefined;
      return this.readInTurn(loaded, visit, guess);
    };
    return { visit, open, items: this.nextPages.forecast?.pageSize };
  }

  private guess(): Target | undefined {
    const unread = this.taken - this.read;
    const hasRoom = unread > 0 && unread < GUESSES_AHEAD * this.navigator.settings.concurrency;
    return hasRoom ? this.nextPages.forecast?.pageAt(this.taken) : undefined;
  }

  /** Asks for a page now. The failure of a guess counts only once its turn has come. */
  private load(next: Next | Page, visit: Visit, guess?: Guess): () => Promise<Opened> {
    if ('place' in next) return () => Promise.resolve({ page: next });
    const opening = awaitedLater(
      'error' in next ? Promise.reject(next.error) : this.open(next, visit),
    );
    const judge = (): Promise<Opened> =>
      this.navigator.attempt(this.fetching, next.linkedFrom, visit, () => opening);
    if (guess) return judge;
    const judged = awaitedLater(judge());
    return () => judged;
  }

  private async open(next: Target, visit: Visit): Promise<Opened> {
    const { navigator, fetching, firstPage } = this;
    const kind = fetching.paging?.parameter?.kind;
    const mayBePastEnd = kind === 'page' || kind === 'offset';
    const header = fetching.paging?.cursorHeader;
    const target = {
      ...next,
      firstPage,
      mayBePastEnd,
      readsHeaders: header ? [header] : undefined,
    };
    if (next.repeat && navigator.loader.fetcher.lost.has(requestKey({ ...next, repeat: 0 })))
      navigator.report.warn(
        `An answer of ${next.url} was lost before its cursor was seen to repeat. If the server counted it, a page is missing: run the query again.`,
        visit,
      );
    try {
      return { page: await navigator.open(target, fetching, visit) };
    } catch (error) {
      // With `linkedFrom` it is the failure of a `$ref` in the page.
      if (!(error instanceof WizardQueryError) || error.linkedFrom) throw error;
      const { status = 0, message } = error;
      if (mayBePastEnd && status === 404) return {};
      const isRefusal = status >= 400 && status < 500 && status !== 401 && status !== 429;
      throw isRefusal ? withDetails(error, {}, `${message} ${WAYS_TO_END}`) : error;
    }
  }

  /** Pages load side by side, but are read in order, so that timing decides nothing. */
  private readInTurn(
    loaded: (() => Promise<Opened>) | undefined,
    visit: Visit,
    guess: Guess | undefined,
  ): Promise<Page | undefined> {
    const reading = this.lastRead.then(async () => {
      if (!loaded || guess?.isVoid) return undefined;
      const opened = await loaded();
      if (guess) this.guesses.shift();
      this.read++;
      const { isKept, next } = this.outcomeOf(opened, visit);
      this.goOnTo(next);
      if (this.queue.length === 0 && this.read === this.taken && !this.isFull && !this.hasSkipped)
        this.nextPages.checkCount(visit);
      return isKept ? opened?.page : undefined;
    });
    this.lastRead = awaitedLater(reading.then(() => undefined));
    return reading;
  }

  private outcomeOf(opened: Opened, visit: Visit): ReturnType<NextPages['after']> {
    const page = opened?.page;
    if (!page) {
      if (opened) this.nextPages.checkMissingPage(visit);
      else this.hasSkipped = true;
      // The count also tells what lies behind a page that was skipped.
      const behind = opened ? undefined : this.nextPages.forecast?.pageAt(this.read);
      return { isKept: false, next: behind ? [behind] : [] };
    }
    const reached = identityOf({ ...page.target, url: rootOf(page.place).base });
    const [isFirst, isKnown] = [this.visited.size === 0, this.visited.has(reached)];
    this.visited.add(reached);
    this.asked.add(reached);
    if (isKnown || page.value === undefined) return { isKept: false, next: [] };
    return this.nextPages.after(page, visit, isFirst);
  }

  private goOnTo(pages: readonly Next[]): void {
    const { guesses, asked } = this;
    const expected = guesses.at(0)?.identity;
    if (pages.some((next) => 'url' in next && identityOf(next) === expected)) return;
    this.taken -= guesses.length;
    for (const guess of guesses.splice(0)) guess.isVoid = true;
    for (const next of pages)
      if ('error' in next || asked.size < asked.add(identityOf(next)).size) this.queue.push(next);
  }
}
