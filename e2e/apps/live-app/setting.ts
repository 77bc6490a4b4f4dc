import type { WizardQueryOptions } from 'wizard-query';

interface Setting {
  resource: 'queryResource' | 'rowsResource';
  backend?: 'fetch' | 'xhr';
  /** Whether the scope is a signal, or the cookie itself, of whose change nobody tells. */
  scope?: 'signal' | 'cookie';
  onError?: 'fail' | 'skip';
  options?: WizardQueryOptions;
}

/** What a test chose, in the page's address. */
export const SETTING: Setting = JSON.parse(
  new URLSearchParams(location.search).get('setting') ?? '{}',
);
