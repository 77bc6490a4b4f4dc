import { HttpContext, HttpContextToken } from '@angular/common/http';
import { InjectionToken } from '@angular/core';
import type { RunOptions } from 'wizard-query/core';

/**
 * The options of a run in Angular.
 *
 * @example
 * provideWizardQuery({ responseType: 'json', context: new HttpContext().set(SKIP_SPINNER, true) });
 */
export interface WizardQueryOptions extends RunOptions {
  /** With `'json'`, interceptors see parsed bodies, errors too. Default: `'arraybuffer'`. */
  responseType?: 'arraybuffer' | 'json';
  /** The app's own values for its interceptors. */
  context?: HttpContext;
  /** Only `false`, which keeps a query out of the cache that `withCache` provides. */
  cache?: RunOptions['cache'];
  /** A resource keeps its value while a changed query loads, and beside the error of a failed refresh. */
  keepPrevious?: boolean;
  /** Milliseconds from the end of a resource's run to its next. It rests while the tab is hidden or offline. */
  refreshInterval?: number;
}

/**
 * Is `true` in the context of each request that the library sends.
 *
 * @example
 * const camelCase: HttpInterceptorFn = (request, next) =>
 *   request.context.get(WIZARD_QUERY_REQUEST) ? next(request) : next(request).pipe(map(renameKeys));
 */
export const WIZARD_QUERY_REQUEST = new HttpContextToken<boolean>(() => false);

export const DEFAULT_OPTIONS = new InjectionToken<WizardQueryOptions>('wizard-query options', {
  factory: () => ({}),
});

/** A new context with the values of these. Later ones win. */
export function mergeContexts(...contexts: (HttpContext | undefined)[]): HttpContext {
  const merged = new HttpContext();
  for (const context of contexts)
    for (const token of context?.keys() ?? []) merged.set(token, context?.get(token));
  return merged;
}

export function mergeOptions(
  defaults: WizardQueryOptions,
  given: WizardQueryOptions,
): WizardQueryOptions {
  const set = Object.entries(given).filter(([, value]) => value !== undefined);
  return {
    ...defaults,
    ...Object.fromEntries(set),
    headers: { ...defaults.headers, ...given.headers },
    limits: { ...defaults.limits, ...given.limits },
    functions: { ...defaults.functions, ...given.functions },
    context: mergeContexts(defaults.context, given.context),
  };
}
