import type { ParsedDocument } from '../../../document';
import { WizardQueryError } from '../../../error';
import type { ParseOptions } from '../../../formats/parse-options';
import { redirectOf } from '../../../net/link-headers';
import type { Asking, Fetched } from '../../../net/fetcher';
import type { RunTransport } from '../../../net/transport';
import type { Wanted } from '../../../net/wanted';
import type { Settings } from '../../spec/settings';
import { parseAnswer } from '../read-answer';
import { isFresh, type CacheState, type Flight } from './cache-state';
import { copyOf } from './copy';
import type { CacheUse, Edition } from './edition';
import { conditionsOf, confirmed, haveSameTree, sayTheSame } from './revalidation';
import type { KeptAnswer } from './shelf';

// About how many times its bytes a tree takes.
const TREE_FACTOR = 3;
const MARKUP_FACTOR = 8;

const transports = /* @__PURE__ */ new WeakMap<object, string>();
let transportCount = 0;

function identityOf(transport: RunTransport): string {
  if (!transport.identity && !transports.has(transport))
    transports.set(transport, `#${transportCount++}`);
  return transport.identity ?? transports.get(transport) ?? '';
}

/** All that two requests by one transport have to agree in. */
function keyOf({ wanted, request }: Pick<Asking, 'wanted' | 'request'>): string {
  const { url, trusted, credentials, redirect, method, body } = request;
  const headers = Object.entries(request.headers).map(
    ([name, value]) => `${name.toLowerCase()}: ${value}`,
  );
  return JSON.stringify([
    wanted.url,
    url,
    trusted,
    credentials,
    redirect,
    method,
    body,
    headers.sort(),
    wanted.repeat,
  ]);
}

const toKept = (answer: Fetched, edition: Edition): KeptAnswer => ({
  answer,
  edition,
  trees: new Map(),
  firstPages: new Map(),
});

/** One run's use of a cache: what it may take from there, and what it leaves there. */
export class CacheRun {
  private readonly transport: string;
  private readonly editions: Set<Edition>;
  /** Nothing that was asked for up to this turn will do. */
  private readonly outdatedUpTo: number;
  /** For each document that is being loaded: its redirects and its answer. */
  private readonly chains = new WeakMap<Wanted, { kept: KeptAnswer; asking: Asking }[]>();
  private sharesTrees = false;

  constructor(
    private readonly state: CacheState,
    private readonly settings: Settings,
    private readonly use: CacheUse,
    private readonly changesTrees: boolean,
  ) {
    // The explorer clears its cache when its transport changes.
    this.transport = use.inspects ? '' : identityOf(settings.transport);
    this.editions = use.editions ??= new Set();
    this.outdatedUpTo = use.outdatedUpTo ?? -1;
  }

  async answer(asking: Asking): Promise<Fetched> {
    const { wanted, request } = asking;
    const key = this.transport + keyOf(asking);
    this.settings.host.scope?.();
    const isKept =
      this.use.inspects ?? (!wanted.repeat && (!wanted.post || this.settings.cachePosts));
    if (!isKept) return this.passBy(asking, key);

    const { shelf, store } = this.state;
    if (store?.serves(this.transport) && !shelf.answerAt(key)) await this.restore(asking, key);
    let kept = shelf.answerAt(key);
    if (!kept || !isFresh(kept.edition, this.state) || !this.suits(kept, wanted)) {
      const flight = this.state.flights.get(key)?.at(-1);
      const isJoined = flight && flight.edition.turn > this.outdatedUpTo && this.isWanted(flight);
      if (isJoined) this.editions.add(flight.edition);
      // Without a flight to wait for, the request leaves in this very call.
      kept = isJoined ? await flight.arrival : undefined;
      if (!kept || (kept.answer.status < 400 && !this.suits(kept, wanted)))
        return this.taken(await this.fetch(asking, key), asking);
    }
    const answer = this.taken(kept, asking);
    const { onKept } = this.settings.transport as RunTransport;
    return { ...answer, ...onKept?.(request, answer), isCached: true };
  }

