import { DestroyRef, Injectable, computed, effect, inject, signal, untracked } from '@angular/core';
import { Subject, Subscription } from 'rxjs';
import {
  ɵrootOf,
  type DocumentInfo,
  type Progress,
  type WizardQueryError,
  type ɵObserver,
  type ɵSelection,
} from 'wizard-query/core';
import { DraftState } from '../draft/draft-state';
import { queriesOf, type Draft } from '../draft/query-json';
import { Session, type Traced } from '../source/session';
import { TreeModel } from '../tree/tree-model';
import { Matches } from './matches';

const SAMPLED_DOCUMENTS = 20;

/** Runs the draft whenever it changes, and keeps the last good result. */
@Injectable()
export class RunState {
  private readonly session = inject(Session);
  private readonly drafts = inject(DraftState);
  private running = new Subscription();
  /** For completion: some of the documents that each level of the query ran on. */
  private samples = new Map<string, unknown[]>();
  private readonly error = signal<WizardQueryError | undefined>(undefined);
  private readonly sources = computed(() =>
    JSON.stringify(queriesOf(this.drafts.draft()).map((query) => query.in)),
  );

  readonly status = signal<'idle' | 'running' | 'ended' | 'cancelled'>('idle');
  readonly result = signal<Traced | undefined>(undefined);
  readonly problem = computed(() => this.drafts.refusal() ?? this.error());
  readonly progress = signal<Progress>({ loaded: 0, pending: 0, failed: 0 });
  readonly documents = signal<readonly DocumentInfo[]>([], { equal: () => false });
  readonly matches = new Matches();
  readonly tree = new TreeModel();
  readonly results = new Subject<unknown>();
  readonly errors = new Subject<WizardQueryError>();

  constructor() {
    effect(() => {
      this.sources();
      // The result of other files is no "last good result" for these.
      this.result.set(undefined);
      this.error.set(undefined);
      this.documents.set([]);
      this.samples = new Map();
    });
    effect(() => {
      const draft = this.drafts.draft();
      this.session.generation();
      untracked(() => this.schedule(draft));
    });
    inject(DestroyRef).onDestroy(() => {
      this.running.unsubscribe();
      this.matches.replace([]);
    });
  }

  samplesAt(address: string): readonly unknown[] {
    return this.samples.get(address) ?? [];
  }

  cancel(): void {
    this.running.unsubscribe();
    this.status.set('cancelled');
  }

  /** Runs again, asking anew only for what failed or never came. */
  retry(): void {
    this.session.forgetFailures();
    this.schedule(this.drafts.draft());
  }

  private schedule(draft: Draft | undefined): void {
    this.running.unsubscribe();
    this.running = new Subscription();
    if (!draft) this.status.set('idle');
    else this.running.add(this.drafts.whenSettled().subscribe(() => this.start(draft)));
  }

  private start(draft: Draft): void {
    const documents: DocumentInfo[] = [];
    const selections: ɵSelection[] = [];
    const sampled = new Map<string, unknown[]>();
    const onSelect: ɵObserver['onSelect'] = (address, [page], selection) => {
      const samples = sampled.get(address) ?? [];
      if (samples.length < SAMPLED_DOCUMENTS)
        samples.push(page.target.pointer ? page.value : ɵrootOf(page.place).document);
      sampled.set(address, samples);
      this.samples.set(address, samples);
      selections.push(selection);
    };
    const onProgress = (progress: Progress): void => {
      this.progress.set(progress);
      this.documents.set(documents);
    };
    const end = (error?: WizardQueryError): void => {
      this.status.set('ended');
      this.error.set(error);
    };
    this.status.set('running');
    this.running.add(
      this.session.run(draft, { onProgress }, { documents, onSelect }).subscribe({
        next: (result) => {
          end();
          this.show(result, selections);
          this.results.next(result.value);
          for (const error of result.errors) this.errors.next(error);
        },
        error: (error: WizardQueryError) => {
          end(error);
          this.errors.next(error);
        },
      }),
    );
  }

  private show(result: Traced, selections: ɵSelection[]): void {
    const previous = this.result();
    // Open nodes stay open, unless the result is of another shape and they mean nothing in it.
    const keepsOpen = previous !== undefined && shapeOf(previous.value) === shapeOf(result.value);
    this.result.set(result);
    this.matches.replace(selections);
    this.tree.show(result.value, 'result', keepsOpen);
  }
}

/** How deep the lists at a value's start go, and what is inside them. */
function shapeOf(value: unknown): string {
  return Array.isArray(value) ? `[${shapeOf(value[0] ?? {})}]` : typeof value;
}
