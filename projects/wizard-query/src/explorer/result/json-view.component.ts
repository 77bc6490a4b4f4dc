import { ChangeDetectionStrategy, Component, computed, input } from '@angular/core';
import { tokensOf } from '../ui/tokens';
import { jsonStart } from './json-lines';

const SHOWN_LINES = 400;

/** The start of a result as coloured JSON. */
@Component({
  selector: 'wq-json-view',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <pre>@for (token of shown().tokens; track $index) {<span [class]="token.colour">{{ token.text }}</span>}</pre>
    @if (shown().isCut) {
      <p class="wq-hint">
        That is only the start. Download the JSON for all of it, or use the tree.
      </p>
    }
  `,
  host: {
    class: 'wq-scroller wq-json',
    tabindex: '0',
    role: 'group',
    'aria-label': 'Result as JSON',
  },
})
export class JsonViewComponent {
  /** Rows arrive in one growing list, so only what holds it is new each time. */
  readonly result = input.required<{ value: unknown }>();

  protected readonly shown = computed(() => {
    const { lines, isCut } = jsonStart(this.result().value, SHOWN_LINES);
    return { tokens: tokensOf(lines.join('\n')), isCut };
  });
}
