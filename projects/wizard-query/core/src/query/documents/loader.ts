import type { Format } from '../../document';
import { WizardQueryError, messageOf } from '../../error';
import type { ParseOptions } from '../../formats/parse-options';
import { limitError } from '../../limits';
import { ALWAYS_WHOLE } from '../../net/big-files';
import type { Fetched, Fetcher } from '../../net/fetcher';
import type { Scheduler } from '../../net/scheduler';
import type { Secrets } from '../../net/secrets';
import { requestKey, type Wanted } from '../../net/wanted';
import { Recent } from '../../recent';
import type { Archives } from './archives';
import type { CacheRun } from './cache/cache-run';
import { parseAnswer, toLoaded, type Loaded } from './read-answer';
import { askingFor, mayDiffer } from './negotiation';
import type { Observer } from './observer';
import type { Visit } from './page';
import type { DocumentInfo, Progress } from '../spec/query';
import type { Settings } from '../spec/settings';

// Trees take several times their bytes, so only files that were needed twice keep theirs.
const KEPT_TREE_BYTES = 4_000_000;
const FEWEST_TREES = 4;
const SMALLEST_TREE = 1024;

/** Gets each document once for all that wait for it, and keeps the books. */
export class Loader {
  /** Called when a document is no longer waited for. */
  readonly onSettled = new Set<() => void>();
  /** Every request of the run, with the format that it asked for. */
  private readonly asked = new Map<string, Format | undefined>();
  private readonly reading = new Map<string, Promise<Loaded>>();
  private readonly trees: Recent<Loaded>;
  private readonly progress: Progress = { loaded: 0, pending: 0, failed: 0 };
  private archives: Archives | undefined;
  private parsing = 0;
  /** The big files that are still arriving. */
  downloads = 0;
  /** The failures that reading whole would not have met. */
  readonly contradictions = new WeakSet();
  private readonly startedAt = performance.now();

  constructor(
    readonly settings: Settings,
    readonly fetcher: Fetcher,
    readonly scheduler: Scheduler,
    readonly secrets: Secrets,
    private readonly observer: Observer,
    readonly cache: CacheRun | undefined,
  ) {
    this.trees = new Recent(Math.min(KEPT_TREE_BYTES, settings.limits.cache), FEWEST_TREES);
  }

  /** The documents that are being fetched or parsed. */
  get active(): number {
    return this.reading.size + this.downloads;
  }

  async load(wanted: Wanted, options: ParseOptions, held?: Visit['held']): Promise<Loaded> {
    const { format } = options;
    let name = requestKey(wanted);
    let request = askingFor(wanted, this.asked.has(name) ? this.asked.get(name) : format);
    if (
      this.asked.has(name) &&
      this.asked.get(name) !== format &&
      mayDiffer((await this.retrieve(request)).answer, format)
    )
      [name, request] = [`${name} as ${format ?? 'any'}`, askingFor(wanted, format)];

    const key = `${name} ${JSON.stringify(options)}`;
    const kept = this.trees.get(key);
    if (kept) return kept;
    let loading = held?.get(key) ?? this.reading.get(key);
    const isShared = loading !== undefined;
    if (!loading) {
      const info = this.asked.has(name) ? undefined : this.begin(name, wanted, format);
      // A file that is needed again is worth keeping whole.
      if (request.inPieces && (!info || this.fetcher.readsWhole))
        request = { ...request, inPieces: () => Promise.resolve(false) };
      this.reading.set(key, (loading = this.read(key, request, options, info)));
    }
    held?.set(key, loading);
    const loaded = await loading;
    if (!loaded.pieces) return loaded;
    held?.delete(key);
    return isShared ? this.load(wanted, options, held) : loaded;
  }

  /** So that it is asked for as if for the first time. */
  forget(wanted: Wanted): void {
    this.asked.delete(requestKey(wanted));
  }

  /** After a contradiction that ends the run, trying again reads all files whole. */
  noteFailure(error: unknown): void {
    this.fetcher.readsWhole ||= this.contradictions.has(error as object);
  }

