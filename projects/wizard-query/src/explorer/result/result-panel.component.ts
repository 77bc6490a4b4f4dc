import { ChangeDetectionStrategy, Component, computed, inject, signal } from '@angular/core';
import { toPath, ɵisList, ɵtrailTo, type Location } from 'wizard-query/core';
import { DraftState } from '../draft/draft-state';
import { mapLevels, queriesOf, type Draft } from '../draft/query-json';
import { fileNameOf } from '../source/local-files';
import { Session } from '../source/session';
import { SourceState } from '../source/source-state';
import { TreeViewComponent } from '../tree/tree-view.component';
import { Announcer } from '../ui/announcer';
import { plural } from '../ui/format';
import { MenuComponent, type MenuItem } from '../ui/menu.component';
import { NotesComponent } from '../ui/notes.component';
import { ProblemComponent } from '../ui/problem.component';
import { TabsComponent } from '../ui/tabs.component';
import { uniqueId } from '../ui/unique-id';
import { toCsv } from './csv-export';
import { JsonViewComponent } from './json-view.component';
import { RunState } from './run-state';
import { serviceSnippet, templateSnippet } from './snippets';
import { tableOf, tableOfFiles } from './table';
import { SHOWN_COLUMNS, TableViewComponent, type Cell } from './table-view.component';

const TABS = ['Tree', 'Table', 'JSON', 'Files'] as const;

function countValues(value: unknown): number {
  return ɵisList(value) ? value.reduce<number>((count, item) => count + countValues(item), 0) : 1;
}

/** The result in four views, the state of the run, and the ways to take both away. */
@Component({
  selector: 'wq-result-panel',
  imports: [
    JsonViewComponent,
    MenuComponent,
    NotesComponent,
    ProblemComponent,
    TableViewComponent,
    TabsComponent,
    TreeViewComponent,
  ],
  changeDetection: ChangeDetectionStrategy.OnPush,
  templateUrl: './result-panel.component.html',
  host: { class: 'wq-panel wq-result', role: 'group', 'aria-label': 'Result' },
})
export class ResultPanelComponent {
  protected readonly run = inject(RunState);
  protected readonly drafts = inject(DraftState);
  private readonly source = inject(SourceState);
  private readonly session = inject(Session);
  private readonly announcer = inject(Announcer);

  protected readonly id = uniqueId();
  protected readonly tabs = TABS;
  protected readonly tab = signal<(typeof TABS)[number]>('Tree');
  protected readonly table = computed(() => tableOf(this.run.result()?.value));
  protected readonly hiddenColumns = computed(() => this.table().columns.length - SHOWN_COLUMNS);
  protected readonly files = computed(() =>
    tableOfFiles(this.run.documents(), (url) => this.session.shorten(url)),
  );
  protected readonly skipped = computed(
    () => this.run.result()?.errors.map(({ message }) => message) ?? [],
  );
  /** The source panel already shows why the first file failed. */
  protected readonly problem = computed(() => {
    const problem = this.run.problem();
    return problem?.message === this.source.status().error?.message ? undefined : problem;
  });

  private readonly outcome = computed(() => {
    const result = this.run.result();
    const files = result?.documents.filter(({ format }) => format).length ?? 0;
    return result
      ? `${plural(countValues(result.value), 'value')} from ${plural(files, 'file')}`
      : '';
  });
  protected readonly summary = computed(() => {
    const isStale = this.run.status() === 'cancelled' || this.run.problem() !== undefined;
    if (isStale && this.outcome()) return `Last good result: ${this.outcome()}`;
    return this.outcome();
  });

  protected readonly copies: MenuItem[] = Object.entries({
    'Service call': serviceSnippet,
    Template: templateSnippet,
    JSON: (draft: Draft) => this.drafts.json.write(draft),
  }).map(([label, write]) => ({
    label,
    action: () => void this.announcer.copy(write(this.drafts.draft() ?? []), label),
  }));

  protected readonly downloads: MenuItem[] = [
    {
      label: 'JSON',
      action: () =>
        this.announcer.download(
          'result.json',
          'application/json',
          JSON.stringify(this.run.result()?.value, null, 2),
        ),
    },
    {
      label: 'CSV',
      action: () => this.announcer.download('result.csv', 'text/csv', toCsv(this.table())),
    },
  ];

  protected cancel(): void {
    this.run.cancel();
    this.source.cancel();
  }

  protected runAgain(): void {
    if (this.source.status().isCancelled) this.source.open(this.source.url());
    else this.run.retry();
  }

  protected skipFailedLinks(): void {
    const skipping = mapLevels(this.drafts.draft(), (level) =>
      level['onError'] ? { ...level, onError: 'skip' } : level,
    ) as Draft;
    const queries = queriesOf(skipping).map((query) => ({ ...query, onError: 'skip' as const }));
    this.drafts.set(ɵisList(skipping) ? queries : queries[0]);
  }

  protected revealCell({ row, column }: Cell): void {
    this.reveal(this.table().locationOf?.(row, column) ?? []);
  }

  /** Shows where a part of the result stands in the source. */
  protected reveal(location: Readonly<Location>): void {
    const result = this.run.result();
    const stops = result ? ɵtrailTo(result.answer, location) : [];
    const last = stops.at(-1);
    if (!last) return;
    // A list of queries gives an object that is keyed by their `in`.
    if (ɵisList(this.drafts.draft()))
      this.drafts.position.set(
        queriesOf(this.drafts.draft()).findIndex((query) => query.in === location[0]),
      );
    this.source.reveal(stops);
    this.announcer.say(`From ${fileNameOf(last.url)} ${toPath(last.location)}`);
  }
}
