import { AsyncPipe } from '@angular/common';
import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { WizardQueryService } from 'wizard-query';

@Component({
  selector: 'demo-service-example',
  imports: [AsyncPipe],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <ul>
      @for (title of titles | async; track title) {
        <li>{{ title }}</li>
      }
    </ul>
  `,
})
export class ServiceExample {
  protected readonly titles = inject(WizardQueryService).chainSelect<string[]>({
    in: 'samples/site/sitemap.xml',
    path: 'url.loc',
    join: { 'url.loc': { in: '', path: 'head.title' } },
  });
}
