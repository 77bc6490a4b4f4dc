import { Injectable, computed, signal } from '@angular/core';

/** The page's state, which lives in the URL's fragment so that a static site needs no routing. */
@Injectable({ providedIn: 'root' })
export class Address {
  private readonly fragment = signal(new URLSearchParams(location.hash.slice(1)));
  readonly page = computed(() => this.fragment().get('page') ?? 'explorer');
  /** The JSON of the query in the link that was opened. */
  readonly sharedQuery = computed(() => this.fragment().get('q'), { equal: () => false });

  /** Leads back to the explorer as it was left. */
  readonly explorerLink = signal(this.fragment().has('q') ? location.hash : '#page=explorer');

  constructor() {
    addEventListener('hashchange', () =>
      this.fragment.set(new URLSearchParams(location.hash.slice(1))),
    );
  }

  /** Puts a query into the address bar, without opening it anew. With `isStep`, Back returns from it. */
  share(query: unknown, isStep = false): void {
    this.explorerLink.set(
      query ? `#q=${encodeURIComponent(JSON.stringify(query))}` : '#page=explorer',
    );
    if (isStep) history.pushState(null, '', this.explorerLink());
    else history.replaceState(null, '', this.explorerLink());
  }
}
