import { inject, makeEnvironmentProviders, type EnvironmentProviders } from '@angular/core';
import { HttpTransport } from './http/http-transport';
import { LIVE_PARTS, PROVIDED_PARTS } from './live/live-parts';
import type { WizardQueryFeature } from './live/with-cache';
import type { StreamingTransport } from 'wizard-query/core';
import { DEFAULT_OPTIONS, mergeOptions, type WizardQueryOptions } from './options';
import { QueryRunner } from './query-runner';
import { WizardQueryService } from './wizard-query.service';

/**
 * Sets default options for an app or a route. In a route it also makes queries use that route's
 * `HttpClient`, and its options replace those from above, unless `inherit` is set. It keeps
 * the cache from above.
 *
 * @example
 * bootstrapApplication(App, { providers: [provideWizardQuery({ keepPrevious: true }, withCache({ scope: () => null }))] });
 */
export function provideWizardQuery(
  given: Omit<WizardQueryOptions, 'transport'> & {
    transport?: StreamingTransport;
    inherit?: boolean;
  } = {},
  ...features: WizardQueryFeature[]
): EnvironmentProviders {
  // The engine takes a stream from any transport.
  const options = given as WizardQueryOptions & { inherit?: boolean };
  const useFactory = (): WizardQueryOptions => {
    const { inherit, ...own } = options;
    if (inherit === undefined) return options;
    const above = inherit && inject(DEFAULT_OPTIONS, { skipSelf: true, optional: true });
    return above ? mergeOptions(above, own) : own;
  };
  // The services come along, so that a route's options, and its own HttpClient, take effect.
  return makeEnvironmentProviders([
    { provide: DEFAULT_OPTIONS, useFactory },
    { provide: PROVIDED_PARTS, useValue: LIVE_PARTS },
    HttpTransport,
    QueryRunner,
    WizardQueryService,
    features.map(({ ɵproviders }) => ɵproviders),
  ]);
}
