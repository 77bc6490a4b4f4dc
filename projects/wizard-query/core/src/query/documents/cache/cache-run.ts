import type { ParsedDocument } from '../../../document';
import type { WizardQueryError } from '../../../error';
import type { ParseOptions } from '../../../formats/parse-options';
import type { Asking, Fetched } from '../../../net/fetcher';
import type { RunTransport } from '../../../net/transport';
import type { Wanted } from '../../../net/wanted';
import { identityOf } from '../../../values/identity';
import type { Settings } from '../../spec/settings';
import { parseAnswer } from '../read-answer';
import { isFresh, type CacheState } from './cache-state';
import { copyOf } from './copy';
import type { CacheUse, Edition } from './edition';
import { Flights } from './flights';
import { keyOf } from './keys';
import { toKept, type KeptAnswer } from './shelf';

async function lastChange(answering: Promise<Fetched>, before?: Promise<number>): Promise<number> {
  const answer = await answering.catch(() => undefined);
  return Math.max(
    (answer?.edition as Edition | undefined)?.change?.asked ?? 0,
    (await before) ?? 0,
  );
}

/** One run's use of a cache: what it may take from there, and what it leaves there. */
export class CacheRun {
  private readonly transport: string;
  private readonly flights: Flights;
  /** For each document that is being loaded: its redirects and its answer. */
  private readonly chains = new WeakMap<Wanted, { kept: KeptAnswer; wanted: Wanted }[]>();
  /** What was wanted, by the answer that it ended in. */
  private readonly requests = new WeakMap<Edition, Wanted>();
  /** By a list's first page: the last turn at which one of the pages asked for so far changed. */
  private readonly changes = new WeakMap<object, Promise<number>>();
  private sharesTrees = false;

  constructor(
    private readonly state: CacheState,
    private readonly settings: Settings,
    private readonly use: CacheUse,
    private readonly changesTrees: boolean,
  ) {
    // The explorer clears its cache when its transport changes.
    const transport: RunTransport = settings.transport;
    this.transport = use.inspects ? '' : (transport.identity ?? identityOf(transport));
    this.flights = new Flights(state, settings, use);
  }

  answer(asking: Asking): Promise<Fetched> {
    const list = asking.wanted.firstPage?.edition;
    const before = list && this.changes.get(list);
    const answering = this.find(asking, before);
    if (list) this.changes.set(list, lastChange(answering, before));
    return answering;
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
    if (shared && !known) shelf.addTree(shared, how, document);
    if (kept) kept.wasRead = true;
    if (this.state.store) await this.storeChain(request);
    return document;
  }

  /** Takes the failure of a request. The redirects that led to it are a part of it. */
  fail(request: Wanted, { status, code }: WizardQueryError): void {
    if (request.mayBePastEnd && status === 404) void this.storeChain(request);
    else if (!this.use.inspects && code !== 'blocked') this.dropChain(request);
  }

  /** Takes back an answer that turned out to report an error, and the redirects to it. */
  disown(edition: Edition): void {
    const request = this.requests.get(edition);
    if (!request || this.use.inspects) return;
    const { store } = this.state;
    for (const { kept } of this.chains.get(request) ?? []) {
      kept.edition.isStale = true;
      if (store?.serves(this.transport)) void store.outdate(kept.edition);
    }
  }

  fits(size: number): boolean {
    return this.state.shelf.fits(size);
  }

  stop(): void {
    this.flights.stop();
  }

  /** A value without an object of the cache's. */
  own<T>(value: T): T {
    return this.sharesTrees && !this.use.inspects ? copyOf(value) : value;
  }

