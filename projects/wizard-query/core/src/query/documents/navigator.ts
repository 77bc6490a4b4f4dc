import { isParsedDocument, markParsed, markupOf, type Workbook } from '../../document';
import { WizardQueryError, withDetails } from '../../error';
import type { ParseOptions } from '../../formats/parse-options';
import { linksInHeader } from '../../net/link-header';
import type { Scheduler } from '../../net/scheduler';
import { isObject } from '../../objects';
import { compileProgram } from '../../path/compile';
import { selectExplained } from '../../path/explain';
import type { Place } from '../../place';
import { inArchiveOf, tryUrl } from '../../try-url';
import type { Plan } from '../plan/plan-query';
import { validate, type StandardSchema } from '../spec/schema';
import { Breaks } from './breaks';
import type { Edition } from './cache/edition';
import { targetOf } from './links';
import { rootOf, type RootPlace } from './root-place';
import type { Loaded } from './read-answer';
import type { Loader } from './loader';
import { within, type Page, type Visit } from './page';
import type { Checked, FetchPlan } from '../plan/plan-fetch';
import { Report, describeMiss } from './report';
import { graphQlFaultIn } from './reported-errors';
import type { Settings } from '../spec/settings';
import { requested, type Target } from './target';

/** Where a query starts. Nothing is loaded for `data`. */
export interface First {
  readonly target?: Target;
  readonly loaded?: Loaded;
}

/** Opens documents for joins and rows alike, and decides what a failed link means. */
export class Navigator {
  itemCount: number | undefined;
  readonly breaks: Breaks;
  readonly report = new Report();
  readonly settings: Settings;
  readonly scheduler: Scheduler;

  /** `programs` are all the paths of the run. */
  constructor(
    readonly loader: Loader,
    private readonly programs: readonly Checked[],
  ) {
    ({ settings: this.settings, scheduler: this.scheduler } = loader);
    this.breaks = new Breaks(this.scheduler);
  }

  /** The first page of a top-level query, which was asked for already. */
  async start(plan: Plan, first: Promise<First>, visit: Visit): Promise<Page> {
    const opening = this.openFirst(plan, first, visit);
    if (plan.itemCount === undefined) return opening;
    const [page, { readItemCount }] = await Promise.all([opening, import('./item-count')]);
    this.itemCount = readItemCount(plan.itemCount, page, visit, this);
    return { ...page, itemCount: this.itemCount };
  }

  /** What a run has read, as it may be handed to the app: without an object of the cache's. */
  own<T>(value: T): T {
    const { cache } = this.loader;
    return cache ? cache.own(value) : value;
  }

  validate(schema: StandardSchema, value: unknown, url?: string): Promise<unknown> {
    return validate(schema, this.own(value), url);
  }

  private async openFirst(fetching: Plan, first: Promise<First>, visit: Visit): Promise<Page> {
    const { data } = fetching.query;
    const { target, loaded } = await first;
    if (target && loaded)
      return this.opened(
        this.toPage(loaded, target, fetching.parseOptions, visit),
        fetching,
        visit,
      );
    const { baseUrl } = this.settings;
    const document = isParsedDocument(data)
      ? data
      : markParsed({ data, format: 'json', warnings: [] });
    const base = target?.url ?? tryUrl(document.url ?? '', baseUrl)?.href ?? '';
    const home = { document, base, isBlank: false };
    const page = this.toPage(home, { url: base, home }, {}, visit, true);
    return this.dereferenced(page, fetching, visit);
  }

  /** The request that a selected link stands for; `undefined` for an empty one. */
  requestFor(link: Place, fetching: FetchPlan): Target | undefined {
    const { in: template = '' } = fetching.query;
    const target = targetOf(link, template, this.settings);
    if (target) this.report.clear(fetching.query);
    else if (isObject(link.value))
      this.report.warn(
        () =>
          `No link has every value that ${template} names. Keys there: ${Object.keys(link.value as object).join(', ')}.`,
        { order: [] },
        fetching.query,
      );
    return target && requested(target, fetching);
  }

  async open(
    target: Target,
    fetching: FetchPlan,
    visit: Visit,
    options = fetching.parseOptions,
  ): Promise<Page> {
    const page = target.home
      ? this.toPage(target.home, target, options, visit, true)
      : await this.openWhole(target, options, visit);
    return this.opened(page, fetching, visit);
  }

