import { HttpErrorResponse } from '@angular/common/http';
import { WizardQueryError, ɵownValue } from 'wizard-query/core';
import { forRun, type OriginMap } from '../hydration/origin-map';
import type { Exchange } from './exchange';

/** NG02825, whose sign differs between releases. A production build has no other words for it. */
const BODY_TOO_LARGE = 2825;

/** An exchange without the traces of what Angular does only on a server: its cap and its origin map. */
export function readOnServer(seen: Exchange, url: string, origins: OriginMap): Exchange {
  const { sent, raw, response, thrown } = seen;
  const failure = raw ?? thrown;
  const cause: unknown = failure instanceof HttpErrorResponse && !failure.status && failure.error;
  if (!response && Math.abs(Number(ɵownValue(cause, 'code'))) === BODY_TOO_LARGE)
    throw new WizardQueryError(
      'limit',
      "The body is larger than Angular lets a server read, 1 MiB by default. Raise maxResponseBodySize in the app's provideServerRendering() if that is intended.",
      { cause },
    );
  return {
    ...seen,
    sent: sent?.clone({ url: forRun(sent.url, url, origins, false) }),
    response: response?.url
      ? response.clone({ url: forRun(response.url, url, origins, !sent) })
      : response,
  };
}
