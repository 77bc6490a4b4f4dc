import { Component } from '@angular/core';
import { rowsResource } from 'wizard-query';

@Component({
  template: `
    <ul>
      @for (row of things.rows(); track row) {
        <li>{{ row.name }}</li>
      }
    </ul>
    <button [disabled]="things.isLoading()" (click)="things.loadMore()">More</button>
  `,
})
export default class List {
  things = rowsResource(
    () => ({ in: '/things', next: { page: 'p' }, rows: '', fields: { name: '-> name' } }),
    { batch: 4 },
  );
}
