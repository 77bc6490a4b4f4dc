import {
  HttpBackend,
  HttpContextToken,
  HttpHandler,
  provideHttpClient,
  withNoXsrfProtection,
  type HttpHandlerFn,
  type HttpInterceptorFn,
} from '@angular/common/http';
import {
  EnvironmentInjector,
  InjectionToken,
  createEnvironmentInjector,
  type Provider,
  type ProviderToken,
} from '@angular/core';

/** Answers the library's requests in place of the backend, in tests. */
export const STAND_IN = new InjectionToken<HttpHandlerFn>('wizard-query stand-in');

/** What a request runs through after the app's interceptors. */
export const LAST_STEP = new HttpContextToken<HttpInterceptorFn | undefined>(() => undefined);

const withLastStep = /* @__PURE__ */ new WeakSet<HttpBackend>();

/** The backend that really sends. Under `withRequestsMadeViaParent()` the nearest is the parent's interceptors. */
export function findBackend(injector: EnvironmentInjector): HttpBackend | undefined {
  const lineage: EnvironmentInjector[] = [];
  let at: EnvironmentInjector | null = injector;
  for (; at; at = at.get(EnvironmentInjector, null, { skipSelf: true })) lineage.push(at);
  const own = <T>(each: EnvironmentInjector, token: ProviderToken<T>): T | null =>
    each.get<T | null>(token, null, { self: true });
  return (
    lineage
      .map((each) => own(each, HttpBackend))
      .find(
        (backend, i) =>
          backend && !lineage.slice(i + 1).some((above) => own(above, HttpHandler) === backend),
      ) ?? undefined
  );
}

/**
 * Makes a backend run a request's `LAST_STEP`; other requests pass untouched. Only there is it
 * known what was really sent and answered, and Angular lets no library add a last interceptor.
 */
export function enableLastStep(backend: HttpBackend): void {
  if (withLastStep.has(backend)) return;
  withLastStep.add(backend);
  const send = backend.handle.bind(backend);
  backend.handle = (request) =>
    (request.context.has(LAST_STEP)
      ? request.context.get(LAST_STEP)?.(request, send)
      : undefined) ?? send(request);
}

/** An injector whose `HttpClient` has none of the app's interceptors, only Angular's own transfer cache. */
export function withoutInterceptors(
  parent: EnvironmentInjector,
  backend: HttpBackend,
  ...providers: Provider[]
): EnvironmentInjector {
  return createEnvironmentInjector(
    [
      provideHttpClient(withNoXsrfProtection()),
      { provide: HttpBackend, useValue: backend },
      providers,
    ],
    parent,
  );
}
