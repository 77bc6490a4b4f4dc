import {
  CSP_NONCE,
  ChangeDetectionStrategy,
  Component,
  DestroyRef,
  ElementRef,
  afterNextRender,
  effect,
  inject,
  input,
  output,
  signal,
} from '@angular/core';
import { classOfToken, tokenPattern } from '../ui/tokens';
import type { Editor, EditorSetup, Underline } from './code-mirror';

/** A field for a path or for JSON. It is a plain text area until the editor has loaded. */
@Component({
  selector: 'wq-code-field',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    @if (!editor()) {
      <textarea
        #plain
        rows="1"
        spellcheck="false"
        [attr.aria-label]="label()"
        [placeholder]="placeholder()"
        [value]="text()"
        (input)="edit.emit(plain.value)"
      ></textarea>
    }
  `,
  host: {
    class: 'wq-code',
    '[class.wq-invalid]': 'fault()',
    '[attr.data-settled]': "complete() ? '' : null",
  },
})
export class CodeFieldComponent {
  readonly text = input.required<string>();
  readonly label = input.required<string>();
  readonly placeholder = input('');
  readonly fault = input<Underline>();
  readonly complete = input<EditorSetup['complete']>();
  readonly edit = output<string>();

  private readonly host = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
  private readonly nonce = inject(CSP_NONCE);
  private readonly destroyRef = inject(DestroyRef);
  protected readonly editor = signal<Editor | undefined>(undefined);

  constructor() {
    afterNextRender(() => void this.loadEditor());
    effect(() => this.editor()?.setText(this.text()));
    effect(() => this.editor()?.underline(this.fault()));
  }

  private async loadEditor(): Promise<void> {
    const { createEditor } = await import('./code-mirror');
    if (this.destroyRef.destroyed) return;
    const hadFocus = this.host.matches(':focus-within');
    const editor = createEditor({
      parent: this.host,
      text: this.text(),
      label: this.label(),
      placeholder: this.placeholder(),
      nonce: this.nonce,
      colours: { pattern: tokenPattern(), classOf: classOfToken },
      complete: this.complete() && ((before) => this.complete()?.(before)),
      onEdit: (text) => this.edit.emit(text),
    });
    if (hadFocus) editor.focus();
    this.editor.set(editor);
    this.destroyRef.onDestroy(() => editor.destroy());
  }
}
