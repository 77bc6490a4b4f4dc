import {
  HTTP_INTERCEPTORS,
  provideHttpClient,
  withInterceptorsFromDi,
  type HttpInterceptor,
} from '@angular/common/http';
import { Component, NgModule, inject, provideZoneChangeDetection } from '@angular/core';
import { BrowserModule, platformBrowser } from '@angular/platform-browser';
import { RouterModule } from '@angular/router';
import { firstValueFrom } from 'rxjs';
import { WizardQueryService, type Query, type WizardQueryOptions } from 'wizard-query';

const addToken: HttpInterceptor = {
  intercept: (request, next) =>
    next.handle(
      request.url.endsWith('/public')
        ? request
        : request.clone({ setHeaders: { authorization: 'token' } }),
    ),
};

@Component({ selector: 'app-root', standalone: false, template: '<router-outlet />' })
class Root {
  constructor() {
    const service = inject(WizardQueryService);
    Object.assign(window, {
      runQuery: (query: Query) => firstValueFrom(service.chainSelect(query)),
      runWith: (query: Query, options: WizardQueryOptions) =>
        firstValueFrom(service.run(query, options)).then(
          ({ value }) => value,
          ({ code, status, body }) => ({ code, status, body }),
        ),
    });
  }
}

@NgModule({
  declarations: [Root],
  imports: [
    BrowserModule,
    RouterModule.forRoot(
      [
        { path: 'list', loadComponent: () => import('./list') },
        {
          path: 'legacy',
          loadChildren: async () => (await import('./legacy.module')).LegacyModule,
        },
      ],
      { useHash: true },
    ),
  ],
  providers: [
    provideZoneChangeDetection(),
    provideHttpClient(withInterceptorsFromDi()),
    { provide: HTTP_INTERCEPTORS, useValue: addToken, multi: true },
  ],
  bootstrap: [Root],
})
class AppModule {}

platformBrowser().bootstrapModule(AppModule);
