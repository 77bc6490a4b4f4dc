import { ChangeDetectionStrategy, Component, computed, inject } from '@angular/core';
import type { PickMode } from '../draft/pick';
import { RunState } from '../result/run-state';
import { TreeSearchComponent } from '../tree/tree-search.component';
import type { Row } from '../tree/tree-model';
import { TreeViewComponent, type Choice } from '../tree/tree-view.component';
import { NotesComponent } from '../ui/notes.component';
import { ProblemComponent } from '../ui/problem.component';
import { NodeActionsComponent } from './node-actions.component';
import { SourceState } from './source-state';
import { DraftState } from '../draft/draft-state';

/** The source as a tree to search, pick from and follow links in. */
@Component({
  selector: 'wq-source-panel',
  imports: [
    NodeActionsComponent,
    NotesComponent,
    ProblemComponent,
    TreeSearchComponent,
    TreeViewComponent,
  ],
  changeDetection: ChangeDetectionStrategy.OnPush,
  templateUrl: './source-panel.component.html',
  host: { class: 'wq-panel wq-source', role: 'group', 'aria-label': 'Source' },
})
export class SourcePanelComponent {
  protected readonly source = inject(SourceState);
  private readonly run = inject(RunState);
  private readonly drafts = inject(DraftState);
  private lastPick: { trail: string; draft: unknown } | undefined;

  protected readonly canFollow = (row: Row): boolean => this.source.canFollow(row);
  protected readonly isMarked = ({ holder, key }: Row): boolean =>
    this.run.matches.has(holder, key);

  /** The warnings of the document that the active row stands in. */
  protected readonly warnings = computed(() => {
    const row = this.source.tree.activeRow();
    return (row.link?.stop ?? this.source.stopsTo(row.trail).at(-1))?.document.warnings ?? [];
  });

  protected choose({ row, adds, isExact }: Choice): void {
    const trail = JSON.stringify(row.trail);
    // Picking the same node again narrows the query to it.
    const isRepeat = this.lastPick?.trail === trail && this.lastPick.draft === this.drafts.draft();
    let mode: PickMode = isExact || isRepeat ? 'one' : 'all';
    if (adds) mode = 'add';
    this.source.pick(row.trail, mode);
    this.lastPick = mode === 'all' ? { trail, draft: this.drafts.draft() } : undefined;
  }
}
