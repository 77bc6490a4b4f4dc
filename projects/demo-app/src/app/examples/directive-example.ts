import { ChangeDetectionStrategy, Component } from '@angular/core';
import { WizardQueryDirective, type Query } from 'wizard-query';

@Component({
  selector: 'demo-directive-example',
  imports: [WizardQueryDirective],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <ul [wizardQuery]="sailings" #q="wizardQuery">
      @for (sailing of q.result(); track sailing.id) {
        <li>{{ sailing.departs }} to {{ sailing.port }}</li>
      } @empty {
        <li>{{ q.error()?.message ?? 'Loading…' }}</li>
      }
    </ul>
  `,
})
export class DirectiveExample {
  protected readonly sailings: Query = {
    in: 'samples/api/sailings-1.json',
    path: 'results',
    next: 'next',
    join: { results: { link: 'portId', in: 'ports/{}.json', path: 'name', into: 'port' } },
  };
}
