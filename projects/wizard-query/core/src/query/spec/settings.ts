import { checkFields } from '../../check-fields';
import { resolveLimits, type Limits } from '../../limits';
import type { Host } from '../../net/settings';
import { fetchTransport } from '../../net/transport';
import { resolveUrl } from '../../net/urls';
import { OPTION_RULES } from './field-rules';
import type { GivenOptions } from './query';

type Defaulted = 'transport' | 'concurrency' | 'timeout' | 'retries' | 'servicePath' | 'headers';

export interface Settings
  extends Omit<GivenOptions, Defaulted>, Required<Pick<GivenOptions, Defaulted>> {
  readonly limits: Required<Limits>;
  readonly host: Host;
}

export function resolveSettings(given: GivenOptions, host: Host): Settings {
  const options = checkFields(given, OPTION_RULES, 'options');
  return {
    transport: fetchTransport,
    concurrency: 16,
    timeout: 30_000,
    retries: 2,
    servicePath: '',
    headers: {},
    ...options,
    baseUrl: options.baseUrl ? resolveUrl(options.baseUrl, host.appUrl).href : host.appUrl,
    limits: resolveLimits(options.limits),
    host,
  };
}
