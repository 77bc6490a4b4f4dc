import { provideHttpClient, withFetch } from '@angular/common/http';
import { Component, inject } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { RouterOutlet, provideRouter, withHashLocation } from '@angular/router';
import { WizardQueryCache, provideWizardQuery, withCache } from 'wizard-query';
import { DetailPage, ListPage } from './berries';
import { EndlessPage } from './endless';
import { Session, userInCookie } from './session';
import { SETTING } from './setting';

@Component({ selector: 'app-root', imports: [RouterOutlet], template: '<router-outlet />' })
class Root {
  constructor() {
    Object.assign(window, { cache: inject(WizardQueryCache), session: inject(Session) });
  }
}

bootstrapApplication(Root, {
  providers: [
    provideRouter(
      [
        { path: '', component: ListPage },
        { path: 'detail', component: DetailPage },
        { path: 'endless', component: EndlessPage },
      ],
      withHashLocation(),
    ),
    SETTING.backend === 'xhr' ? provideHttpClient() : provideHttpClient(withFetch()),
    provideWizardQuery(
      { keepPrevious: true },
      withCache({
        scope: SETTING.scope === 'cookie' ? userInCookie : () => inject(Session).user(),
        // Longer than any test, however busy the machine.
        staleTime: 3_600_000,
      }),
    ),
  ],
});
