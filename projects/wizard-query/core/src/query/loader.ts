import { markParsed, type Format, type ParsedDocument } from '../document';
import { WizardQueryError, messageOf } from '../error';
import { parse, type ParseOptions } from '../formats/parse';
import { limitError } from '../limits';
import { Fetcher, type Fetched } from '../net/fetcher';
import type { OriginPolicy } from '../net/origin-policy';
import type { Scheduler } from '../net/scheduler';
import type { Secrets } from '../net/secrets';
import { requestKey } from '../net/wanted';
import { askingFor, mayDiffer } from './negotiation';
import type { DocumentStore, Observer, StoredDocument } from './observer';
import type { DocumentInfo, Progress } from './query';
import type { Settings } from './settings';
import type { Target } from './target';

export interface Loaded {
  readonly document: ParsedDocument;
  readonly fetched: Fetched;
}

interface Request {
  readonly info: DocumentInfo;
  readonly stored: Promise<StoredDocument>;
  isCounted: boolean;
}

export function hasNoContent(status: number): boolean {
  return status === 204 || status === 205;
}

/** Fetches each URL once a run, parses it once for each set of options, and keeps the books. */
export class Loader {
  readonly documents: DocumentInfo[];
  private readonly requests = new Map<string, Request>();
  private readonly store: DocumentStore;
  private readonly progress: Progress = { loaded: 0, pending: 0, failed: 0 };
  private readonly fetcher: Fetcher;
  private readonly startedAt = performance.now();

  constructor(
    private readonly settings: Settings,
    policy: OriginPolicy,
    private readonly scheduler: Scheduler,
    readonly secrets: Secrets,
    observer: Observer,
  ) {
    this.fetcher = new Fetcher(settings, policy, scheduler, secrets);
    this.store = observer.store ?? new Map<string, StoredDocument>();
    this.documents = observer.documents ?? [];
  }

  async load(target: Target, options: ParseOptions): Promise<Loaded> {
    const { format } = options;
    const earlier = this.requests.get(target.url)?.stored ?? this.store.get(target.url);
    const key =
      earlier && mayDiffer(await earlier, format)
        ? `${requestKey(askingFor(target, format))} again`
        : target.url;
    const request = this.requests.get(key) ?? this.start(key, target, format);
    const { info } = request;
    let outcome: keyof Progress = 'failed';
    try {
      const { answer, start, duration, parsed } = await request.stored;
      this.scheduler.throwIfStopped();
      Object.assign(info, { status: answer.status, start, duration });
      if (answer instanceof WizardQueryError) throw answer;
      info.size = answer.body.length;
      const document = await this.parseOnce(answer, options, parsed);
      info.format ??= document.format;
      outcome = 'loaded';
      return { document, fetched: answer };
    } finally {
      if (!request.isCounted) {
        request.isCounted = true;
        this.progress.pending--;
        this.count(outcome);
      }
    }
  }

  private start(key: string, target: Target, format?: Format): Request {
    const { documents } = this.settings.limits;
    if (this.requests.size >= documents) this.scheduler.stopAll(limitError('documents', documents));
    this.count('pending');
    this.scheduler.throwIfStopped();
    const info = {
      url: this.secrets.hide(target.url),
      parent: target.linkedFrom,
      size: 0,
      start: 0,
      duration: 0,
    };
    const request = { info, stored: this.retrieve(key, target, format), isCounted: false };
    this.requests.set(key, request);
    this.documents.push(info);
    return request;
  }

  private async retrieve(key: string, target: Target, asked?: Format): Promise<StoredDocument> {
    const known = this.store.get(key);
    if (known) return known;
    const elapsed = (): number => performance.now() - this.startedAt;
    let sentAt: number | undefined;
    const answer = await this.fetcher
      .fetch(askingFor(target, asked), () => (sentAt ??= elapsed()))
      .catch((error: unknown) => {
        this.scheduler.throwIfStopped();
        if (error instanceof WizardQueryError) return error;
        throw error;
      });
    const start = sentAt ?? elapsed();
    // A redirect, or another run on the same store, may have brought it meanwhile.
    const stored = this.store.get(key) ?? {
      answer,
      asked,
      start,
      duration: elapsed() - start,
      parsed: new Map(),
    };
    // A refusal depends on the query, not on the document.
    if (answer instanceof WizardQueryError && answer.code === 'blocked') return stored;
    this.store.set(key, stored);
    if (answer.url && !this.store.has(answer.url)) this.store.set(answer.url, stored);
    return stored;
  }

  private parseOnce(
    { status, body, url: fullUrl, headers }: Fetched,
    options: ParseOptions,
    parsed: StoredDocument['parsed'],
  ): Promise<ParsedDocument> {
    const url = this.secrets.hide(fullUrl);
    if (hasNoContent(status))
      return Promise.resolve(markParsed({ data: null, format: 'json', url, warnings: [] }));
    const key = JSON.stringify(options);
    const document =
      parsed.get(key) ??
      parse(body, {
        ...options,
        url,
        contentType: headers?.['content-type'],
        limits: this.settings.limits,
      });
    parsed.set(key, document);
    return document;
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
