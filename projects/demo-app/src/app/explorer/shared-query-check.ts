import { Injectable, inject } from '@angular/core';
import { catchError, map, of, type Observable } from 'rxjs';
import { WizardQueryService, type AnyQuery, type WizardQueryError } from 'wizard-query';

// Two slashes inside a bracket, or a function that reads text as a pattern. `sum` reads text as a path.
const MAY_HOLD_PATTERN =
  /\[[^/]*\/[^/]*\/|\b(?:match|matchAll|search)\b\s*(?:\?\.)?\(|\bsum\s*(?:\?\.)?\((?![@\w.]+(?:,\s*'[\w.]*')?\))/;

/** Tells whether a query may go into a link, and why one from a link should wait for the user. */
@Injectable({ providedIn: 'root' })
export class SharedQueryCheck {
  private readonly service = inject(WizardQueryService);

  /** Whether the engine takes a query. It checks all of it before the first request, which is never sent. */
  isValid(query: AnyQuery): Observable<boolean> {
    const transport = Object.assign(() => Promise.resolve({ status: 404, body: '' }), {
      canPost: true,
    });
    return this.service.run(query, { transport }).pipe(
      map(() => true),
      catchError(({ code }: WizardQueryError) =>
        of(!['syntax', 'invalid-query', 'blocked'].includes(code)),
      ),
    );
  }

  reasonToWait(query: AnyQuery): Observable<string | undefined> {
    let reason: string | undefined;
    JSON.stringify(query, (key, value: unknown) => {
      if (key === 'handler' && value) reason = 'has a handler';
      else if (key === 'method' && value === 'POST') reason ??= 'sends a POST';
      else if (typeof value === 'string' && MAY_HOLD_PATTERN.test(value))
        reason ??= 'may have a regular expression';
      return value;
    });
    if (reason) return of(reason);

    // A path can compute a link, so only a trial that refuses to leave shows where a query goes.
    const stayHome = (url: string): string => {
      const { origin } = new URL(url);
      if (origin === location.origin) return url;
      reason = `reaches another site, ${origin}`;
      throw new Error(reason);
    };
    return this.service.run(query, { proxy: stayHome, retries: 0 }).pipe(
      map(() => reason),
      catchError(() =>
        of(
          reason ??
            (/\/\/|\\\\/.test(JSON.stringify(query)) ? 'may reach another site' : undefined),
        ),
      ),
    );
  }
}
