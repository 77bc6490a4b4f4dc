import type { HttpHeaders, HttpRequest } from '@angular/common/http';
import { VERSION } from '@angular/core';

const NOT_FOR_OTHERS = /(?:^|,)\s*(?:private|no-store|no-cache)\s*(?:[,=]|$)/i;

/** Early releases of 21.2 and 22.0 cache personal answers. From 22.1 on, only an app's opt-in does. */
export function cacheMayLeak(): boolean {
  return /^(?:21|22\.0)\./.test(VERSION.full);
}

/** Whether an answer is one visitor's, or not to be stored. A page may be served to many. */
export function isPersonal(sent: HttpRequest<unknown>, answered: HttpHeaders): boolean {
  return (
    sent.withCredentials ||
    ['include', 'same-origin'].includes(sent.credentials) ||
    answered.has('set-cookie') ||
    [sent.cache, sent.headers.getAll('cache-control'), answered.getAll('cache-control')].some(
      (directives) => NOT_FOR_OTHERS.test(String(directives)),
    )
  );
}
