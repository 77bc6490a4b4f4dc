import {
  ChangeDetectionStrategy,
  Component,
  ElementRef,
  computed,
  effect,
  inject,
  input,
  output,
  untracked,
} from '@angular/core';
import { uniqueId } from '../ui/unique-id';
import { VirtualWindow } from '../ui/virtual-window';
import { isContainer } from './children';
import { colourOf, cut, describeSize, preview } from './preview';
import type { Row, TreeModel } from './tree-model';

const TYPE_AHEAD_REACH = 2000;

/** A row that the user chose, and the modifier keys that were down. */
export interface Choice {
  readonly row: Row;
  readonly adds: boolean;
  readonly isExact: boolean;
}

/** A WAI-ARIA tree of which only the visible rows exist. */
@Component({
  selector: 'wq-tree-view',
  changeDetection: ChangeDetectionStrategy.OnPush,
  templateUrl: './tree-view.component.html',
  host: {
    class: 'wq-scroller wq-tree',
    role: 'tree',
    tabindex: '0',
    '[attr.aria-label]': 'label()',
    '[attr.aria-activedescendant]': 'window.shows(activeIndex()) ? id + activeIndex() : null',
    '(keydown)': 'onKey($event)',
    '(click)': 'onClick($event)',
  },
})
export class TreeViewComponent {
  readonly model = input.required<TreeModel>();
  readonly label = input.required<string>();
  readonly canFollow = input<(row: Row) => boolean>(() => false);
  readonly isMarked = input<(row: Row) => boolean>(() => false);
  readonly choose = output<Choice>();
  readonly follow = output<Row>();

  protected readonly id = uniqueId();
  protected readonly window = new VirtualWindow(
    inject<ElementRef<HTMLElement>>(ElementRef).nativeElement,
    () => this.model().rowCount(),
  );
  protected readonly activeIndex = computed(() => this.model().activeRow().index);
  protected readonly rows = computed(() =>
    this.window.indexes().map((index) => {
      const row = this.model().rowAt(index);
      const { key, value, link } = row;
      return {
        ...row,
        name: key === '' ? '""' : cut(String(key)),
        size: isContainer(value) ? describeSize(value) : '',
        text: row.isOpen && isContainer(value) ? '' : preview(value),
        colour: colourOf(value),
        isLink: link !== undefined || this.canFollow()(row),
        isMarked: this.isMarked()(row),
      };
    }),
  );

  constructor() {
    effect(() => {
      const model = this.model();
      model.activeTrail();
      untracked(() => this.window.scrollTo(this.activeIndex(), model.wantsRoom));
    });
  }

  protected onClick(event: MouseEvent): void {
    const target = event.target as HTMLElement;
    const index = target.closest<HTMLElement>('[data-index]')?.dataset['index'];
    if (index === undefined) return;
    const row = this.model().rowAt(Number(index));
    const hasModifier = event.shiftKey || event.ctrlKey || event.metaKey || event.altKey;
    this.model().activate(row.trail);
    if (target.closest('.wq-twisty') || (target.closest('.wq-link') && !hasModifier)) {
      this.setOpen(row, !row.isOpen);
    } else {
      if (row.hasChildren && !row.link) this.setOpen(row, true);
      this.emitChoice(row, event);
    }
  }

  protected onKey(event: KeyboardEvent): void {
    const row = this.model().activeRow();
    const target =
      this.window.indexAfterKey(event.key, row.index) ?? this.typedAhead(event, row.index);
    if (target !== undefined) this.moveTo(target);
    else if (event.key === 'Enter' || event.key === ' ') this.emitChoice(row, event);
    else if (event.altKey) return;
    else if (event.key === 'ArrowRight' && row.isOpen) this.moveTo(row.index + 1);
    else if (event.key === 'ArrowRight') this.setOpen(row, true);
    else if (event.key === 'ArrowLeft' && row.isOpen) this.setOpen(row, false);
    else if (event.key === 'ArrowLeft') this.model().activate(row.trail.slice(0, -1));
    else return;
    event.preventDefault();
  }

  /** The next row whose key starts with the typed character. */
  private typedAhead(
    { key, ctrlKey, metaKey, altKey }: KeyboardEvent,
    from: number,
  ): number | undefined {
    if (!/^\S$/.test(key) || ctrlKey || metaKey || altKey) return undefined;
    const count = this.model().rowCount();
    for (let step = 1; step <= Math.min(count, TYPE_AHEAD_REACH); step++) {
      const index = (from + step) % count;
      if (String(this.model().rowAt(index).key).toLowerCase().startsWith(key.toLowerCase()))
        return index;
    }
    return from;
  }

  private moveTo(index: number): void {
    this.model().activate(this.model().rowAt(index).trail);
  }

  private setOpen(row: Row, isOpen: boolean): void {
    if (row.hasChildren) this.model().setOpen(row.trail, isOpen);
    else if (row.link ? row.link.problem : this.canFollow()(row)) this.follow.emit(row);
  }

  private emitChoice(
    row: Row,
    { shiftKey, ctrlKey, metaKey, altKey }: MouseEvent | KeyboardEvent,
  ): void {
    this.choose.emit({ row, adds: shiftKey || ctrlKey || metaKey, isExact: altKey });
  }
}
