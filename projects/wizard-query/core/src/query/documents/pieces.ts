import { MB, joinBytes, type Chunks } from '../../bytes';
import { markParsed, type ParsedDocument } from '../../document';
import { WizardQueryError, messageOf, withUrl } from '../../error';
import { isGzip } from '../../formats/gunzip';
import type { ParseOptions } from '../../formats/parse-options';
import { asLibraryError } from '../../formats/parse';
import { Contradiction, READ_WHOLE, type Cutting } from '../../formats/pieces/cutter';
import { openPieces, type PieceReader } from '../../formats/pieces/piece-reader';
import { limitError } from '../../limits';
import { timeoutError } from '../../net/failures';
import type { Fetched, Fetcher } from '../../net/fetcher';
import type { Scheduler } from '../../net/scheduler';
import type { Secrets } from '../../net/secrets';
import type { Wanted } from '../../net/wanted';
import type { DocumentInfo } from '../spec/query';
import type { Settings } from '../spec/settings';
import type { CacheRun } from './cache/cache-run';
import { inflating } from './inflating';
import { toLoaded, type Loaded, type Pieces } from './read-answer';

/** What a big file needs of its run's loader. */
interface Loader {
  readonly settings: Settings;
  readonly fetcher: Fetcher;
  readonly scheduler: Scheduler;
  readonly secrets: Secrets;
  readonly cache: CacheRun | undefined;
  readonly contradictions: WeakSet<object>;
  downloads: number;
}

interface BigFile {
  readonly loader: Loader;
  readonly request: Wanted;
  readonly answer: Fetched;
  readonly options: ParseOptions;
  readonly cutting: object;
  readonly info: DocumentInfo;
  /** Reads it whole after all. */
  readonly parse: (answer: Fetched) => Promise<Loaded>;
}

/** Opens a big file for reading piece by piece, or reads it whole if its start says that it must be. */
export async function readInPieces(file: BigFile): Promise<Loaded> {
  const { loader, request, answer, options, cutting, parse } = file;
  const { limits } = loader.settings;
  const url = loader.secrets.hide(answer.url);
  const download = new Download(file);
  const failure = (cause: unknown): unknown => {
    download.close();
    if (loader.scheduler.isStopped) return cause;
    const error = asLibraryError(cause);
    const named = error.url ? error : withUrl(error, url);
    if (cause instanceof Contradiction) loader.contradictions.add(named);
    else if (error.code === 'parse') {
      loader.fetcher.broken.add(answer);
      loader.cache?.fail(request, error);
    }
    return named;
  };

  const { body } = answer;
  const isPacked = typeof body !== 'string' && isGzip(body);
  const chunks = isPacked ? counting(inflating(download), limits.bytes) : download;
  const seen: Uint8Array[] = [];
  let reader: PieceReader | undefined;
  try {
    if (body.length > limits.bytes) throw limitError('bytes', limits.bytes);
    const evidence = { ...options, url, contentType: answer.headers?.['content-type'] };
    reader = await openPieces(
      typeof body === 'string' ? body : chunks,
      evidence,
      limits,
      cutting as Cutting,
      seen,
    );
    for (let chunk; !reader && answer.rest && (chunk = await chunks.next());) seen.push(chunk);
  } catch (cause) {
    throw failure(cause);
  }
  if (!reader) {
    download.close();
    const whole = answer.rest ? { ...answer, body: joinBytes(seen), rest: undefined } : answer;
    loader.fetcher.keep(request, whole);
    return parse(whole);
  }
  seen.length = 0;
  const empty = markParsed({ data: null, format: reader.format, url, warnings: [] });
  return {
    ...toLoaded(answer, empty),
    pieces: piecesOf(reader, download, url, failure, () => loader.cache?.storeChain(request)),
  };
}

function piecesOf(
  reader: PieceReader,
  download: Download,
  url: string,
  failure: (cause: unknown) => unknown,
  onRead: () => Promise<void> | undefined,
): Pieces {
  let isClosed = false;
  return {
    async next(): Promise<ParsedDocument | undefined> {
      const tree = await (isClosed ? undefined : reader.next())?.catch((cause: unknown) => {
        if (!isClosed) throw failure(cause);
      });
      if (!tree && !isClosed) await onRead();
      if (!tree) return undefined;
      const { data, rootName, markup } = tree;
      return markParsed(
        { data, format: reader.format, rootName, url, warnings: [...reader.warnings] },
        markup,
      );
    },
    close() {
      isClosed = true;
      download.close();
    },
    lastWarnings: () => reader.lastWarnings(),
    contradiction: (problem) => failure(new Contradiction(`${problem} ${READ_WHOLE}`)),
    get isArriving() {
      return download.isArriving;
    },
    get count() {
      return reader.count;
    },
  };
}

function counting(chunks: Chunks, limit: number): Chunks {
  let size = 0;
  return {
    close: chunks.close,
    async next() {
      const chunk = await chunks.next();
      if ((size += chunk?.length ?? 0) > limit) throw limitError('bytes', limit);
      return chunk;
    },
  };
}

/** The bytes of an answer: those at hand, and then the rest as it arrives. Only waiting for them takes of the timeout. */
class Download implements Chunks {
  private start: Uint8Array | undefined;
  private rest: Chunks | undefined;
  private size: number;
  /** Since the last full MB. */
  private waited = 0;
  private readonly openedAt = performance.now();
  private readonly duration: number;

  constructor(private readonly file: Pick<BigFile, 'loader' | 'answer' | 'info'>) {
    const { answer, loader, info } = file;
    this.start = typeof answer.body === 'string' ? undefined : answer.body;
    this.size = answer.body.length;
    this.rest = answer.rest;
    this.duration = info.duration;
    if (this.rest) loader.downloads++;
  }

  readonly next = async (): Promise<Uint8Array | undefined> => {
    const { start, rest, size } = this;
    this.start = undefined;
    if (start ?? !rest) return start;
    const { loader, answer, info } = this.file;
    const { timeout, limits } = loader.settings;
    const since = performance.now();
    const chunk = await loader.scheduler.guard(
      () =>
        rest.next().catch((cause: unknown) => {
          throw this.broken(messageOf((cause as Error | undefined)?.cause ?? cause), cause);
        }),
      { ms: Math.max(timeout - this.waited, 1), error: () => timeoutError(answer.url, timeout) },
    );
    info.size = this.size += chunk?.length ?? 0;
    info.duration = this.duration + performance.now() - this.openedAt;
    const isNewMb = Math.floor(this.size / MB) > Math.floor(size / MB);
    this.waited = isNewMb ? 0 : this.waited + performance.now() - since;
    if (this.size > limits.bytes) throw limitError('bytes', limits.bytes);
    if (chunk) return chunk;
    const isEncoded = answer.headers?.['content-encoding'] !== undefined;
    if (!isEncoded && this.size < Number(answer.headers?.['content-length']))
      throw this.broken('it ended before its Content-Length');
    this.close();
    return undefined;
  };

  get isArriving(): boolean {
    return this.rest !== undefined;
  }

  readonly close = (): void => {
    const { rest, file } = this;
    this.rest = undefined;
    if (!rest) return;
    rest.close();
    file.loader.downloads--;
    file.loader.scheduler.onStop.delete(rest.close);
  };

  private broken(detail: string, cause?: unknown): WizardQueryError {
    const problem = `The connection broke after ${this.size.toLocaleString('en')} bytes (${detail}), so the rows are not complete. Read it again; run() does so by itself, with its retries.`;
    return new Contradiction(problem, 'network', cause);
  }
}
