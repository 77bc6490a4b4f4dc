import { WizardQueryError } from '../../../error';
import type { Asking, Fetched } from '../../../net/fetcher';
import { redirectOf } from '../../../net/header-urls';
import type { NetSettings } from '../../../net/settings';
import type { Wanted } from '../../../net/wanted';
import type { CacheState, Flight } from './cache-state';
import { addAppUrl, type CacheUse, type Edition } from './edition';
import { conditionsOf, confirmed, haveSameTree, sayTheSame } from './revalidation';
import { toKept, type KeptAnswer } from './shelf';

function isWanted({ edition, since, isCleared }: Flight): boolean {
  return !isCleared && !since.some((picks) => picks(edition));
}

/** Sends one run's requests for what the cache lacks, and puts their answers on its shelf. */
export class Flights {
  private readonly waiting = new Set<Wanted>();

  constructor(
    private readonly state: CacheState,
    private readonly settings: NetSettings,
    private readonly use: CacheUse,
  ) {}

  /** The answer to another run's request, if one is on its way that will do. */
  join(key: string): Flight['arrival'] {
    const flight = this.state.flights.get(key)?.at(-1);
    if (!flight || flight.edition.turn <= (this.use.outdatedUpTo ?? -1) || !isWanted(flight))
      return undefined;
    // It must neither take longer nor give up sooner than this run's own would.
    if (flight.timeout > this.settings.timeout || flight.retries < this.settings.retries)
      return undefined;
    this.use.editions?.add(flight.edition);
    return flight.arrival;
  }

  send(asking: Asking, edition: Edition): Promise<KeptAnswer> {
    const [{ flights }, { key }] = [this.state, edition];
    const { timeout, retries } = this.settings;
    const flight: Flight = { edition, timeout, retries, since: [] };
    flights.set(key, [...(flights.get(key) ?? []), flight]);
    // So that an invalidation finds the run, also while it waits and after it has failed.
    this.use.editions?.add(edition);
    this.waiting.add(asking.wanted);
    const arrival = this.revalidate(asking, this.state.shelf.answerAt(key))
      .then(
        (answer) => this.keep(answer, flight, asking),
        (error: unknown) => this.keepFailure(error, flight, asking),
      )
      .finally(() => {
        this.waiting.delete(asking.wanted);
        const others = flights.get(key)?.filter((other) => other !== flight) ?? [];
        if (others.length > 0) flights.set(key, others);
        else flights.delete(key);
      });
    flight.arrival = arrival.catch(() => undefined);
    return arrival;
  }

  /** The next run may start in this very tick, and must not take up a scroll at an unknown place. */
  stop(): void {
    for (const wanted of this.waiting) {
      const firstPage = this.state.scrolls.cutOff(wanted, this.use);
      if (firstPage) firstPage.isStale = true;
    }
    this.waiting.clear();
  }

  private async revalidate(
    { request, send }: Asking,
    old: KeptAnswer | undefined,
  ): Promise<Fetched> {
    if (!old && this.use.outdatedUpTo === undefined && !this.state.hasDisowned)
      return send(request);
    // A browser does that by itself, and these headers would cost a preflight.
    const conditions =
      old && !request.method && !this.settings.host.inBrowser ? conditionsOf(old) : {};
    const answer = await send({
      ...request,
      cache: 'no-cache',
      headers: { ...conditions, ...request.headers },
    });
    const isConfirmed = old && answer.status === 304 && Object.keys(conditions).length > 0;
    return isConfirmed ? confirmed(old, answer) : answer;
  }

  private keep(answer: Fetched, flight: Flight, asking: Asking): KeptAnswer {
    const { shelf } = this.state;
    // If the scope has changed meanwhile, this clears the cache, and the flight with it.
    this.settings.host.scope?.();
    const { edition } = flight;
    const { status, url, prefix } = answer;
    const { mayBePastEnd } = asking.wanted;
    edition.urls.add(url);
    if (prefix) edition.urls.add(url.replace(prefix.replace(/\/?$/, '/'), '/'));
    addAppUrl(edition, asking.wanted.url, url, this.state.apiRoots);
    const old = shelf.answerAt(edition.key);
    const fresh = toKept(answer, edition);
    const isGood = (status >= 200 && status < 300) || redirectOf(answer, url) !== undefined;
    const isKept =
      (isGood && !answer.rest) || (status === 404 && mayBePastEnd === true) || this.use.inspects;
    if (old && !isKept && [401, 403, 404, 410].includes(status)) old.edition.isWithdrawn = true;
    if (old && !isKept && status < 500 && status !== 429) shelf.delete(edition.key);
    edition.isStale = !isWanted(flight);
    // A later request may have overtaken this one.
    if (!isKept || flight.isCleared || (old && old.edition.turn > edition.turn)) {
      edition.isStale = true;
      return fresh;
    }
    const hasSameTree = old && !old.failure && haveSameTree(old.answer, answer);
    if (hasSameTree && sayTheSame(old, answer)) {
      const { time, turn, isStale } = edition;
      Object.assign(old.edition, { time, turn, isStale, isWithdrawn: false, reader: undefined });
      return Object.assign(old, { answer, isStored: false });
    }
    if (old) edition.change = { asked: edition.turn, arrived: ++this.state.turn };
    if (hasSameTree) shelf.replace(old, fresh);
    else shelf.set(edition.key, fresh, answer.body.length);
    return fresh;
  }

  /** Typing in the explorer must not ask a dead link again and again. */
  private keepFailure(failure: unknown, { edition, isCleared }: Flight, { wanted }: Asking): never {
    this.state.scrolls.cutOff(wanted, this.use);
    const isOwn = failure instanceof WizardQueryError && failure.url && failure.code !== 'blocked';
    if (isOwn && this.use.inspects && !isCleared && edition.urls.has(failure.url)) {
      const answer = { status: 0, body: '', url: failure.url, isPosted: false };
      this.state.shelf.set(edition.key, { ...toKept(answer, edition), failure }, 0);
    }
    throw failure;
  }
}
