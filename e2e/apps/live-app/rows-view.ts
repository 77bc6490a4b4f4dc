import { Component, ElementRef, afterNextRender, inject, input } from '@angular/core';
import type { chosenResource } from './chosen-resource';

/** All that a resource tells. Rows are tracked by identity, so that a new object shows in the DOM. */
@Component({
  selector: 'app-rows',
  template: `
    @let resource = of();
    <button (click)="resource.reload()">Reload</button>
    <button (click)="resource.retry()">Retry</button>
    <button (click)="resource.loadMore()">More</button>
    <p data-testid="status">{{ resource.status() }}</p>
    <p data-testid="error">{{ resource.error()?.status || resource.error()?.code }}</p>
    <p data-testid="skipped">{{ resource.errors().length }}</p>
    <p data-testid="loaded">{{ resource.progress().loaded }}</p>
    <p data-testid="count">{{ resource.rows().length }} of {{ resource.itemCount() }}</p>
    <ul>
      @for (row of resource.rows(); track row) {
        <li>{{ valuesOf(row).join(' ') }}</li>
      }
    </ul>
  `,
})
export class RowsView {
  of = input.required<ReturnType<typeof chosenResource>>();
  valuesOf = Object.values;

  constructor() {
    const host: HTMLElement = inject(ElementRef).nativeElement;
    afterNextRender(() => (host.dataset['firstRender'] = `${host.querySelectorAll('li').length}`));
  }
}
