import { ChangeDetectionStrategy, Component } from '@angular/core';
import { rowsResource } from 'wizard-query';

@Component({
  selector: 'demo-list-example',
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <ul #list class="endless" tabindex="0" aria-label="Tides" (scroll)="onScroll(list)">
      @for (tide of tides.rows(); track tide.day) {
        <li>{{ tide.day }}: high water at {{ tide.high }}</li>
      }
    </ul>
    {{ tides.hasMore() ? 'Scroll for more.' : 'That is all.' }}
  `,
})
export class ListExample {
  protected readonly tides = rowsResource(
    () => ({
      in: 'samples/tides/week-1.json',
      next: 'next',
      rows: 'tides',
      fields: { day: 'day', high: 'high' },
    }),
    { batch: 10 },
  );

  protected onScroll({ scrollTop, clientHeight, scrollHeight }: HTMLElement): void {
    if (scrollTop + clientHeight > scrollHeight - 30) this.tides.loadMore();
  }
}