  /** Reads an answer into a tree, or gives the one that it has. */
  async read(request: Wanted, answer: Fetched, options: ParseOptions): Promise<ParsedDocument> {
    const { shelf } = this.state;
    const found = answer.edition && shelf.answerAt((answer.edition as Edition).key);
    const kept = found?.edition === answer.edition ? found : undefined;
    const shared = this.changesTrees && !this.use.inspects ? undefined : kept;
    const how = JSON.stringify({
      ...options,
      limits: { ...options.limits, documents: 0, cache: 0 },
    });
    const known = shared?.trees.get(how);
    const reading = known ?? parseAnswer(answer, options);
    shared?.trees.set(how, reading);
    this.sharesTrees ||= shared !== undefined;
    let document: ParsedDocument;
    try {
      document = await reading;
    } catch (error) {
      if (this.use.inspects) throw error;
      shared?.trees.delete(how);
      // Such as a sign-in page, or a file that was cut off.
      const isBroken = (error as WizardQueryError).code === 'parse' && !kept?.wasRead;
      if (isBroken) this.dropChain(request);
      throw error;
    }
    const factor = document.rootName === undefined ? TREE_FACTOR : MARKUP_FACTOR;
    if (shared && !known) shelf.addTree(shared, how, factor * answer.body.length);
    if (kept) kept.wasRead = true;
    if (this.state.store) await this.storeChain(request);
    return document;
  }

  /** Takes the failure of a request. The redirects that led to it are a part of it. */
  fail(request: Wanted, { status, code }: WizardQueryError): void {
    if (request.mayBePastEnd && status === 404) void this.storeChain(request);
    else if (!this.use.inspects && code !== 'blocked') this.dropChain(request);
  }

  /** A value without an object of the cache's. */
  own<T>(value: T): T {
    return this.sharesTrees && !this.use.inspects ? copyOf(value) : value;
  }

  private passBy({ first, wanted, request, send }: Asking, key: string): Promise<Fetched> {
    this.use.isUnrepeatable = true;
    this.editions.add(this.newEdition(key, first, wanted));
    // The cursor on the first page of a scroll is good for one reader.
    const firstPage = wanted.repeat
      ? (wanted.firstPage?.edition as Edition | undefined)
      : undefined;
    if (firstPage) this.state.shelf.delete(firstPage.key);
    return send(request);
  }

  private newEdition(key: string, first: Wanted, wanted: Wanted): Edition {
    const { baseUrl, servicePath } = this.settings;
    const [urls, bases] = [new Set([first.url, wanted.url]), { baseUrl, servicePath }];
    return { key, urls, bases, time: Date.now(), turn: ++this.state.turn };
  }

  private isWanted({ edition, since, isCleared }: Flight): boolean {
    return !isCleared && !since.some((picks) => picks(edition));
  }

  /** Whether an answer will do for this request, whatever its age. */
  private suits(kept: KeptAnswer, { firstPage, mayBePastEnd, countHeader }: Wanted): boolean {
    const { answer, edition, firstPages } = kept;
    if (edition.turn <= this.outdatedUpTo) return false;
    if (this.use.inspects) return true;
    if (answer.status === 404 && !mayBePastEnd) return false;
    // A server-rendered page carries only the headers that were asked for.
    if (countHeader && countHeader !== kept.countHeader && !answer.headers?.[countHeader])
      return false;
    if (!firstPage) return true;
    const first = firstPage.edition as Edition | undefined;
    const known = first && firstPages.get(first.key);
    return known ? known === first : first !== undefined && edition.turn >= (first.changedAt ?? 0);
  }

  /** Notes that the run has used an answer. */
  private taken(kept: KeptAnswer, asking: Asking): Fetched {
    const { first, wanted } = asking;
    const { edition, answer, failure } = kept;
    if (failure) throw failure;
    const firstPage = wanted.firstPage?.edition as Edition | undefined;
    if (firstPage) kept.firstPages.set(firstPage.key, firstPage);
    edition.urls.add(first.url);
    this.editions.add(edition);
    this.chains.set(first, [...(this.chains.get(first) ?? []), { kept, asking }]);
    return { ...answer, edition };
  }

