import type { Provider } from '@angular/core';
import { ɵinvalidQuery, type DocumentCache } from 'wizard-query/core';
import { APP_CACHE, AppCache, type WizardQueryCacheOptions } from './app-cache';

/**
 * An optional part for {@link provideWizardQuery}.
 *
 * @example
 * const features: WizardQueryFeature[] = [withCache({ scope: () => null })];
 */
export interface WizardQueryFeature {
  /** Outside the compatibility promise. */
  readonly ɵproviders: Provider[];
}

/**
 * The app's cache, which {@link withCache} provides.
 *
 * @example
 * private readonly cache = inject(WizardQueryCache);
 * save(berry: Berry) { this.http.put(berry.url, berry).subscribe(() => this.cache.invalidate(berry.url)); }
 */
export abstract class WizardQueryCache implements DocumentCache {
  /**
   * Makes documents stale: all, those under a URL prefix, or those that a function of the URL picks.
   * The resources that read them refresh.
   */
  abstract invalidate(which?: string | ((url: string) => boolean)): void;
  /** Forgets all documents and results. What is on screen stays. */
  abstract clear(): void;
}

/**
 * Keeps documents and results from one run to the next. Each app, and so each server render, has its own.
 *
 * @example
 * provideWizardQuery({ keepPrevious: true }, withCache({ scope: () => inject(Session).userId() }));
 */
export function withCache(options: WizardQueryCacheOptions): WizardQueryFeature {
  const { scope, store } = Object(options) as { scope?: unknown; store?: unknown };
  if (typeof scope !== 'function')
    throw ɵinvalidQuery(
      'withCache needs "scope", a function that tells who is signed in. If the data is the same for all, write { scope: () => null }.',
    );
  if (store) throw ɵinvalidQuery('withCache takes no "store", which all users would share.');
  return {
    ɵproviders: [
      { provide: APP_CACHE, useFactory: () => new AppCache(options) },
      { provide: WizardQueryCache, useExisting: APP_CACHE },
    ],
  };
}
