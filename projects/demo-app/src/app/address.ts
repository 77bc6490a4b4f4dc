import { Injectable, computed, signal } from '@angular/core';

/** The page's state, which lives in the URL's fragment so that a static site needs no routing. */
@Injectable({ providedIn: 'root' })
export class Address {
  private readonly fragment = signal(new URLSearchParams(location.hash.slice(1)));
  readonly page = computed(() => this.fragment().get('page') ?? 'explorer');
  /** The JSON of the query in the link that was opened. */
  readonly sharedQuery = computed(() => this.fragment().get('q'), { equal: () => false });

  constructor() {
    addEventListener('hashchange', () =>
      this.fragment.set(new URLSearchParams(location.hash.slice(1))),
    );
  }

  /** Puts a query into the address bar, without opening it anew. */
  share(query: unknown): void {
    history.replaceState(null, '', `#q=${encodeURIComponent(JSON.stringify(query))}`);
  }
}
