import { makeEnvironmentProviders, type EnvironmentProviders } from '@angular/core';
import type { RunOptions } from 'wizard-query/core';
import { HttpTransport } from './http/http-transport';
import { DEFAULT_OPTIONS } from './options';
import { QueryRunner } from './query-runner';
import { WizardQueryService } from './wizard-query.service';

/**
 * Sets default options for an app or a route. Nothing needs it otherwise.
 *
 * @example
 * bootstrapApplication(App, { providers: [provideWizardQuery({ timeout: 5000 })] });
 */
export function provideWizardQuery(options: RunOptions = {}): EnvironmentProviders {
  // The services come along, so that a route's options, and its own HttpClient, take effect.
  return makeEnvironmentProviders([
    { provide: DEFAULT_OPTIONS, useValue: options },
    HttpTransport,
    QueryRunner,
    WizardQueryService,
  ]);
}
