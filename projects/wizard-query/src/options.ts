import { InjectionToken } from '@angular/core';
import type { RunOptions } from 'wizard-query/core';

export const DEFAULT_OPTIONS = new InjectionToken<RunOptions>('wizard-query options', {
  factory: () => ({}),
});
