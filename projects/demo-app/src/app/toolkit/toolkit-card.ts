import { ChangeDetectionStrategy, Component, computed, input, linkedSignal } from '@angular/core';

export interface Trial {
  readonly title: string;
  readonly about: string;
  readonly label: string;
  readonly start: string;
  /** The call that `run` makes, for the reader. */
  readonly call: string;
  readonly run: (data: unknown, text: string) => unknown;
}

/** One toolkit call, with a field for its most telling argument and its live result. */
@Component({
  selector: 'demo-toolkit-card',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <section class="card" [attr.aria-label]="trial().title">
      <div>
        <h2>{{ trial().title }}</h2>
        <p>{{ trial().about }}</p>
        <label>
          {{ trial().label }}
          <textarea
            #field
            rows="3"
            spellcheck="false"
            [value]="text()"
            (input)="text.set(field.value)"
          ></textarea>
        </label>
        <pre class="call">{{ trial().call }}</pre>
      </div>
      <pre class="output" tabindex="0" [class.failed]="outcome().failed">{{ outcome().text }}</pre>
    </section>
  `,
})
export class ToolkitCard {
  readonly trial = input.required<Trial>();
  readonly data = input.required<unknown>();

  protected readonly text = linkedSignal(() => this.trial().start);
  protected readonly outcome = computed(() => {
    try {
      const result = this.trial().run(this.data(), this.text());
      const rows = Array.isArray(result) ? result : [result];
      return {
        failed: false,
        text:
          rows.map((row) => JSON.stringify(row, null, 1).replace(/\n\s*/g, ' ')).join('\n') ||
          'No rows.',
      };
    } catch (error) {
      return { failed: true, text: (error as Error).message };
    }
  });
}
