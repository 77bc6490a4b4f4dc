import { ChangeDetectionStrategy, Component, computed, inject, signal } from '@angular/core';
import { Address } from './address';
import { CheatSheet } from './cheat-sheet';
import { ExamplesPage } from './examples/examples-page';
import { ExplorerPage } from './explorer/explorer-page';
import { LivePage } from './live/live-page';
import { ToolkitPage } from './toolkit/toolkit-page';

@Component({
  selector: 'demo-root',
  imports: [CheatSheet, ExamplesPage, ExplorerPage, LivePage, ToolkitPage],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <header class="site-head">
      <img src="favicon.svg" alt="" width="28" height="28" />
      <h1>wizard-query</h1>
      <p>Data from a chain of files, in one query.</p>
      <nav aria-label="Pages">
        @for (link of links; track link.page) {
          <a
            [href]="link.page === 'explorer' ? explorerLink() : '#page=' + link.page"
            [attr.aria-current]="link.page === page() ? 'page' : null"
            >{{ link.label }}</a
          >
        }
        <button
          #opener
          type="button"
          [attr.aria-expanded]="showsSheet()"
          (click)="showsSheet.set(!showsSheet())"
        >
          Cheat sheet
        </button>
      </nav>
    </header>
    <main>
      @switch (page()) {
        @case ('angular') {
          @defer (on immediate) {
            <demo-examples-page />
          }
        }
        @case ('live') {
          @defer (on immediate) {
            <demo-live-page />
          }
        }
        @case ('toolkit') {
          @defer (on immediate) {
            <demo-toolkit-page />
          }
        }
      }
      <!-- It stays, so that its query, files and headers are there on the way back. -->
      <demo-explorer-page [hidden]="!isExploring()" />
    </main>
    @if (showsSheet()) {
      <demo-cheat-sheet (closed)="showsSheet.set(false); opener.focus()" />
    }
  `,
})
export class App {
  protected readonly page = inject(Address).page;
  protected readonly explorerLink = inject(Address).explorerLink;
  protected readonly isExploring = computed(
    () => !['angular', 'live', 'toolkit'].includes(this.page()),
  );
  protected readonly showsSheet = signal(false);
  protected readonly links = [
    { page: 'explorer', label: 'Explorer' },
    { page: 'angular', label: 'In Angular' },
    { page: 'live', label: 'Live' },
    { page: 'toolkit', label: 'Toolkit' },
  ];
}
