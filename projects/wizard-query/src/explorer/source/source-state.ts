import { DestroyRef, Injectable, computed, effect, inject, signal, untracked } from '@angular/core';
import { takeUntilDestroyed } from '@angular/core/rxjs-interop';
import { Subject, switchMap, takeUntil } from 'rxjs';
import {
  toPath,
  ɵtrailTo,
  type DocumentInfo,
  type Join,
  type Location,
  type WizardQueryError,
  type ɵStop,
} from 'wizard-query/core';
import { DraftState } from '../draft/draft-state';
import { readingOptionsOf } from '../draft/levels';
import { applyPick, joinAt, type PickMode } from '../draft/pick';
import { isContainer } from '../tree/children';
import { TreeModel, type Row } from '../tree/tree-model';
import { looksLikeLink } from './link-guess';
import { fileNameOf, startingFile, urlOfFile } from './local-files';
import { Session } from './session';

interface SourceStatus {
  readonly isLoading?: boolean;
  readonly isCancelled?: boolean;
  readonly error?: WizardQueryError;
  readonly stop?: ɵStop;
  readonly info?: DocumentInfo;
}

/** The first document, the documents opened inside it, and the tree that shows them. */
@Injectable()
export class SourceState {
  private readonly session = inject(Session);
  private readonly drafts = inject(DraftState);
  private readonly destroyRef = inject(DestroyRef);
  private readonly cancels = new Subject<void>();
  private shownUrl: string | undefined;
  private awaitedStops: readonly ɵStop[] | undefined;

  readonly tree = new TreeModel();
  readonly status = signal<SourceStatus>({});
  readonly url = computed(() => {
    const url: unknown = this.drafts.current()?.in;
    return typeof url === 'string' ? url : '';
  });
  private readonly options = computed(() =>
    JSON.stringify(readingOptionsOf(this.drafts.current())),
  );

  constructor() {
    effect((onCleanup) => {
      const query = { ...(JSON.parse(this.options()) as Join), in: this.url() };
      this.session.generation();
      this.status.set({ isLoading: query.in !== '' });
      if (query.in === '') return;
      const load = this.drafts.whenSettled().pipe(
        switchMap(() => this.session.run(query)),
        takeUntil(this.cancels),
      );
      const loading = untracked(() =>
        load.subscribe({
          next: ({ answer, documents }) => this.show(ɵtrailTo(answer, [])[0], documents[0]),
          error: (error: WizardQueryError) => this.status.set({ error }),
        }),
      );
      onCleanup(() => loading.unsubscribe());
    });
  }

  /** Stops loading the first document, if that is still under way. */
  cancel(): void {
    this.cancels.next();
    if (this.status().isLoading) this.status.set({ isCancelled: true });
  }

  /** Opens a URL. Opening the current one again reloads it and keeps the query. */
  open(url: string): void {
    if (url !== this.url()) this.drafts.set({ in: url, path: '' });
    this.session.forgetAll();
  }

  async openFiles(files: readonly File[]): Promise<void> {
    if (files.length === 0) return;
    // A file that the open local documents link to, or a new version of one, joins them.
    const isPart =
      this.session.isLocal(this.url()) && files.some(({ name }) => this.session.wasAskedFor(name));
    const start = isPart ? this.url() : urlOfFile((await startingFile(files)).name);
    this.session.addFiles(files);
    this.open(start);
  }

  /** The documents that lead to a row, each with the location in it. */
  stopsTo(trail: Readonly<Location>): ɵStop[] {
    const first = this.status().stop;
    if (!first) return [];
    const stops = [{ ...first, location: [] as Location }];
    trail.forEach((key, depth) => {
      const linked = depth > 0 ? this.tree.linkAt(trail.slice(0, depth))?.stop : undefined;
      if (linked) stops.push({ ...linked, location: [] });
      const last = stops[stops.length - 1];
      // A document that is one text has a row for it, but no key.
      if (isContainer(last.value)) last.location.push(key);
    });
    return stops;
  }

  canFollow({ key, value, trail }: Row): boolean {
    if (
      trail.length === 0 ||
      (typeof value !== 'string' && typeof value !== 'number') ||
      value === ''
    )
      return false;
    return (
      looksLikeLink(key, value) || Boolean(joinAt(this.drafts.current(), this.stopsTo(trail))?.in)
    );
  }

  /** Opens the document that a row's value leads to, under that row. */
  follow(trail: Readonly<Location>, given?: string, movesThere = true): void {
    const stops = this.stopsTo(trail);
    const { url, location } = stops[stops.length - 1];
    const [level, written] = [stops.slice(0, -1), stops].map((route) =>
      joinAt(this.drafts.current(), route),
    );
    const join = { ...readingOptionsOf(written), in: given ?? written?.in ?? '' };
    const path = toPath(location);
    const pending = { in: join.in };
    const isWanted = (): boolean => this.tree.linkAt(trail) === pending;
    this.session.forgetFailures();
    this.tree.setLink(trail, pending);
    this.session
      .run({ ...readingOptionsOf(level), in: url, path, join: { [path]: join } })
      .pipe(takeUntilDestroyed(this.destroyRef))
      .subscribe({
        next: ({ answer, warnings }) => {
          const stop = ɵtrailTo(answer, []).at(1);
          if (!isWanted()) return;
          this.tree.setLink(trail, {
            ...pending,
            stop,
            problem: stop
              ? undefined
              : { code: 'not-found', message: warnings.join(' ') || 'The link is empty.' },
          });
          if (stop) this.followAgainUnder(trail);
          if (!movesThere) return;
          this.tree.openLikely(trail);
          this.tree.activate(trail, true);
        },
        error: (problem: WizardQueryError) => {
          if (isWanted()) this.tree.setLink(trail, { ...pending, problem });
        },
      });
  }

  pick(trail: Readonly<Location>, mode: PickMode): void {
    this.drafts.change((query) => applyPick(query, this.stopsTo(trail), mode));
  }

  /** Opens the links on the way to a node, and moves to it. */
  reveal(stops: readonly ɵStop[]): void {
    // In a list of queries, the value may come from a source that is only now being shown.
    this.awaitedStops =
      stops[0].url === this.status().stop?.url || this.awaitedStops === stops ? undefined : stops;
    if (this.awaitedStops) return;
    const trail: Location = [];
    stops.forEach((stop, i) => {
      if (i > 0 && this.tree.linkAt(trail)?.stop?.value !== stop.value)
        this.tree.setLink(trail, { in: stop.in, stop });
      trail.push(...stop.location);
    });
    // A whole linked document has no row of its own, so its link is opened instead.
    if (stops.at(-1)?.location.length === 0) this.tree.setOpen(trail, true);
    this.tree.activate(trail, true);
  }

  private show(stop: ɵStop, info: DocumentInfo): void {
    const isSame = stop.url === this.shownUrl;
    this.shownUrl = stop.url;
    this.status.set({ stop, info });
    this.tree.show(stop.value, fileNameOf(stop.url), isSame);
    if (isSame) this.followAgainUnder([]);
    if (this.awaitedStops) this.reveal(this.awaitedStops);
  }

  /** Reads open links anew, so that no document is left from before a reload. */
  private followAgainUnder(trail: Readonly<Location>): void {
    for (const [inner, link] of this.tree.linksUnder(trail)) this.follow(inner, link.in, false);
  }
}
