import { NgComponentOutlet } from '@angular/common';
import {
  ChangeDetectionStrategy,
  Component,
  DestroyRef,
  EnvironmentInjector,
  createEnvironmentInjector,
  inject,
} from '@angular/core';
import { Address } from '../address';
import { ExampleCard } from '../examples/example-card';
import { BoatScreen } from './boat-screen';
import { LIVE_PROVIDERS } from './live-providers';

@Component({
  selector: 'demo-live-page',
  imports: [ExampleCard, NgComponentOutlet],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <demo-example-card
      [file]="item() ? 'boat-detail.ts' : 'boat-list.ts'"
      heading="A live screen"
      about="Twelve boats from 16 files. Search, sort, open a boat and come back: the counter stands still until the files are a minute old."
    >
      <ng-container *ngComponentOutlet="screen; environmentInjector: injector" />
    </demo-example-card>
    <demo-example-card
      file="live-providers.ts"
      heading="The set-up"
      about="One provider, for the app or for a route. withCache keeps the files from one query to the next. keepPrevious keeps the rows while a query loads, and when a refresh fails: simulate an outage and press Refresh."
    />
  `,
  host: { class: 'live' },
})
export class LivePage {
  protected readonly item = inject(Address).item;
  protected readonly screen = BoatScreen;
  /** As a route's providers would, it keeps the cache away from the other pages. */
  protected readonly injector = createEnvironmentInjector(
    LIVE_PROVIDERS,
    inject(EnvironmentInjector),
  );

  constructor() {
    inject(DestroyRef).onDestroy(() => this.injector.destroy());
  }
}
