import type { WizardQueryError } from '../error';
import type { Miss } from '../path/explain';
import type { Program } from '../path/program';

/** The positions of the links that lead to a document, so that reports do not depend on timing. */
export type Order = readonly number[];

interface Ordered<T> {
  readonly order: Order;
  readonly entry: T;
}

function compareOrders(a: Order, b: Order): number {
  const differing = a.findIndex((position, level) => position !== b[level]);
  return differing < 0 || differing >= b.length ? a.length - b.length : a[differing] - b[differing];
}

function inOrder<T>(entries: Ordered<T>[]): T[] {
  return entries.sort((a, b) => compareOrders(a.order, b.order)).map(({ entry }) => entry);
}

export function describeMiss(program: Program, url: string, miss: Miss | undefined): string {
  return `The path "${program.scanner.text}" in ${url}: ${miss?.describe() ?? 'nothing was found.'}`;
}

/** Collects a run's skipped links and warnings. */
export class Report {
  private readonly skipped: Ordered<WizardQueryError>[] = [];
  private readonly notes: Ordered<string>[] = [];
  /** For each path, the first time it lacked a key; `null` once any document had the key. */
  private readonly misses = new Map<Program, Ordered<() => string> | null>();

  /** For each path and topic, its first warning. */
  private readonly topics = new Map<string, Ordered<string>>();

  get errors(): WizardQueryError[] {
    return inOrder(this.skipped);
  }

  get warnings(): string[] {
    const misses = [...this.misses.values()].flatMap((miss) =>
      miss ? { ...miss, entry: miss.entry() } : [],
    );
    return [...new Set(inOrder([...this.notes, ...this.topics.values(), ...misses]))];
  }

  skip(error: WizardQueryError, order: Order): void {
    this.skipped.push({ order, entry: error });
  }

  warn(warning: string, order: Order): void {
    this.notes.push({ order, entry: warning });
  }

  /** Takes the warnings of one run of a path. Each topic is reported once. */
  noteAll(
    { scanner }: Program,
    url: string,
    notes: ReadonlyMap<string, string>,
    order: Order,
  ): void {
    for (const [topic, note] of notes) {
      const key = `${scanner.text}\n${topic}`;
      const first = this.topics.get(key);
      if (!first || compareOrders(order, first.order) < 0)
        this.topics.set(key, { order, entry: `The path "${scanner.text}" in ${url}: ${note}` });
    }
  }

  /** Notes how a path fared on one document. It is a warning only if no document had the key. */
  noteOutcome(program: Program, url: string, miss: Miss | undefined, order: Order): void {
    const first = this.misses.get(program);
    if (!miss?.lacksKey) this.misses.set(program, null);
    else if (first === undefined || (first && compareOrders(order, first.order) < 0)) {
      this.misses.set(program, { order, entry: () => describeMiss(program, url, miss) });
    }
  }
}
