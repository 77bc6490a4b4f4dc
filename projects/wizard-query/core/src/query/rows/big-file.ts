import type { ParsedDocument } from '../../document';
import { selectExplained, type Miss } from '../../path/explain';
import type { Navigator } from '../documents/navigator';
import type { Page, Visit } from '../documents/page';
import type { Loaded, Pieces } from '../documents/read-answer';
import type { Leg } from '../plan/plan-route';
import type { Selected } from './items';

// Servers drop a connection that nobody reads.
const LONGEST_IDLE_MS = 5000;

/** Gives the pieces of a big file in turn, each as a page, and keeps what only all of them tell. */
export class BigFile {
  private readonly openedAt = performance.now();
  private noted = 0;
  private hasItems = false;
  private hasPhrase = false;
  /** Why its level found nothing, and the keys that it met there. */
  private miss: Miss | undefined;
  private readonly keys = new Set<string>();

  constructor(
    private readonly navigator: Navigator,
    readonly first: Page,
    private readonly pieces: Pieces,
    private readonly visit: Visit,
  ) {}

  get hasIdled(): boolean {
    return this.pieces.isArriving && performance.now() - this.openedAt > LONGEST_IDLE_MS;
  }

  close(): void {
    this.pieces.close();
  }

  async next(): Promise<Page | undefined> {
    const document = await this.nextDocument().finally(() => this.noteWarnings());
    if (!document) this.checkPhrase();
    return document && this.pageOf(document);
  }

  /** All of its pieces, of which nothing is reported before the last is there. `probe` runs `note` on one. */
  async all(probe: (page: Page) => void): Promise<Page[]> {
    const documents: ParsedDocument[] = [];
    for (let document; (document = await this.nextDocument());) documents.push(document);
    const pages = documents.map((document) => this.pageOf(document));
    const { breaks } = this.navigator;
    for (const page of pages) if (!this.hasItems) await breaks.inTurn(() => probe(page));
    this.checkPhrase();
    this.noteWarnings();
    return pages;
  }

  /** Takes what its level selected on a piece. Gives why there is nothing, as it would be on the whole. */
  note({ program }: Leg, { miss, from }: Selected, count: number): Miss | undefined {
    this.hasItems ||= count > 0;
    if (this.hasItems || !miss) return miss;
    const asText = { ...from, wordsAreKeys: false };
    this.hasPhrase ||=
      miss.lacksKey && !selectExplained(program, [asText], from.bindings, false).selection.isEmpty;
    // A key that one piece lacks may be in another.
    if (
      miss.stage > (this.miss?.stage ?? -1) ||
      (miss.stage === this.miss?.stage && !miss.lacksKey)
    ) {
      this.miss = miss;
      this.keys.clear();
    }
    if (miss.stage === this.miss?.stage) for (const key of miss.keys?.() ?? []) this.keys.add(key);
    const describe = (path?: string): string =>
      (this.miss ?? miss)
        .describe(path, [...this.keys])
        .replace(/(?<= in a list of )\d+/, String(this.pieces.count));
    return { ...miss, describe };
  }

  private async nextDocument(): Promise<ParsedDocument | undefined> {
    const { breaks, scheduler } = this.navigator;
    breaks.expectMuch();
    if (breaks.isDue) await breaks.take();
    scheduler.throwIfStopped();
    return this.pieces.next();
  }

  private pageOf(document: ParsedDocument): Page {
    const { navigator, first, visit } = this;
    const loaded = { ...first.inPieces, document, pieces: undefined } as Loaded;
    // Whether a word is a phrase depends on all the items.
    return {
      ...navigator.toPage(loaded, first.target, first.parseOptions, visit),
      wordsAreKeys: true,
    };
  }

  private checkPhrase(): void {
    if (this.hasPhrase && !this.hasItems)
      throw this.pieces.contradiction(
        'No value has the key that "rows" names, so it is a phrase to search for.',
      );
  }

  /** Their words are settled at the end. */
  private noteWarnings(): void {
    const { pieces, first, visit } = this;
    for (; this.noted < pieces.lastWarnings().length; this.noted++) {
      const position = this.noted;
      const words = (): string | undefined => {
        const warning = pieces.lastWarnings().at(position);
        return warning && `${first.url}: ${warning}`;
      };
      this.navigator.report.warn(words, { order: visit.order });
    }
  }
}
