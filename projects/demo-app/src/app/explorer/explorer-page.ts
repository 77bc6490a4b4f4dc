import {
  ChangeDetectionStrategy,
  Component,
  effect,
  inject,
  signal,
  untracked,
} from '@angular/core';
import type { Subscription } from 'rxjs';
import { WizardQueryComponent, type AnyQuery } from 'wizard-query';
import { Address } from '../address';
import { GALLERY, type Example } from './gallery';
import { SharedQueryCheck } from './shared-query-check';

const EXAMPLES = Object.values(GALLERY).flat();
const sourceOf = (query: unknown): unknown => (query as { in?: unknown } | undefined)?.in;

// Pasted and dropped data goes by a bare name.
const isLocal = (query: unknown): boolean =>
  /^[^/]+$/.test((sourceOf(query) as string | undefined) ?? '');

@Component({
  selector: 'demo-explorer-page',
  imports: [WizardQueryComponent],
  changeDetection: ChangeDetectionStrategy.OnPush,
  templateUrl: './explorer-page.html',
})
export class ExplorerPage {
  private readonly address = inject(Address);
  private readonly check = inject(SharedQueryCheck);
  private checking: Subscription | undefined;

  protected readonly gallery = Object.entries(GALLERY);
  protected readonly example = signal<Example | undefined>(undefined);
  protected readonly query = signal<AnyQuery | undefined>(undefined);
  /** A shared query that waits for Run. */
  protected readonly waiting = signal<
    { query: AnyQuery; text: string; reason: string } | undefined
  >(undefined);
  protected readonly note = signal('');
  protected readonly shareLabel = signal('Copy link');

  constructor() {
    effect(() => {
      const json = this.address.sharedQuery();
      untracked(() => (json === null ? this.open(EXAMPLES[0]) : this.openShared(json)));
    });
  }

  protected choose(example: Example): void {
    this.open(example);
    this.shareLabel.set('Copy link');
    this.address.share(example.query, true);
  }

  protected clear(): void {
    this.show(
      undefined,
      'Open a URL, paste some text or drop your own files. Files stay in this browser.',
    );
    this.address.share(undefined, true);
  }

  protected remember(query: AnyQuery): void {
    this.waiting.set(undefined);
    this.shareLabel.set('Copy link');
    this.checking?.unsubscribe();
    if (sourceOf(query) === '') this.address.share(undefined);
    else
      this.checking = this.check
        .isValid(query)
        .subscribe((isValid) => isValid && this.address.share(query));
    if (sourceOf(this.example()?.query) === sourceOf(query)) return;
    this.example.set(undefined);
    this.note.set('Press + on a value to add it as a column, or click a link to open it in place.');
  }

  protected run(query: AnyQuery): void {
    this.show(
      query,
      isLocal(query)
        ? 'This query was made for pasted or dropped data, which is not in the link. Paste or drop that data here to run it.'
        : 'A shared query. Change it, and the address bar follows.',
    );
  }

  protected async copyLink(): Promise<void> {
    try {
      await navigator.clipboard.writeText(location.href);
      this.shareLabel.set(isLocal(this.query()) ? 'Link copied, without your data' : 'Link copied');
    } catch {
      this.shareLabel.set('Copy the address bar');
    }
  }

  private open(example: Example): void {
    // A copy, so that choosing the same example again starts it over.
    this.show(structuredClone(example.query), example.about, example);
  }

  private openShared(json: string): void {
    const example = EXAMPLES.find(({ query }) => JSON.stringify(query) === json);
    if (example) {
      this.open(example);
      return;
    }
    let query: AnyQuery;
    try {
      query = JSON.parse(json) as AnyQuery;
    } catch {
      this.show(
        undefined,
        'The query in this link is damaged, or was cut off. Ask for the link again, or choose an example.',
      );
      return;
    }
    this.show(undefined, 'Someone shared a query with you.');
    this.checking = this.check.reasonToWait(query).subscribe((reason) => {
      if (reason) this.waiting.set({ query, reason, text: JSON.stringify(query, null, 2) });
      else this.run(query);
    });
  }

  private show(query: AnyQuery | undefined, note: string, example?: Example): void {
    this.checking?.unsubscribe();
    this.waiting.set(undefined);
    this.query.set(query);
    this.note.set(note);
    this.example.set(example);
  }
}
