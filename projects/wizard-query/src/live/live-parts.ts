import { InjectionToken } from '@angular/core';
import { keepingEqual } from './keep-equal';
import { Refresher } from './refresher';

/** What `keepPrevious` and `refreshInterval` take. */
export const LIVE_PARTS = { keepingEqual, Refresher };

export type LiveParts = typeof LIVE_PARTS;

/** For the directive, which has those options only from `provideWizardQuery`, and else ships none of this. */
export const PROVIDED_PARTS = new InjectionToken<LiveParts>('wizard-query live parts');
