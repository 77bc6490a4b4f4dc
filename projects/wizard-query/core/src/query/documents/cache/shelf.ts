import type { ParsedDocument } from '../../../document';
import type { WizardQueryError } from '../../../error';
import type { Fetched } from '../../../net/fetcher';
import type { Edition } from './edition';

// What a key, the headers and the bookkeeping take.
const ENTRY_BYTES = 300;
// Parsing is cheaper than a request, so when room is short, trees get only this share of it.
const SHARE_OF_TREES = 0.25;
// About how many times its bytes a tree takes.
const TREE_FACTOR = 3;
const MARKUP_FACTOR = 8;

export interface KeptAnswer {
  readonly edition: Edition;
  answer: Fetched;
  /** Only the explorer keeps one. */
  readonly failure?: WizardQueryError;
  /** By how it was read. */
  readonly trees: Map<string, Promise<ParsedDocument>>;
  /** For each list that it is a later page of: the first page that it went with. */
  readonly firstPages: Map<string, Edition>;
  /** The headers that queries have read their `itemCount` or cursor from. */
  readonly headersRead: Set<string>;
  wasRead?: boolean;
  isStored?: boolean;
}

export function toKept(answer: Fetched, edition: Edition): KeptAnswer {
  return { answer, edition, trees: new Map(), firstPages: new Map(), headersRead: new Set() };
}

export interface KeptResult {
  readonly result: unknown;
  readonly editions: ReadonlySet<Edition>;
}

type Kept = KeptAnswer | KeptResult;

/** Holds answers, their trees and results within a size. The least recently used go first. */
export class Shelf {
  private readonly entries = new Map<string, { kept: Kept; bytes: number }>();
  /** The size of each answer's trees, in the same order. */
  private readonly trees = new Map<KeptAnswer, number>();
  private bytes = 0;
  private treeBytes = 0;

  constructor(private readonly maxBytes: number) {}

  *answers(): Generator<KeptAnswer> {
    for (const { kept } of this.entries.values()) if ('edition' in kept) yield kept;
  }

  get(key: string): Kept | undefined {
    const entry = this.entries.get(key);
    if (!entry) return undefined;
    this.entries.delete(key);
    this.entries.set(key, entry);
    const treeBytes = 'edition' in entry.kept && this.trees.get(entry.kept);
    if (treeBytes && this.trees.delete(entry.kept as KeptAnswer))
      this.trees.set(entry.kept as KeptAnswer, treeBytes);
    return entry.kept;
  }

  answerAt(key: string): KeptAnswer | undefined {
    return this.get(key) as KeptAnswer | undefined;
  }

  fits(size: number): boolean {
    return size < Infinity && size + ENTRY_BYTES <= this.maxBytes;
  }

  /** What is too large for the shelf passes it by. */
  set(key: string, kept: Kept, size: number): void {
    this.delete(key);
    const bytes = size + ENTRY_BYTES;
    if (!this.fits(size)) {
      if ('edition' in kept) kept.edition.isStale = true;
      return;
    }
    this.entries.set(key, { kept, bytes });
    this.bytes += bytes;
    this.makeRoom();
  }

  /** Counts a tree that was put into an answer's `trees`, unless it would not fit by itself. */
  addTree(kept: KeptAnswer, how: string, { rootName }: ParsedDocument): void {
    const bytes = (rootName === undefined ? TREE_FACTOR : MARKUP_FACTOR) * kept.answer.body.length;
    const entry = this.entries.get(kept.edition.key);
    if (entry?.kept !== kept || !kept.trees.has(how) || entry.bytes + bytes > this.maxBytes) {
      kept.trees.delete(how);
      return;
    }
    this.trees.set(kept, (this.trees.get(kept) ?? 0) + bytes);
    this.treeBytes += bytes;
    this.makeRoom();
  }

  /** Puts an answer in the place of one that has the same bytes, and so the same trees. */
  replace(old: KeptAnswer, kept: KeptAnswer): void {
    const [entry, treeBytes] = [this.entries.get(old.edition.key), this.trees.get(old)];
    if (entry?.kept !== old) return;
    [entry.kept, old.edition.isStale] = [kept, true];
    for (const [how, tree] of treeBytes ? old.trees : []) kept.trees.set(how, tree);
    if (treeBytes && this.trees.delete(old)) this.trees.set(kept, treeBytes);
  }

  delete(key: string): void {
    const entry = this.entries.get(key);
    if (!entry) return;
    this.entries.delete(key);
    this.bytes -= entry.bytes;
    if (!('edition' in entry.kept)) return;
    // Nothing could invalidate it any more.
    entry.kept.edition.isStale = true;
    this.dropTrees(entry.kept);
  }

  clear(): void {
    for (const key of this.entries.keys()) this.delete(key);
  }

  private dropTrees(kept: KeptAnswer): void {
    this.treeBytes -= this.trees.get(kept) ?? 0;
    this.trees.delete(kept);
    kept.trees.clear();
  }

  private makeRoom(): void {
    while (this.bytes + this.treeBytes > this.maxBytes) {
      const [[parsed], [oldest]] = [this.trees.keys(), this.entries.keys()];
      if (this.treeBytes > SHARE_OF_TREES * this.maxBytes) this.dropTrees(parsed);
      else this.delete(oldest);
    }
  }
}