  /** A page of a list is out of step if it was asked for before an earlier one changed. */
  private async find(asking: Asking, earlierChange?: Promise<number>): Promise<Fetched> {
    const { wanted, request } = asking;
    const key = this.transport + keyOf(asking);
    this.settings.host.scope?.();
    const isScroll = Boolean(wanted.repeat) || this.state.scrolls.begins(key);
    const isKept = this.use.inspects ?? (!isScroll && (!wanted.post || this.settings.cachePosts));
    if (!isKept) return this.passBy(asking, key);

    const { shelf, store } = this.state;
    if (store?.serves(this.transport) && !shelf.answerAt(key)) await this.restore(asking, key);
    const isUsable = (kept?: KeptAnswer): kept is KeptAnswer =>
      kept !== undefined && isFresh(kept.edition, this.state) && this.suits(kept, wanted);
    // Pages that need a request anyway leave side by side.
    const changedAt = earlierChange && isUsable(shelf.answerAt(key)) ? await earlierChange : 0;
    let kept = shelf.answerAt(key);
    if (!isUsable(kept) || kept.edition.turn < changedAt) {
      const arrival = this.flights.join(key);
      // Without a flight to wait for, the request leaves in this very call.
      kept = arrival && (await arrival);
      if (!kept || kept.answer.rest || (kept.answer.status < 400 && !this.suits(kept, wanted)))
        return this.taken(await this.flights.send(asking, this.newEdition(key, asking)), asking);
    }
    const answer = this.taken(kept, asking);
    const { onKept } = this.settings.transport as RunTransport;
    return { ...answer, ...onKept?.(request, answer), isCached: true };
  }

  private async passBy(asking: Asking, key: string): Promise<Fetched> {
    const { wanted, request, send } = asking;
    this.use.isUnrepeatable = true;
    this.use.editions?.add(this.newEdition(key, asking));
    const { scrolls, shelf, store } = this.state;
    const firstPage = wanted.repeat ? scrolls.claim(wanted, this.use) : undefined;
    if (firstPage) shelf.delete(firstPage.key);
    if (firstPage && store?.serves(this.transport)) await store.outdate(firstPage);
    return send(request);
  }

  private newEdition(key: string, { first, wanted }: Asking): Edition {
    const { baseUrl, servicePath } = this.settings;
    const [urls, bases] = [new Set([first.url, wanted.url]), { baseUrl, servicePath }];
    return { key, urls, bases, time: Date.now(), turn: ++this.state.turn };
  }

  /** Whether an answer will do for this request, whatever its age. */
  private suits(kept: KeptAnswer, { firstPage, mayBePastEnd, readsHeaders }: Wanted): boolean {
    const { answer, edition, firstPages } = kept;
    if (edition.turn <= (this.use.outdatedUpTo ?? -1)) return false;
    if (this.use.inspects) return true;
    if (answer.status === 404 && !mayBePastEnd) return false;
    // A server-rendered page carries only the headers that were asked for.
    if (readsHeaders?.some((name) => !kept.headersRead.has(name) && !answer.headers?.[name]))
      return false;
    if (!firstPage) return true;
    const first = firstPage.edition as Edition | undefined;
    if (!first) return false;
    const known = firstPages.get(first.key);
    if (known) return known === first;
    // A store does not know when the first page changed, only when it was last asked for.
    return edition.turn === 0
      ? edition.time >= first.time
      : edition.turn >= (first.change?.arrived ?? 0);
  }

  /** Notes that the run has used an answer. */
  private taken(kept: KeptAnswer, { first, wanted }: Asking): Fetched {
    const { edition, answer, failure } = kept;
    if (failure) throw failure;
    const firstPage = wanted.firstPage?.edition as Edition | undefined;
    if (firstPage) kept.firstPages.set(firstPage.key, firstPage);
    for (const name of wanted.readsHeaders ?? []) kept.headersRead.add(name);
    edition.urls.add(first.url);
    this.use.editions?.add(edition);
    this.requests.set(edition, first);
    this.chains.set(first, [...(this.chains.get(first) ?? []), { kept, wanted }]);
    return { ...answer, edition };
  }

  private dropChain(request: Wanted): void {
    const { shelf } = this.state;
    for (const { kept } of this.chains.get(request) ?? [])
      if (shelf.answerAt(kept.edition.key) === kept) shelf.delete(kept.edition.key);
  }

  private async restore(asking: Asking, key: string): Promise<void> {
    const { shelf, store } = this.state;
    const edition = { ...this.newEdition(key, asking), turn: 0 };
    const answer = await store?.get(asking.wanted, edition);
    if (answer && !shelf.answerAt(key))
      shelf.set(key, { ...toKept(answer, edition), isStored: true }, answer.body.length);
  }

  /** Only what could be read is worth storing. */
  async storeChain(request: Wanted): Promise<void> {
    const { store, clearedAt = 0 } = this.state;
    if (!store?.serves(this.transport)) return;
    for (const { kept, wanted } of this.chains.get(request) ?? []) {
      if (kept.isStored || kept.answer.rest || kept.edition.turn < clearedAt) continue;
      kept.isStored = true;
      await store.set(wanted, kept);
    }
  }
}
