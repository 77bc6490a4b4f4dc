import { ChangeDetectionStrategy, Component, signal } from '@angular/core';
import { queryResource } from 'wizard-query';

@Component({
  selector: 'demo-resource-example',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <label>
      Takings of at least
      <input #field type="number" step="50" [value]="least()" (input)="least.set(field.value)" />
    </label>
    <ul>
      @for (row of rows.value(); track row) {
        <li>{{ row }}</li>
      }
    </ul>
  `,
})
export class ResourceExample {
  protected readonly least = signal('200');
  protected readonly rows = queryResource<string[]>(() => ({
    in: 'samples/market.csv',
    path: "[@.takings >= $least][@.goods + ' on ' + @.day + ': ' + @.takings]",
    vars: { least: this.least() },
  }));
}
