import { Injectable, computed, inject, signal, untracked } from '@angular/core';
import { Subject, of, timer, type Observable } from 'rxjs';
import { WizardQueryError, ɵisList, type Query } from 'wizard-query/core';
import { QueryRunner } from '../../query-runner';
import { QueryJson, queriesOf, type Draft } from './query-json';

const UNDO_DEPTH = 50;
const UNDO_PAUSE_MS = 1000;
const TYPING_PAUSE_MS = 150;

/** The query that the explorer is working on, and its history. */
@Injectable()
export class DraftState {
  readonly json = new QueryJson(inject(QueryRunner).defaults.functions);
  /** Each change that the user makes. */
  readonly changes = new Subject<Draft>();

  private readonly state = signal<{ draft?: Draft; isTyped: boolean }>({ isTyped: false });
  private readonly history = signal<readonly Draft[]>([]);
  private changedAt = 0;
  readonly draft = computed(() => this.state().draft);
  /** Whether the last change came from a key, with more likely to follow. */
  private readonly isTyped = computed(() => this.state().isTyped);
  readonly canUndo = computed(() => this.history().length > 0);
  /** Why the last text, or the last input, did not become the draft. */
  readonly refusal = signal<WizardQueryError | undefined>(undefined);

  /** In a list of queries, the one whose source is shown. */
  readonly position = signal(0);
  readonly current = computed(() => {
    const queries = queriesOf(this.draft());
    return queries.at(this.position()) ?? queries.at(0);
  });

  /** Starts over from the app's query. */
  reset(given: unknown): void {
    this.history.set([]);
    this.position.set(0);
    this.state.set({ isTyped: false });
    this.refusing(() =>
      this.state.set({ draft: given ? this.json.revive(given) : undefined, isTyped: false }),
    );
  }

  set(draft: Draft, isTyped = false): void {
    const previous = this.draft();
    // A run of keys is one step to undo.
    const continuesTyping =
      isTyped && this.isTyped() && Date.now() - this.changedAt < UNDO_PAUSE_MS;
    this.changedAt = Date.now();
    if (previous && !continuesTyping)
      this.history.update((steps) => [...steps.slice(-UNDO_DEPTH), previous]);
    this.apply(draft, isTyped);
  }

  /** Emits when it is time to act on the draft: at once, or after a pause in the typing. */
  whenSettled(): Observable<unknown> {
    return untracked(this.isTyped) ? timer(TYPING_PAUSE_MS) : of(0);
  }

  /** Takes parsed JSON that the user typed. */
  setTyped(value: unknown): void {
    if (typeof value === 'object' && value !== null)
      this.refusing(() => this.set(this.json.revive(value), true));
    else
      this.refusal.set(
        new WizardQueryError(
          'invalid-query',
          'A query is an object, such as { "in": "/books.xml" }.',
        ),
      );
  }

  change(change: (query: Query) => Query, { isTyped = false, query = this.current() } = {}): void {
    const draft = this.draft();
    if (!query) return;
    this.set(
      ɵisList(draft)
        ? queriesOf(draft).map((other) => (other === query ? change(other) : other))
        : change(query),
      isTyped,
    );
  }

  undo(): void {
    const previous = this.history().at(-1);
    this.history.update((steps) => steps.slice(0, -1));
    if (previous) this.apply(previous, false);
  }

  private apply(draft: Draft, isTyped: boolean): void {
    this.refusal.set(undefined);
    this.state.set({ draft, isTyped });
    this.changes.next(draft);
  }

  private refusing(action: () => void): void {
    this.refusal.set(undefined);
    try {
      action();
    } catch (error) {
      if (!(error instanceof WizardQueryError)) throw error;
      this.refusal.set(error);
    }
  }
}
