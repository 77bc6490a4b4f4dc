import {
  HttpBackend,
  HttpContextToken,
  HttpHandler,
  HttpRequest,
  provideHttpClient,
  withNoXsrfProtection,
  type HttpContext,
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
import { mergeContexts } from '../options';

/** Answers the library's requests in place of the backend, in tests. */
export const STAND_IN = new InjectionToken<HttpHandlerFn>('wizard-query stand-in');

/** What a request runs through after the app's interceptors. */
export const LAST_STEP = new HttpContextToken<HttpInterceptorFn | undefined>(() => undefined);

const wrappers = /* @__PURE__ */ new WeakSet();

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
export function enableLastStep(handler: HttpHandler, backend: HttpBackend): void {
  wrap(handler, (request, next) => next(keepingStep(request)));
  wrap(backend, (request, send) => {
    // Without its step, since a spy on `handle` may have an earlier wrapper behind it.
    const sendOnce: HttpHandlerFn = (sent) =>
      send(sent.clone({ context: mergeContexts(sent.context).set(LAST_STEP, undefined) }));
    return stepOf(request)?.(request, sendOnce) ?? send(request);
  });
}

/** Goes by the function and not its object, since restoring a spy takes a wrapper away. */
function wrap(handler: HttpHandler | HttpBackend, around: HttpInterceptorFn): void {
  // eslint-disable-next-line @typescript-eslint/unbound-method -- only compared
  if (wrappers.has(handler.handle)) return;
  const next = handler.handle.bind(handler);
  wrappers.add((handler.handle = (request) => around(request, next)));
}

function stepOf({ context }: HttpRequest<unknown>): HttpInterceptorFn | undefined {
  // `get` alone would add the token to the context of an app's own request.
  return context.has(LAST_STEP) ? context.get(LAST_STEP) : undefined;
}

/** Lets a request hand its step on to its clones, also to one that is given a new context. */
function keepingStep(request: HttpRequest<unknown>): HttpRequest<unknown> {
  const step = stepOf(request);
  const value = (update: { context?: HttpContext } = {}): HttpRequest<unknown> => {
    let { context } = update;
    if (context && !context.has(LAST_STEP)) context = mergeContexts(context).set(LAST_STEP, step);
    return keepingStep(HttpRequest.prototype.clone.call(request, { ...update, context }));
  };
  return step ? Object.defineProperty(request, 'clone', { value, configurable: true }) : request;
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
