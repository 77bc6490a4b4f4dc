import { ChangeDetectionStrategy, Component, input } from '@angular/core';
import { queryResource } from 'wizard-query';
import { CodeBlock } from './code-block';

/** A live example beside the very file that it was compiled from. */
@Component({
  selector: 'demo-example-card',
  imports: [CodeBlock],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <section class="card" [attr.aria-label]="heading()">
      <div>
        <h2>{{ heading() }}</h2>
        <p>{{ about() }}</p>
        <ng-content />
      </div>
      <demo-code-block [code]="source.value() ?? source.error()?.message ?? ''" />
    </section>
  `,
})
export class ExampleCard {
  readonly heading = input.required<string>();
  readonly about = input.required<string>();
  readonly file = input.required<string>();
  protected readonly source = queryResource<string>(() => ({
    in: `source/${this.file()}`,
    format: 'text',
  }));
}
