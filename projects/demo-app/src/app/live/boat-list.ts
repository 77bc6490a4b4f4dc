import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { ReactiveFormsModule } from '@angular/forms';
import { queryResource } from 'wizard-query';
import { BoatSearch } from './boat-search';
import { FailureNotice } from './failure-notice';

@Component({
  selector: 'demo-boat-list',
  imports: [FailureNotice, ReactiveFormsModule],
  changeDetection: ChangeDetectionStrategy.OnPush,
  templateUrl: './boat-list.html',
})
export class BoatList {
  protected readonly search = inject(BoatSearch);
  protected readonly columns = ['name', 'kind', 'length', 'port'];

  protected readonly boats = queryResource(() => ({
    in: 'samples/api/boats.json',
    rows: 'results',
    itemCount: 'count',
    fields: {
      id: 'id',
      name: 'url -> name',
      kind: 'url -> kind',
      length: 'url -> metres',
      port: 'url -> port -> name',
    },
    where: [
      '@.name.toLowerCase().includes($text.trim().toLowerCase())',
      "$kind == '' || @.kind == $kind",
    ],
    vars: this.search.terms(),
    orderBy: this.search.orderBy(),
  }));
}
