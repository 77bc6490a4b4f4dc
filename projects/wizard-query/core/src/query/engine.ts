import { invalidQuery } from '../check-fields';
import { selectorSyntax } from '../document';
import { WizardQueryError, messageOf } from '../error';
import { loadSelectorSyntax } from '../formats/parse';
import { Fetcher } from '../net/fetcher';
import { OriginPolicy } from '../net/origin-policy';
import { Scheduler, awaitedLater } from '../net/scheduler';
import { Secrets } from '../net/secrets';
import type { Host } from '../net/settings';
import { isList } from '../objects';
import { checkSelectors } from '../path/program';
import type { Cache } from './documents/cache/cache';
import type { CacheRun } from './documents/cache/cache-run';
import { Loader } from './documents/loader';
import type { First, Navigator } from './documents/navigator';
import type { Observer } from './documents/observer';
import { originsOf } from './spec/origins';
import { planQuery, type Plan } from './plan/plan-query';
import type { GivenOptions } from './spec/query';
import type { Checked } from './plan/plan-fetch';
import { requested, topLevelTarget, type Target } from './documents/target';
import type { Spec } from './spec/rows-query';
import { resolveSettings } from './spec/settings';

const CACHE_OF_ROWS = 33_554_432;

/** One run: its checked plans, the parts that carry them out, and its end. */
export class Engine {
  readonly plans: Plan[];
  readonly programs: Checked[] = [];
  readonly loader: Loader;
  /** It comes with the code that answers. */
  navigator: Navigator | undefined;
  readonly hasPaging: boolean;
  private readonly hasRows: boolean;
  private readonly planWarnings = new Set<string>();
  private readonly secrets: Secrets;
  private readonly fetcher: Fetcher;
  private readonly cache: CacheRun | undefined;
  private readonly beganWhole: boolean;
  private readonly signals: (AbortSignal | undefined)[];

  /** Throws for a bad query or bad options. With `earlier`, it tries that run again, on what it got. */
  constructor(
    query: unknown,
    options: GivenOptions,
    host: Host,
    observer: Observer,
    earlier?: Engine,
  ) {
    const secrets = (this.secrets = earlier?.secrets ?? new Secrets());
    const given = resolveSettings(options, host);
    const fetches: Spec[] = [];
    const planning = {
      functions: given.functions,
      warnings: this.planWarnings,
      programs: this.programs,
      fetches,
    };
    this.plans = (isList(query) ? query : [query]).map((each) => planQuery(each, planning));
    this.hasPaging = fetches.some(({ next }) => next !== undefined);
    if (fetches.some(({ method }) => method === 'POST') && !given.transport.canPost)
      throw invalidQuery(
        'The query has a POST, but the transport may only know GET. If it sends `method` and `body`, set its property canPost to true.',
      );
    this.hasRows = this.plans.some(({ table }) => table);
    const isBounded = this.hasRows && options.limits?.cache === undefined;
    const settings = isBounded
      ? { ...given, limits: { ...given.limits, cache: CACHE_OF_ROWS } }
      : given;

    const scheduler = new Scheduler(settings.concurrency, settings.rate);
    const policy = new OriginPolicy(originsOf(query, settings.baseUrl), settings);
    const cache = settings.cache
      ? (settings.cache as unknown as Pick<Cache, 'beginRun'>).beginRun(
          settings,
          observer.cacheUse ?? {},
          this,
        )
      : undefined;
    this.cache = cache;
    this.fetcher = new Fetcher(settings, policy, scheduler, secrets, cache, earlier?.fetcher);
    this.beganWhole = this.fetcher.readsWhole;
    this.loader = new Loader(settings, this.fetcher, scheduler, secrets, observer, cache);
    this.signals = [settings.signal, host.scope?.()];
  }

  /** After a failure: it was that of reading a file in pieces, which a run on this one's answers will not do. */
  get mayTryWhole(): boolean {
    return this.fetcher.readsWhole && !this.beganWhole;
  }

  get errors(): WizardQueryError[] {
    return this.navigator?.report.errors(this.hasRows, this.secrets) ?? [];
  }

  warnings(isFinal = true): string[] {
    return [...this.planWarnings, ...(this.navigator?.report.warnings(isFinal) ?? [])].map(
      this.secrets.hide,
    );
  }

  /** Asks for each query's first document in this very call, and meanwhile loads the code that answers. */
  async begin<Code>(
    load: () => Promise<Code>,
    inPieces?: Target['inPieces'],
  ): Promise<[Code, Promise<First>[]]> {
    const { loader } = this;
    const ask = async (plan: Plan): Promise<First> => {
      const { in: url, data } = plan.query;
      const written = url ? topLevelTarget(url, loader.settings) : undefined;
      if (!written || data !== undefined) return { target: written };
      const target = { ...requested(written, plan), inPieces };
      return { target, loaded: await loader.load(target, plan.parseOptions) };
    };
    const firsts = this.plans.map((plan) => awaitedLater(ask(plan)));
    const code = await load().catch(async (cause: unknown) => {
      // Offline, a request's own failure says more.
      await Promise.all(firsts);
      throw new WizardQueryError(
        'network',
        `A part of the library could not be loaded (${messageOf(cause)}). Reload the page.`,
        { cause },
      );
    });
    return [code, firsts];
  }

  /** Does some of the run's work. It starts in this very call, unless selectors are yet to be checked. */
  async perform<T>(work: () => Promise<T>): Promise<T> {
    this.abortIfTold();
    for (const signal of this.signals) signal?.addEventListener('abort', this.abortIfTold);
    try {
      if (!selectorSyntax.check && this.programs.some(({ facts }) => facts?.selectors.size)) {
        await loadSelectorSyntax();
        this.programs.forEach(checkSelectors);
      }
      return await this.loader.scheduler.guard(work);
    } catch (error) {
      this.stop(error);
      throw this.secrets.hideIn(error);
    }
  }

  /** Ends what is still in flight, which nothing waits for. */
  stop(reason?: unknown): void {
    for (const signal of this.signals) signal?.removeEventListener('abort', this.abortIfTold);
    this.cache?.stop();
    this.loader.scheduler.stopAll(reason);
  }

  private readonly abortIfTold = (): void => {
    const aborted = this.signals.find((signal) => signal?.aborted);
    if (aborted) this.stop(aborted.reason);
  };
}

/** An engine for a query. Its refusal shows no password. */
export function startEngine(
  query: unknown,
  options: GivenOptions,
  host: Host,
  observer: Observer,
  earlier?: Engine,
): Engine {
  try {
    return new Engine(query, options, host, observer, earlier);
  } catch (error) {
    throw new Secrets().hideIn(error);
  }
}