  private begin(name: string, { url, linkedFrom: parent }: Wanted, format?: Format): DocumentInfo {
    const { documents } = this.settings.limits;
    if (this.asked.size >= documents) this.scheduler.stopAll(limitError('documents', documents));
    this.count('pending');
    this.scheduler.throwIfStopped();
    this.asked.set(name, format);
    const info = { url: this.secrets.hide(url), parent, size: 0, start: 0, duration: 0 };
    this.observer.documents?.push(info);
    return info;
  }

  /** Without `info`, the run has read this URL before. */
  private async read(
    key: string,
    request: Wanted,
    options: ParseOptions,
    info?: DocumentInfo,
  ): Promise<Loaded> {
    let outcome: keyof Progress = 'failed';
    try {
      const { answer, ...timing } = await this.retrieve(request);
      this.scheduler.throwIfStopped();
      if (info) {
        Object.assign(info, { status: answer.status }, timing);
        this.observer.onDocument?.(info);
      }
      if (answer instanceof WizardQueryError) throw answer;
      const size = answer.body.length;
      if (info) info.size = size;
      const parse = (whole: Fetched): Promise<Loaded> => this.parse(request, whole, options);
      const cutting = info && mayBeBig(answer) && (await request.inPieces?.(request));
      const loaded = await (cutting
        ? (await import('./pieces')).readInPieces({
            loader: this,
            request,
            answer,
            options,
            cutting,
            info,
            parse,
          })
        : parse(answer));
      if (info) info.format = loaded.document.format;
      else this.trees.set(key, loaded, Math.max(size, SMALLEST_TREE));
      outcome = 'loaded';
      return loaded;
    } finally {
      this.reading.delete(key);
      if (info) {
        this.progress.pending--;
        this.count(outcome);
      }
      for (const listener of this.onSettled) listener();
    }
  }

  private async parse(request: Wanted, answer: Fetched, given: ParseOptions): Promise<Loaded> {
    const options = { ...given, limits: this.settings.limits, url: this.secrets.hide(answer.url) };
    const reading = this.cache?.read(request, answer, options) ?? parseAnswer(answer, options);
    // While a reader's code loads, answers would pile up and then all be trees at once.
    if (++this.parsing > this.settings.concurrency) this.scheduler.waitFor(reading);
    try {
      return toLoaded(answer, await reading);
    } catch (error) {
      this.fetcher.broken.add(answer);
      throw error;
    } finally {
      this.parsing--;
    }
  }

  private async retrieve(
    request: Wanted,
  ): Promise<
    { answer: Fetched | WizardQueryError } & Pick<DocumentInfo, 'start' | 'duration' | 'cached'>
  > {
    const elapsed = (): number => performance.now() - this.startedAt;
    let sentAt: number | undefined;
    const fetch = (wanted: Wanted): Promise<Fetched> =>
      this.fetcher.fetch(wanted, () => (sentAt ??= elapsed()));
    const answer = await (
      /^[^?]*!\//.test(request.url) ? this.inArchive(request, fetch) : fetch(request)
    ).catch((error: unknown) => {
      this.scheduler.throwIfStopped();
      if (!(error instanceof WizardQueryError)) throw error;
      this.cache?.fail(request, error);
      return error;
    });
    const start = sentAt ?? elapsed();
    const isCached = sentAt === undefined && 'isCached' in answer;
    return { answer, start, duration: elapsed() - start, ...(isCached && { cached: true }) };
  }

  private async inArchive(...request: Parameters<Archives['fetch']>): Promise<Fetched> {
    const { Archives } = await import('./archives');
    return (this.archives ??= new Archives(this.settings, this.cache)).fetch(...request);
  }

  private count(outcome: keyof Progress): void {
    this.progress[outcome]++;
    try {
      if (!this.scheduler.isStopped) this.settings.onProgress?.({ ...this.progress });
    } catch (cause) {
      this.scheduler.stopAll(
        new WizardQueryError('handler', `onProgress threw: ${messageOf(cause)}`, { cause }),
      );
    }
  }
}

/** Gzip ends with the size of its content. */
function mayBeBig({ body, rest }: Fetched): boolean {
  const isPacked = typeof body !== 'string' && body[0] === 0x1f;
  const size = isPacked ? body.slice(-4).reduceRight((sum, byte) => sum * 256 + byte) : 0;
  return rest !== undefined || Math.max(size, body.length) > ALWAYS_WHOLE;
}