  private async fetch(asking: Asking, key: string): Promise<KeptAnswer> {
    const { flights } = this.state;
    const flight: Flight = {
      edition: this.newEdition(key, asking.first, asking.wanted),
      since: [],
    };
    flights.set(key, [...(flights.get(key) ?? []), flight]);
    // So that an invalidation finds the run, also while it waits and after it has failed.
    this.editions.add(flight.edition);
    const arrival = this.revalidate(asking, this.state.shelf.answerAt(key))
      .then(
        (answer) => this.keep(answer, flight, asking),
        (error: unknown) => this.keepFailure(error, flight),
      )
      .finally(() => {
        const others = flights.get(key)?.filter((other) => other !== flight) ?? [];
        if (others.length > 0) flights.set(key, others);
        else flights.delete(key);
      });
    flight.arrival = arrival.catch(() => undefined);
    return arrival;
  }

  private async revalidate(
    { request, send }: Asking,
    old: KeptAnswer | undefined,
  ): Promise<Fetched> {
    if (!old && this.outdatedUpTo < 0 && !this.state.hasDisowned) return send(request);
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
    const { mayBePastEnd, countHeader } = asking.wanted;
    edition.urls.add(url);
    if (prefix) edition.urls.add(url.replace(prefix.replace(/\/?$/, '/'), '/'));
    const old = shelf.answerAt(edition.key);
    const fresh = { ...toKept(answer, edition), countHeader };
    const isGood = (status >= 200 && status < 300) || redirectOf(answer, url) !== undefined;
    const isKept = isGood || (status === 404 && mayBePastEnd === true) || this.use.inspects;
    if (old && (status === 401 || status === 403)) old.edition.isRefused = true;
    if (old && !isKept && status < 500 && status !== 429) shelf.delete(edition.key);
    edition.isStale = !this.isWanted(flight);
    // A later request may have overtaken this one.
    if (!isKept || flight.isCleared || (old && old.edition.turn > edition.turn)) {
      edition.isStale = true;
      return fresh;
    }
    const hasSameTree = old && !old.failure && haveSameTree(old.answer, answer);
    if (hasSameTree && sayTheSame(old, answer, asking)) {
      const { time, turn, isStale } = edition;
      Object.assign(old.edition, { time, turn, isStale });
      return Object.assign(old, {
        answer,
        isStored: false,
        countHeader: countHeader ?? old.countHeader,
      });
    }
    if (old) edition.changedAt = ++this.state.turn;
    const trees = hasSameTree ? [...old.trees] : [];
    shelf.set(edition.key, fresh, answer.body.length);
    for (const [how, tree] of trees) {
      fresh.trees.set(how, tree);
      shelf.addTree(fresh, how, TREE_FACTOR * answer.body.length);
    }
    return fresh;
  }

  /** Typing in the explorer must not ask a dead link again and again. */
  private keepFailure(failure: unknown, { edition, isCleared }: Flight): never {
    const isOwn = failure instanceof WizardQueryError && failure.url && failure.code !== 'blocked';
    if (isOwn && this.use.inspects && !isCleared && edition.urls.has(failure.url)) {
      const answer = { status: 0, body: '', url: failure.url, isPosted: false };
      this.state.shelf.set(edition.key, { ...toKept(answer, edition), failure }, 0);
    }
    throw failure;
  }

  private dropChain(request: Wanted): void {
    const { shelf } = this.state;
    for (const { kept } of this.chains.get(request) ?? [])
      if (shelf.answerAt(kept.edition.key) === kept) shelf.delete(kept.edition.key);
  }

  private async restore(asking: Asking, key: string): Promise<void> {
    const { shelf, store } = this.state;
    const edition = { ...this.newEdition(key, asking.first, asking.wanted), turn: 0 };
    const answer = await store?.get(keyOf(asking), asking.wanted, edition);
    if (answer && !shelf.answerAt(key))
      shelf.set(key, { ...toKept(answer, edition), isStored: true }, answer.body.length);
  }

  /** Only what could be read is worth storing. */
  private async storeChain(request: Wanted): Promise<void> {
    const { store, clearedAt = 0 } = this.state;
    for (const { kept, asking } of store?.serves(this.transport)
      ? (this.chains.get(request) ?? [])
      : []) {
      if (kept.isStored || kept.edition.turn < clearedAt) continue;
      kept.isStored = true;
      await store?.set(keyOf(asking), asking.wanted, kept);
    }
  }
}
