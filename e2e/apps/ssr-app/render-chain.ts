import {
  provideHttpClient,
  withFetch,
  withInterceptors,
  type HttpInterceptorFn,
} from '@angular/common/http';
import { Component, InjectionToken, inject } from '@angular/core';
import {
  bootstrapApplication,
  provideClientHydration,
  withHttpTransferCacheOptions,
  withNoHttpTransferCache,
} from '@angular/platform-browser';
import { provideServerRendering, renderApplication } from '@angular/platform-server';
import { catchError, throwError } from 'rxjs';
import { provideWizardQuery, queryResource } from 'wizard-query';
import { signIn } from './app';

const START = new InjectionToken<string>('start');
const rethrow: HttpInterceptorFn = (request, next) =>
  next(request).pipe(catchError(() => throwError(() => new Error('own'))));

@Component({
  selector: 'app-root',
  template: '<p>{{ names.value() ?? names.error()?.message }}</p>',
})
class Chain {
  start = inject(START);
  names = queryResource(() => ({ in: this.start, join: { '': { in: '', path: 'name' } } }));
}

type Hydration = 'none' | 'no cache' | ((url: string) => boolean);

/** Renders a chain from `start`, under an interceptor that hides every error. */
export function renderChain(document: string, url: string, start: string, hydration: Hydration) {
  const cache =
    typeof hydration === 'string'
      ? withNoHttpTransferCache()
      : withHttpTransferCacheOptions({ filter: (request) => hydration(request.url) });
  const providers = [
    hydration === 'none' ? [] : provideClientHydration(cache),
    provideHttpClient(withFetch(), withInterceptors([signIn, rethrow])),
    provideWizardQuery({ allowOrigins: '*' }),
    provideServerRendering(),
    { provide: START, useValue: start },
  ];
  return renderApplication((context) => bootstrapApplication(Chain, { providers }, context), {
    document,
    url,
    allowedHosts: ['127.0.0.1'],
  });
}
