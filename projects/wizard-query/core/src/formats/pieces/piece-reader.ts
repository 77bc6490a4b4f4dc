import { MB, joinBytes, type Chunks } from '../../bytes';
import type { Format } from '../../document';
import { WizardQueryError } from '../../error';
import type { Limits } from '../../limits';
import { formatUnder } from '../detect';
import { isArchive } from '../gunzip';
import type { ParseOptions } from '../parse-options';
import { normalizeLineEnds, readingOf, type Reading, type Tree } from '../reading';
import { mediaType } from '../signs';
import { flat, type Cutter, type Cutting, type Fault } from './cutter';
import { Decoding } from './decoding';

// Small enough for a piece's items to die young, and for its text not to be a large object.
const PIECE = 60_000;

/** A cutter for a text that starts like this; `'more'` if a longer start may tell, and none if it is to be read whole. */
type Opened = { cutter: Cutter; format: Format } | 'more' | undefined;

async function cutterFor(
  head: string,
  options: ParseOptions,
  reading: Reading,
  cutting: Cutting,
): Promise<Opened> {
  const { format, guessed } = formatUnder(options, head);
  if (format === 'json' || format === 'ndjson')
    return (await import('./json-cutter')).openJson(head, format, reading, cutting);
  let cutter: Cutter | undefined;
  if (format === 'csv')
    cutter = await (await import('./csv-cutter')).openCsv(head, guessed, reading, cutting);
  // Served as HTML, it is XML only if all of it is well-formed.
  if (format === 'xml' && !(guessed && mediaType(options.contentType) === 'text/html'))
    cutter = (await import('./xml-cutter')).openXml(head, reading, cutting);
  return cutter && { cutter, format };
}

/**
 * Starts to read a file piece by piece, with the guesses that its first bytes allow. It gives nothing
 * for one that has to be read whole; `seen` then has the bytes that were taken.
 */
export async function openPieces(
  source: Chunks | string,
  options: ParseOptions,
  limits: Required<Limits>,
  cutting: Cutting,
  seen: Uint8Array[],
  { headSize = MB, pieceSize = PIECE } = {},
): Promise<PieceReader | undefined> {
  for (let [wanted, size] = [headSize, 0]; ; wanted *= 4) {
    for (
      let chunk;
      typeof source !== 'string' && size < wanted && (chunk = await source.next());
      size += chunk.length
    )
      seen.push(chunk);
    if ((typeof source === 'string' ? source.length : size) < wanted) return undefined;
    const reading = readingOf(options, limits);
    let decoding: Decoding | undefined;
    let opened: Opened;
    try {
      let head = typeof source === 'string' ? source.slice(0, wanted) : '';
      if (typeof source !== 'string') {
        const bytes = joinBytes(seen).subarray(0, wanted);
        decoding = isArchive(bytes)
          ? undefined
          : await Decoding.of(bytes, options, reading.warnings);
        if (!decoding) return undefined;
        head = await decoding.anew().text(bytes);
      }
      opened = await cutterFor(head.replace(/^\ufeff+/, ''), options, reading, cutting);
    } catch (error) {
      // Reading it whole mends it, or says what is wrong.
      if (error instanceof WizardQueryError) return undefined;
      throw error;
    }
    if (opened === 'more') continue;
    const texts =
      typeof source === 'string' || !decoding
        ? slicing(source as string, pieceSize)
        : decoded([...seen], source, decoding, pieceSize);
    return (
      opened && new PieceReader(opened.format, opened.cutter, texts, reading.warnings, decoding)
    );
  }
}

type Texts = () => Promise<string | undefined> | string | undefined;

function slicing(text: string, size: number): Texts {
  let at = 0;
  return () => (at < text.length ? text.slice(at, (at += size)) : undefined);
}

function decoded(queue: Uint8Array[], source: Chunks, decoding: Decoding, size: number): Texts {
  let isOver = false;
  return async () => {
    if (isOver) return undefined;
    const chunk = queue.shift() ?? (await source.next());
    isOver = !chunk;
    // A little more is not worth a piece of its own.
    const end = chunk && chunk.length > 1.5 * size ? size : undefined;
    if (chunk && end) queue.unshift(chunk.subarray(end));
    return decoding.text(chunk?.subarray(0, end));
  };
}

/** Gives a file's items as small documents, and keeps count of where it is in the file. */
export class PieceReader {
  count = 0;
  private text = '';
  private line = 1;
  private column = 1;
  /** A `\r` that a `\n` may follow. */
  private held = '';
  private isAtStart = true;
  private isOver = false;
  private failure: WizardQueryError | undefined;

  constructor(
    readonly format: Format,
    private readonly cutter: Cutter,
    private readonly texts: Texts,
    readonly warnings: ReadonlySet<string>,
    private readonly decoding: Decoding | undefined,
  ) {}

  lastWarnings(): string[] {
    return [...(this.decoding?.lastWarnings() ?? []), ...(this.cutter.lastWarnings?.() ?? [])];
  }

  async next(): Promise<Tree | undefined> {
    // An item that spans many pieces is tried again only once the text has doubled.
    for (let least = 0; !this.isOver;) {
      const more = await this.texts();
      this.take(more);
      if (more !== undefined && this.text.length <= least) continue;
      const {
        length,
        tree,
        count = 0,
        fault,
      } = await this.cutter.cut(this.text, more === undefined, this.line);
      this.isOver = more === undefined || fault !== undefined;
      if (fault) this.failure = this.located(fault);
      else [this.line, this.column] = this.positionAt(length);
      least = length === 0 ? 2 * this.text.length : 0;
      this.text = this.text.slice(length);
      this.count += count;
      // An empty piece would only blur why a level finds nothing.
      if (tree && (count > 0 || tree.markup || this.count === 0)) return tree;
    }
    if (this.failure) throw this.failure;
    return undefined;
  }

  private take(more: string | undefined): void {
    let text = this.isAtStart ? (more ?? '').replace(/^\ufeff+/, '') : (more ?? '');
    this.isAtStart &&= text === '';
    if (this.cutter.normalizes) {
      text = this.held + text;
      this.held = more !== undefined && text.endsWith('\r') ? '\r' : '';
      text = normalizeLineEnds(this.held ? text.slice(0, -1) : text);
    }
    this.text = flat(this.text, text);
  }

  private positionAt(offset: number): [line: number, column: number] {
    const { text } = this;
    let [line, start] = [this.line, 1 - this.column];
    for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) {
      line++;
      start = at + 1;
    }
    return [line, offset - start + 1];
  }

  private located({ error, offset }: Fault): WizardQueryError {
    const [line, column] = this.positionAt(offset);
    const message = error.message.replace(
      /at line \d+, column \d+/,
      `at line ${line}, column ${column}`,
    );
    return new WizardQueryError(error.code, message, { line, column, cause: error.cause });
  }
}
