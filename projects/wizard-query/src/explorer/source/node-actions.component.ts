import {
  ChangeDetectionStrategy,
  Component,
  computed,
  effect,
  inject,
  linkedSignal,
  viewChild,
  type ElementRef,
} from '@angular/core';
import { toJsonPath, toLocation, toPath, toPointer } from 'wizard-query/core';
import { isContainer } from '../tree/children';
import { Announcer } from '../ui/announcer';
import { MenuComponent, type MenuItem } from '../ui/menu.component';
import { fileNameOf } from './local-files';
import { SourceState } from './source-state';

/** Where the active node is, and a button for each thing that a click or key can do with it. */
@Component({
  selector: 'wq-node-actions',
  imports: [MenuComponent],
  changeDetection: ChangeDetectionStrategy.OnPush,
  templateUrl: './node-actions.component.html',
})
export class NodeActionsComponent {
  protected readonly source = inject(SourceState);
  private readonly announcer = inject(Announcer);
  private readonly template = viewChild<ElementRef<HTMLInputElement>>('template');
  private readonly opener = viewChild.required<ElementRef<HTMLButtonElement>>('opener');

  protected readonly row = this.source.tree.activeRow;
  private readonly stop = computed(() => this.source.stopsTo(this.row().trail).at(-1));
  protected readonly file = computed(() => fileNameOf(this.stop()?.url ?? ''));
  /** From the root of the file, also where a fragment led into it. */
  private readonly location = computed(() => {
    const { url = '', location = [] } = this.stop() ?? {};
    return [...toLocation(decodeURIComponent(url.split('#').at(1) ?? '')), ...location];
  });
  protected readonly path = computed(() => toPath(this.location()));
  protected readonly hasValue = computed(
    () => !isContainer(this.row().value) && this.row().trail.length > 0,
  );
  protected readonly isFollowing = linkedSignal({
    source: this.source.tree.activeTrail,
    computation: () => false,
  });

  protected readonly copies: MenuItem[] = Object.entries({
    'Wizard path': toPath,
    JSONPath: toJsonPath,
    'JSON Pointer': toPointer,
  }).map(([label, write]) => ({
    label,
    action: () => void this.announcer.copy(write(this.location()), label),
  }));

  constructor() {
    effect(() => this.template()?.nativeElement.focus());
  }

  protected follow(event: Event, template: string): void {
    event.preventDefault();
    this.source.follow(this.row().trail, template.trim());
    this.closeForm();
  }

  protected closeForm(): void {
    this.isFollowing.set(false);
    this.opener().nativeElement.focus();
  }
}
