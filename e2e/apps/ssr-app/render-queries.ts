import {
  HTTP_TRANSFER_CACHE_ORIGIN_MAP,
  HttpContext,
  provideHttpClient,
  withFetch,
  withInterceptors,
  type HttpInterceptorFn,
} from '@angular/common/http';
import { bootstrapApplication, provideClientHydration } from '@angular/platform-browser';
import { provideServerRendering, renderApplication } from '@angular/platform-server';
import { retry, tap } from 'rxjs';
import { provideWizardQueryTesting } from 'wizard-query/testing';
import { Queries } from './queries';

interface Setting {
  originMap?: Record<string, string>;
  /** An origin, and the one that an interceptor sends its requests to. */
  reroute?: [string, string];
  /** Hears of each error that an interceptor sees before it tries again. */
  onError?: (error: unknown) => void;
  files?: Record<string, unknown>;
}

/** Renders `Queries`, under an interceptor that replaces the context and tries twice more. */
export function renderQueries(document: string, url: string, setting: Setting = {}) {
  const { originMap, reroute: [from, to] = ['', ''], onError, files } = setting;
  const interceptor: HttpInterceptorFn = (request, next) =>
    next(
      request.clone({
        url: request.url.replace(from, to),
        context: files || onError ? new HttpContext() : undefined,
      }),
    ).pipe(tap({ error: onError }), retry(2));
  const providers = [
    provideClientHydration(),
    provideHttpClient(withFetch(), withInterceptors([interceptor])),
    provideServerRendering(),
    originMap ? { provide: HTTP_TRANSFER_CACHE_ORIGIN_MAP, useValue: originMap } : [],
    files ? provideWizardQueryTesting(files) : [],
  ];
  return renderApplication((context) => bootstrapApplication(Queries, { providers }, context), {
    document,
    url,
    allowedHosts: ['127.0.0.1'],
  });
}
