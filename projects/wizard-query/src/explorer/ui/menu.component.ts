import {
  ChangeDetectionStrategy,
  Component,
  ElementRef,
  effect,
  inject,
  input,
  signal,
  viewChild,
  viewChildren,
} from '@angular/core';
import { moveFocus } from './move-focus';

export interface MenuItem {
  readonly label: string;
  readonly action: () => void;
}

/** A WAI-ARIA menu button. */
@Component({
  selector: 'wq-menu',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <button
      #trigger
      class="wq-button wq-small"
      type="button"
      aria-haspopup="menu"
      [attr.aria-expanded]="isOpen()"
      [disabled]="disabled()"
      (click)="isOpen.set(!isOpen())"
      (keydown.arrowdown)="isOpen.set(true); $event.preventDefault()"
    >
      {{ label() }}<span class="wq-chevron wq-down"></span>
    </button>
    @if (isOpen()) {
      <div role="menu" [attr.aria-label]="label()">
        @for (item of items(); track item.label) {
          <button
            #option
            type="button"
            role="menuitem"
            tabindex="-1"
            (click)="close(); item.action()"
            (keydown)="onKey($event)"
          >
            {{ item.label }}
          </button>
        }
      </div>
    }
  `,
  host: {
    class: 'wq-menu',
    '(focusout)': 'onFocusOut($event)',
    '(keydown.escape)': 'close()',
    // Safari does not focus a clicked button, which would close the menu before the click.
    '(mousedown)': '$event.preventDefault()',
  },
})
export class MenuComponent {
  readonly label = input.required<string>();
  readonly items = input.required<readonly MenuItem[]>();
  readonly disabled = input(false);

  private readonly host = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
  private readonly trigger = viewChild.required<ElementRef<HTMLElement>>('trigger');
  private readonly options = viewChildren<ElementRef<HTMLElement>>('option');
  protected readonly isOpen = signal(false);

  constructor() {
    effect(() => this.options().at(0)?.nativeElement.focus());
  }

  protected close(): void {
    this.trigger().nativeElement.focus();
    this.isOpen.set(false);
  }

  protected onKey(event: KeyboardEvent): void {
    moveFocus(event, this.options(), ['ArrowUp', 'ArrowDown']);
  }

  protected onFocusOut({ relatedTarget }: FocusEvent): void {
    if (this.isOpen() && !this.host.contains(relatedTarget as Node | null)) this.isOpen.set(false);
  }
}
