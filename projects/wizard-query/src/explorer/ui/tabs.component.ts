import {
  ChangeDetectionStrategy,
  Component,
  input,
  model,
  viewChildren,
  type ElementRef,
} from '@angular/core';
import { moveFocus } from './move-focus';

/** WAI-ARIA tabs for one panel, whose content changes with the selected tab. */
@Component({
  selector: 'wq-tabs',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    @for (tab of tabs(); track tab) {
      <button
        #button
        type="button"
        role="tab"
        [id]="panel() + tab"
        [attr.aria-controls]="panel()"
        [attr.aria-selected]="tab === selected()"
        [tabindex]="tab === selected() ? 0 : -1"
        (click)="selected.set(tab)"
        (keydown)="onKey($event)"
      >
        {{ tab }}
      </button>
    }
  `,
  host: { class: 'wq-tabs', role: 'tablist' },
})
export class TabsComponent<Tab extends string> {
  readonly tabs = input.required<readonly Tab[]>();
  readonly selected = model.required<Tab>();
  /** The id of the panel. A tab's id is this and its name. */
  readonly panel = input.required<string>();
  private readonly buttons = viewChildren<ElementRef<HTMLElement>>('button');

  protected onKey(event: KeyboardEvent): void {
    moveFocus(event, this.buttons(), ['ArrowLeft', 'ArrowRight'])?.click();
  }
}
