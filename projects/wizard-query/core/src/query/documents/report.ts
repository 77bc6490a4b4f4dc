import type { WizardQueryError } from '../../error';
import type { Secrets } from '../../net/secrets';
import type { Explained, Miss } from '../../path/explain';
import type { Program } from '../../path/program';
import type { Note } from '../../path/scope';

/** The positions of the links that lead to a document, so that reports do not depend on timing. */
export type Order = readonly number[];

/** Where in the result a piece of work stands. */
export interface Turn {
  readonly order: Order;
  /** Work may run ahead of a limit. What it reports counts only once the result reaches it. */
  readonly counts?: (order: Order) => boolean;
}

interface Entry<T> extends Turn {
  readonly entry: T;
}

/** Below 0 if `a` comes first, and 0 if one leads to the other. */
export function compareOrders(a: Order, b: Order): number {
  const differing = a.findIndex((position, level) => position !== b[level]);
  return differing < 0 || differing >= b.length ? 0 : a[differing] - b[differing];
}

function inOrder<T>(entries: Entry<T>[]): T[] {
  return entries
    .filter(({ order, counts }) => counts?.(order) ?? true)
    .sort((a, b) => compareOrders(a.order, b.order) || a.order.length - b.order.length)
    .map(({ entry }) => entry);
}

export function describePath({ scanner }: Pick<Program, 'scanner'>, url: string): string {
  return `The path "${scanner.text}" in ${url || 'the data'}`;
}

export function describeMiss(program: Program, url: string, miss: Miss | undefined): string {
  return `${describePath(program, url)}: ${miss?.describe(program.scanner.text) ?? 'nothing was found.'}`;
}

/** Collects a run's skipped links and warnings. */
export class Report {
  private readonly skipped: Entry<WizardQueryError>[] = [];
  /** For each topic, its first warning; `null` once something showed that there is none. */
  private readonly topics = new Map<unknown, Entry<Note> | null>();
  /** Goes up whenever the report may have changed. */
  version = 0;
  /** A link was skipped or a value was in doubt, even if beyond a limit. */
  hasFindings = false;

  /** With `isOnce`, one for each URL or fault, through which many rows and fields may pass. */
  errors(isOnce: boolean, secrets: Secrets): WizardQueryError[] {
    const all = inOrder(this.skipped).map((error) => secrets.hideIn(error));
    const seen = new Set<string>();
    return all.filter(({ url, message }) => !isOnce || seen.size < seen.add(url ?? message).size);
  }

  /** With `isFinal`, also those which a later document could still have cleared. */
  warnings(isFinal = true): string[] {
    const entries = inOrder([...this.topics.values()].filter((entry) => entry !== null));
    return [
      ...new Set(
        entries.flatMap((entry) =>
          typeof entry === 'string' ? entry : isFinal ? (entry() ?? []) : [],
        ),
      ),
    ];
  }

  skip(error: WizardQueryError, { order, counts }: Turn): void {
    this.skipped.push({ order, counts, entry: error });
    this.hasFindings = true;
    this.version++;
  }

  /** A warning that is put into words only at the end may be cleared until then. */
  warn(entry: Note, { order, counts }: Turn, topic: unknown = entry): void {
    this.hasFindings ||= typeof entry === 'string';
    const first = this.topics.get(topic);
    if (first === null || (first && compareOrders(order, first.order) >= 0)) return;
    this.topics.set(topic, { order, counts, entry });
    this.version++;
  }

  clear(topic: unknown): void {
    this.topics.set(topic, null);
  }

  isCleared(topic: unknown): boolean {
    return this.topics.get(topic) === null;
  }

  /** Takes what a run of a path could not read. */
  noteUnread(
    program: Pick<Program, 'scanner'>,
    url: string,
    notes: Explained['notes'],
    turn: Turn,
  ): void {
    if (notes?.size) this.noteAll(describePath(program, url), program.scanner.text, notes, turn);
  }

  /** Takes notes about one `subject`, each once for all that go by the same `name`. */
  noteAll(subject: string, name: string, notes: NonNullable<Explained['notes']>, turn: Turn): void {
    this.hasFindings ||= notes.size > 0;
    for (const [topic, note] of notes) {
      const tell = (text?: string): string | undefined => text && `${subject}: ${text}`;
      this.warn(
        typeof note === 'string' ? `${subject}: ${note}` : () => tell(note()),
        turn,
        typeof topic === 'string' ? `${name}\n${topic}` : topic,
      );
    }
  }

  /** Notes how a path fared on one document. A lacking key is a warning only if no document had it. */
  noteOutcome(
    program: Program,
    url: string,
    { miss, notes }: Partial<Explained>,
    turn: Turn,
  ): void {
    this.noteUnread(program, url, notes, turn);
    if (miss?.lacksKey) this.warn(() => describeMiss(program, url, miss), turn, program);
    else this.clear(program);
  }
}
