import {
  ChangeDetectionStrategy,
  Component,
  ElementRef,
  computed,
  effect,
  inject,
  input,
  output,
  signal,
  untracked,
} from '@angular/core';
import { uniqueId } from '../ui/unique-id';
import { VirtualWindow } from '../ui/virtual-window';
import { isContainer } from './children';
import { colourOf, cut, describeSize, preview } from './preview';
import type { Row, TreeModel } from './tree-model';

const TYPE_AHEAD_REACH = 2000;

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
    '(dblclick)': 'onDoubleClick($event)',
    '(pointermove)': 'onPoint($event)',
    '(pointerleave)': 'pointedIndex.set(undefined)',
  },
})
export class TreeViewComponent {
  readonly model = input.required<TreeModel>();
  readonly label = input.required<string>();
  readonly canFollow = input<(row: Row) => boolean>(() => false);
  readonly isMarked = input<(row: Row) => boolean>(() => false);
  /** The column that a row is, or `''` if it could be one. Without this, rows have no button for that. */
  readonly columnOf = input<(row: Row) => string>();
  /** A click, or Enter or Space. */
  readonly choose = output<Row>();
  /** A row's + or −, a double click, or Enter. */
  readonly pick = output<Row>();
  readonly follow = output<Row>();

  protected readonly id = uniqueId();
  protected readonly window = new VirtualWindow(
    inject<ElementRef<HTMLElement>>(ElementRef).nativeElement,
    () => this.model().rowCount(),
  );
  protected readonly activeIndex = computed(() => this.model().activeRow().index);
  protected readonly pointedIndex = signal<number | undefined>(undefined);
  /** The rows that show their button, each with the column that it is. */
  protected readonly buttons = computed(() => {
    const [model, columnOf] = [this.model(), this.columnOf()];
    const shown = [this.activeIndex(), this.pointedIndex() ?? Infinity].filter(
      (index) => index < model.rowCount(),
    );
    return new Map(columnOf && shown.map((index) => [index, columnOf(model.rowAt(index))]));
  });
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
    const row = this.rowOf(event);
    if (!row) return;
    this.model().activate(row.trail);
    if (target.closest('.wq-plus')) this.pick.emit(row);
    else if (target.closest('.wq-twisty, .wq-link')) this.setOpen(row, !row.isOpen);
    else {
      if (row.hasChildren && !row.link) this.setOpen(row, true);
      this.choose.emit(row);
    }
  }

  protected onDoubleClick(event: MouseEvent): void {
    const isOnControl = (event.target as HTMLElement).closest('.wq-plus, .wq-twisty, .wq-link');
    // The first click may have moved the rows, so it is the one that says which is meant.
    if (this.rowOf(event) && !isOnControl) this.pick.emit(this.model().activeRow());
  }

  protected onPoint(event: PointerEvent): void {
    if (event.pointerType === 'mouse') this.pointedIndex.set(this.rowOf(event)?.index);
  }

  protected onKey(event: KeyboardEvent): void {
    const row = this.model().activeRow();
    const target =
      this.window.indexAfterKey(event.key, row.index) ?? this.typedAhead(event, row.index);
    if (target !== undefined) this.moveTo(target);
    else if (event.key === 'Enter' && this.columnOf()) this.pick.emit(row);
    else if (event.key === 'Enter' || event.key === ' ') this.choose.emit(row);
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

  private rowOf({ target }: Event): Row | undefined {
    const index = (target as HTMLElement).closest<HTMLElement>('[data-index]')?.dataset['index'];
    return index === undefined ? undefined : this.model().rowAt(Number(index));
  }
}
