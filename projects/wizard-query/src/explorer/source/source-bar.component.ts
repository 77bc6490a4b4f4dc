import {
  ChangeDetectionStrategy,
  Component,
  computed,
  inject,
  linkedSignal,
  signal,
  viewChild,
  type ElementRef,
} from '@angular/core';
import { formatBytes } from '../ui/format';
import { urlOfFile } from './local-files';
import { Session } from './session';
import { SourceState } from './source-state';

/** Where a source comes from: a URL, files or pasted text. */
@Component({
  selector: 'wq-source-bar',
  changeDetection: ChangeDetectionStrategy.OnPush,
  templateUrl: './source-bar.component.html',
})
export class SourceBarComponent {
  protected readonly source = inject(SourceState);
  private readonly session = inject(Session);
  private readonly dialog = viewChild.required<ElementRef<HTMLDialogElement>>('dialog');
  private pastes = 0;

  protected readonly url = linkedSignal(this.source.url);
  protected readonly pasted = signal('');
  protected readonly localUrls = computed(() =>
    this.session.isLocal(this.source.url()) ? [...this.session.files().keys()].map(urlOfFile) : [],
  );
  protected readonly facts = computed(() => {
    const { info } = this.source.status();
    return info
      ? `${info.format?.toUpperCase() ?? ''} · ${formatBytes(info.size)} · ${Math.round(info.duration)} ms`
      : '';
  });

  protected submit(event: Event): void {
    event.preventDefault();
    if (this.url().trim() !== '') this.source.open(this.url().trim());
  }

  protected choose(picker: HTMLInputElement): void {
    void this.source.openFiles(Array.from(picker.files ?? []));
    // Cleared, so that choosing the same file again counts as a change.
    picker.value = '';
  }

  protected openPasted(): void {
    this.dialog().nativeElement.close();
    void this.source.openFiles([new File([this.pasted()], `pasted-${++this.pastes}`)]);
  }
}
