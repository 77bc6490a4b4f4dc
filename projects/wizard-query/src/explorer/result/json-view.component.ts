import { ChangeDetectionStrategy, Component, computed, input } from '@angular/core';
import { ɵisList } from 'wizard-query/core';
import { childAt, countChildren, isContainer, keyAt } from '../tree/children';
import { cut } from '../tree/preview';
import { classOfToken, tokenPattern } from '../ui/tokens';

const SHOWN_LINES = 400;
const LONGEST_TEXT = 5000;

/** The lines of `JSON.stringify(value, null, 2)`, made only as far as they are read. */
function* jsonLines(value: unknown, indent = '', head = '', tail = ''): Generator<string> {
  const count = countChildren(value);
  if (!isContainer(value) || count === 0) {
    yield `${indent}${head}${JSON.stringify(typeof value === 'string' ? cut(value, LONGEST_TEXT) : (value ?? null))}${tail}`;
    return;
  }
  yield `${indent}${head}${ɵisList(value) ? '[' : '{'}`;
  for (let position = 0; position < count; position++) {
    const key = keyAt(value, position);
    yield* jsonLines(
      childAt(value, key),
      `${indent}  `,
      typeof key === 'string' ? `${JSON.stringify(key)}: ` : '',
      position < count - 1 ? ',' : '',
    );
  }
  yield `${indent}${ɵisList(value) ? ']' : '}'}${tail}`;
}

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
  readonly value = input.required<unknown>();

  protected readonly shown = computed(() => {
    const lines: string[] = [];
    for (const line of jsonLines(this.value())) if (lines.push(line) > SHOWN_LINES) break;
    const json = lines.slice(0, SHOWN_LINES).join('\n');
    let end = 0;
    // White space goes with the token after it, which halves the elements.
    const tokens = Array.from(json.matchAll(tokenPattern()), (match) => ({
      text: json.slice(end, (end = match.index + match[0].length)),
      colour: classOfToken(match),
    }));
    return { tokens, isCut: lines.length > SHOWN_LINES };
  });
}
