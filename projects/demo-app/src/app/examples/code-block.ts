import { ChangeDetectionStrategy, Component, computed, input, signal } from '@angular/core';

const TOKEN =
  /('(?:[^'\\\n]|\\.)*'|"[^"\n]*")|(\/\/.*)|(@\w+|\b(?:import|from|export|class|protected|readonly|const|true|false)\b)|\w+|[^]/g;
const COLOURS = ['string', 'comment', 'keyword'];

/** Code with colours, and a button that copies it. */
@Component({
  selector: 'demo-code-block',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <button class="chip" type="button" aria-live="polite" (click)="copy()">{{ label() }}</button>
    <pre
      tabindex="0"
    >@for (token of tokens(); track $index) {<span [class]="token.colour">{{ token.text }}</span>}</pre>
  `,
  host: { class: 'code-block' },
})
export class CodeBlock {
  readonly code = input.required<string>();

  protected readonly label = signal('Copy');
  protected readonly tokens = computed(() => {
    const tokens: { text: string; colour?: string }[] = [];
    for (const [text, ...groups] of this.code().matchAll(TOKEN)) {
      const [colour, last] = [COLOURS.find((_, i) => groups[i]), tokens.at(-1)];
      if (last && last.colour === colour) last.text += text;
      else tokens.push({ text, colour });
    }
    return tokens;
  });

  protected async copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(this.code());
      this.label.set('Copied');
    } catch {
      this.label.set('Select it to copy');
    }
  }
}
