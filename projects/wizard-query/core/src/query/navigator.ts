import { markupOf } from '../document';
import { WizardQueryError, withDetails } from '../error';
import type { ParseOptions } from '../formats/parse';
import { meetsCors } from '../net/fetcher';
import { linksInHeader } from '../net/link-headers';
import { awaitedLater, type Scheduler } from '../net/scheduler';
import { Bindings } from '../path/bindings';
import { compileProgram } from '../path/compile';
import { selectExplained } from '../path/explain';
import type { Program } from '../path/program';
import type { Place } from '../place';
import { ledFrom, linkBase, linkText, rootOf, type RootPlace } from './links';
import { hasNoContent, type Loader } from './loader';
import type { Page } from './page';
import type { Plan } from './plan';
import { describeMiss, type Order, type Report } from './report';
import type { Settings } from './settings';
import { toTarget, type Target } from './target';

/** Opens documents, walks `next`, and decides what a failed link means for the run. */
export class Navigator {
  constructor(
    private readonly settings: Settings,
    private readonly loader: Loader,
    private readonly scheduler: Scheduler,
    private readonly report: Report,
  ) {}

  async open(target: Target, parseOptions: ParseOptions, order: Order): Promise<Page> {
    const { document, fetched } = await this.loader.load(target, parseOptions);
    const { url: base, isPrivate } = fetched;
    const url = this.loader.secrets.hide(base);
    for (const warning of document.warnings.concat(fetched.warning ?? []))
      this.report.warn(`${url}: ${warning}`, order);
    const place: RootPlace = {
      value: document.data,
      url,
      base,
      isPrivate,
      document,
      target,
      markup: markupOf(document),
    };
    const page = {
      value: place.value,
      place,
      markup: place.markup,
      rootName: document.rootName,
      target,
      url,
      parseOptions,
      isBlank: hasNoContent(fetched.status),
      linkHeader: fetched.headers?.['link'],
    };
    if (!target.pointer || page.isBlank) return page;

    const pointer = compileProgram(target.pointer);
    const { selection, miss } = selectExplained(pointer, [page], new Bindings(), false);
    const inner = selection.placeAt(0);
    if (inner) return { ...page, value: inner.value, place: inner, rootName: undefined };
    if (!target.linkedFrom)
      throw new WizardQueryError('not-found', describeMiss(pointer, url, miss), {
        url,
        path: target.pointer,
      });
    this.report.warn(
      `${url} has nothing at #${target.pointer}. (Linked from ${target.linkedFrom})`,
      order,
    );
    return { ...page, value: undefined };
  }

  /** Does the work of one link. If it fails, that is skipped and gives `undefined`, or ends the run. */
  async attempt<T>(
    plan: Plan,
    linkedFrom: string | undefined,
    order: Order,
    work: () => Promise<T> | T,
  ): Promise<T | undefined> {
    try {
      return await work();
    } catch (cause) {
      this.scheduler.throwIfStopped();
      const error =
        cause instanceof WizardQueryError && linkedFrom
          ? withDetails(cause, { linkedFrom }, `${cause.message} (Linked from ${linkedFrom})`)
          : cause;
      if (plan.skipsErrors && error instanceof WizardQueryError) {
        this.report.skip(error, order);
        return undefined;
      }
      this.scheduler.stopAll(error);
      throw error;
    }
  }

  /** Visits the first page and all that `next` leads to, breadth first and each once. */
  async walk(
    plan: Plan,
    first: Page,
    bindings: Bindings,
    order: Order,
    visit: (page: Page, order: Order) => void,
  ): Promise<void> {
    const identity = ({ url, pointer = '' }: Target): string => `${url}#${pointer}`;
    const asked = new Set([identity(first.target)]);
    const visited = new Set<string>();
    const queue: Promise<Page | undefined>[] = [Promise.resolve(first)];
    for (const [position, pending] of queue.entries()) {
      const page = await pending;
      const reached = page && identity({ ...page.target, url: rootOf(page.place).base });
      if (!page || !reached || visited.has(reached)) continue;
      visited.add(reached);
      asked.add(reached);
      visit(page, [...order, position]);
      for (const link of this.nextLinks(plan, page, bindings, position === 0, order)) {
        const linkOrder = [...order, queue.length];
        const opening = this.attempt(plan, page.url, linkOrder, () => {
          const text = linkText(link.value);
          const target = text && {
            ...toTarget(text, linkBase(link, text)),
            ...ledFrom(link),
          };
          if (!target || asked.has(identity(target))) return undefined;
          asked.add(identity(target));
          return this.open(target, plan.parseOptions, linkOrder);
        });
        queue.push(awaitedLater(opening));
      }
    }
  }

  private nextLinks(
    { next, query }: Plan,
    page: Page,
    bindings: Bindings,
    isFirst: boolean,
    order: Order,
  ): Place[] {
    if (next && page.isBlank) return [];
    if (next) return this.linksAt(next, page, bindings, order);
    if (page.linkHeader === undefined && isFirst && meetsCors(page.url, this.settings)) {
      const advice =
        'Across origins, CORS hides it unless the server sends Access-Control-Expose-Headers: Link.';
      this.report.warn(
        `${page.url} showed no Link header, so only one page was read. ${advice}`,
        order,
      );
    }
    const links = linksInHeader(
      page.linkHeader ?? '',
      (query.next as { rel: string }).rel,
      rootOf(page.place).base,
    );
    return links.map((value) => ({ value, parent: page.place }));
  }

  private linksAt(next: Program, page: Page, bindings: Bindings, order: Order): Place[] {
    const { selection, miss } = selectExplained(next, [page], bindings, false);
    // A last page rightly lacks the key, so only a likely typo is worth a warning.
    this.report.noteOutcome(
      next,
      page.url,
      miss?.describe().includes('Did you mean') ? miss : undefined,
      order,
    );
    return selection.spread().places;
  }
}
