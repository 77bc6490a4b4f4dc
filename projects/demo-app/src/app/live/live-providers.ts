import { provideHttpClient, withFetch, withInterceptors } from '@angular/common/http';
import { provideWizardQuery, withCache } from 'wizard-query';
import { BoatSearch } from './boat-search';
import { Network, watchNetwork } from './network';

export const LIVE_PROVIDERS = [
  // The boats are the same for all. With users, scope gives the user's id.
  provideWizardQuery({ keepPrevious: true }, withCache({ scope: () => null })),
  BoatSearch,
  // Only for the counter and the outage.
  provideHttpClient(withFetch(), withInterceptors([watchNetwork])),
  Network,
];
