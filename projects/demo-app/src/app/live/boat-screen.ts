import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { Address } from '../address';
import { BoatDetail } from './boat-detail';
import { BoatList } from './boat-list';
import { Network } from './network';

/** The list or one boat, as the address says, under the counter of their requests. */
@Component({
  selector: 'demo-boat-screen',
  imports: [BoatDetail, BoatList],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <div class="meter">
      <p role="status">
        Requests so far: <strong>{{ network.requests() }}</strong>
      </p>
      <label>
        <input #outage type="checkbox" (change)="network.isDown.set(outage.checked)" />
        Simulate an outage
      </label>
    </div>
    <!-- It takes the focus, which would be lost with the link that was followed. -->
    <div #view class="view" tabindex="-1" (window:hashchange)="view.focus()">
      @if (item(); as id) {
        <demo-boat-detail [id]="id" />
      } @else {
        <demo-boat-list />
      }
    </div>
  `,
})
export class BoatScreen {
  protected readonly item = inject(Address).item;
  protected readonly network = inject(Network);
}
