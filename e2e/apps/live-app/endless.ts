import { Component } from '@angular/core';
import { chosenResource } from './chosen-resource';
import { RowsView } from './rows-view';

@Component({ imports: [RowsView], template: '<app-rows [of]="items" />' })
export class EndlessPage {
  items = chosenResource(
    () => ({
      in: '/api/items',
      next: { page: 'p' },
      itemCount: { header: 'x-total-count' },
      rows: '[*]',
      fields: { n: 'n' },
    }),
    20,
  );
}
