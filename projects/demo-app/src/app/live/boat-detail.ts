import { ChangeDetectionStrategy, Component, input } from '@angular/core';
import { queryResource } from 'wizard-query';
import { FailureNotice } from './failure-notice';

@Component({
  selector: 'demo-boat-detail',
  imports: [FailureNotice],
  changeDetection: ChangeDetectionStrategy.OnPush,
  templateUrl: './boat-detail.html',
})
export class BoatDetail {
  readonly id = input.required<string>();

  // Another query, on files that the list has already read.
  protected readonly boat = queryResource(() => ({
    in: `samples/api/boats/${encodeURIComponent(this.id())}.json`,
    fields: {
      name: 'name',
      about: 'about',
      kind: 'kind',
      length: 'metres',
      built: 'built',
      port: 'port -> name',
    },
  }));
}
