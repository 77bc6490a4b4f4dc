import { AsyncPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { WizardQueryService } from 'wizard-query';

@Component({
  selector: 'demo-service-example',
  imports: [AsyncPipe],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <ul>
      @for (page of pages | async; track page) {
        <li>{{ page.title }}</li>
      }
    </ul>
  `,
})
export class ServiceExample {
  protected readonly pages = inject(WizardQueryService).chainSelect({
    in: 'samples/site/sitemap.xml',
    rows: 'url',
    fields: { title: 'loc -> head.title' },
  });
}