  private async opened(page: Page, fetching: FetchPlan, visit: Visit): Promise<Page> {
    const { target } = page;
    const fault = graphQlFaultIn(page, fetching);
    if (fault) this.noteFault(page, fault, fetching, visit);
    if (target.anchor && !page.markup && !page.isBlank)
      (await import('./deref/anchors')).checkAnchor(page, target.anchor, visit, this.report);
    return this.dereferenced(this.atFragment(page, visit), fetching, visit);
  }

  /** Takes an error that came with the status 200. Like any failure, it is not kept. */
  noteFault({ place }: Page, warning: string, fetching: FetchPlan, visit: Visit): void {
    this.report.warn(warning, visit, fetching);
    const { edition } = rootOf(place);
    if (edition) this.loader.cache?.disown(edition as Edition);
  }

  /** A document, whatever its fragment. */
  async openWhole(target: Target, options: ParseOptions, visit: Visit): Promise<Page> {
    // Deeper work goes first, so that a chain is finished, and let go, before the next begins.
    const wanted = { ...target, priority: visit.order.length };
    return this.toPage(await this.loader.load(wanted, options, visit.held), target, options, visit);
  }

  /** Does the work of one link. If it fails, that is thrown, or skipped and gives `undefined`. */
  async attempt<T>(
    fetching: FetchPlan,
    linkedFrom: string | undefined,
    visit: Visit,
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
      if (fetching.skipsErrors && error instanceof WizardQueryError) {
        this.report.skip(error, visit);
        return undefined;
      }
      // Work that may lie beyond a limit must not end the run.
      if (!visit.counts) this.scheduler.stopAll(error);
      throw error;
    }
  }

  toPage(
    loaded: Loaded,
    target: Target,
    parseOptions: ParseOptions,
    visit: Visit,
    isData = false,
  ): Page {
    const { document, base, isPrivate, isBlank, isPosted, headers, edition, isMember } = loaded;
    const { data: value, rootName } = document;
    const url = this.loader.secrets.hide(base);
    const concerning = (document as Workbook).warningsFor?.([
      ...this.programs.map(({ scanner }) => scanner.text),
      target.pointer ?? '',
    ]);
    for (const warning of (concerning ?? document.warnings).concat(loaded.warning ?? []))
      this.report.warn(`${url || 'The data'}: ${warning}`, visit);
    const markup = markupOf(document);
    const place: RootPlace = {
      value,
      url,
      base,
      isPrivate,
      isData,
      document,
      target,
      markup,
      headers,
      edition,
      isMember,
      linksOf: (relation) => linksInHeader(headers?.['link'] ?? '', relation, base),
    };
    return {
      value,
      place,
      markup,
      rootName,
      target,
      url,
      parseOptions,
      isBlank,
      isPosted,
      inPieces: loaded.pieces && loaded,
    };
  }

  private atFragment(page: Page, visit: Visit): Page {
    const { target, url } = page;
    if (page.isBlank) return page;
    if (!target.pointer) return page;
    const pointer = compileProgram(target.pointer);
    const { selection, miss } = selectExplained(pointer, [page], visit.bindings, false);
    const inner = selection.placeAt(0);
    if (inner) return { ...page, value: inner.value, place: inner, rootName: undefined };
    if (target.written !== undefined)
      throw new WizardQueryError('not-found', describeMiss(pointer, url, miss), {
        url,
        path: target.pointer,
      });
    this.report.warn(
      `${url} has nothing at #${target.pointer}. (Linked from ${target.linkedFrom ?? 'the data'})`,
      visit,
    );
    return { ...page, value: undefined };
  }

  private async dereferenced(page: Page, fetching: FetchPlan, visit: Visit): Promise<Page> {
    if (!fetching.query.deref || page.value === undefined) return page;
    const { dereference } = await import('./deref/dereference');
    const { base, isMember } = rootOf(page.place);
    const place = await dereference(page.place, this.settings.limits, {
      open: async (target) => {
        const url = isMember ? inArchiveOf(base, target.url) : target.url;
        return (await this.openWhole({ ...target, url }, {}, visit)).place;
      },
      attempt: (from, position, work) =>
        this.attempt(fetching, from, within(visit, position), work),
    });
    return { ...page, value: place.value, place };
  }
}
