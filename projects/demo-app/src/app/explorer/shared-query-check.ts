import { Injectable, inject } from '@angular/core';
import { catchError, map, of, type Observable } from 'rxjs';
import { WizardQueryService, type Query } from 'wizard-query';

// Two slashes inside a bracket, or a function that reads text as a pattern. `sum` reads text as a path.
const MAY_HOLD_PATTERN =
  /\[[^/]*\/[^/]*\/|\b(?:match|matchAll|search)\b\s*(?:\?\.)?\(|\bsum\s*(?:\?\.)?\((?![@\w.]+(?:,\s*'[\w.]*')?\))/;

/** Tells why a query from a link should wait for the user, if it should. */
@Injectable({ providedIn: 'root' })
export class SharedQueryCheck {
  private readonly service = inject(WizardQueryService);

  reasonToWait(query: Query | Query[]): Observable<string | undefined> {
    let reason: string | undefined;
    JSON.stringify(query, (key, value: unknown) => {
      if (key === 'handler' && value) reason = 'has a handler';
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
