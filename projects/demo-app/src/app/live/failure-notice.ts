import { ChangeDetectionStrategy, Component, input, output } from '@angular/core';
import type { WizardQueryError } from 'wizard-query';

@Component({
  selector: 'demo-failure-notice',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <p role="alert">
      <strong>{{ heading() }}</strong>
      {{ error().status ? 'The server answered ' + error().status + '.' : error().message }}
    </p>
    <button class="chip" type="button" (click)="retry.emit()">Try again</button>
  `,
  host: { class: 'failure' },
})
export class FailureNotice {
  readonly heading = input.required<string>();
  readonly error = input.required<WizardQueryError>();
  readonly retry = output();
}
