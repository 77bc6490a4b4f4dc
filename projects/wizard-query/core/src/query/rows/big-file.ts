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
    const { navigator, first, pieces, visit } = this;
    const { breaks, scheduler } = navigator;
    breaks.expectMuch();
    if (breaks.isDue) await breaks.take();
    scheduler.throwIfStopped();
    const document = await pieces.next().finally(() => this.noteWarnings());
    if (!document && this.hasPhrase && !this.hasItems)
      throw pieces.contradiction(
        'No value has the key that "rows" names, so it is a phrase to search for.',
      );
    if (!document) return undefined;
    const loaded = { ...first.inPieces, document, pieces: undefined } as Loaded;
    // Whether a word is a phrase depends on all the items.
    return {
      ...navigator.toPage(loaded, first.target, first.parseOptions, visit),
      wordsAreKeys: true,
    };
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
