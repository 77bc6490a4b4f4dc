import { Injectable, signal } from '@angular/core';

const EXPLORER = '#page=explorer';

/** The page's state, which lives in the URL's fragment so that a static site needs no routing. */
@Injectable({ providedIn: 'root' })
export class Address {
  readonly page = signal('explorer');
  /** The item whose detail the page shows. */
  readonly item = signal<string | null>(null);
  /** The JSON of the query in the link that was opened. */
  readonly sharedQuery = signal<string | null>(null, { equal: () => false });
  /** Leads back to the explorer as it was left. */
  readonly explorerLink = signal(EXPLORER);

  constructor() {
    this.read();
    addEventListener('hashchange', () => this.read());
  }

  /** Puts a query into the address bar, without opening it anew. With `isStep`, Back returns from it. */
  share(query: unknown, isStep = false): void {
    this.explorerLink.set(linkTo(query ? JSON.stringify(query) : null));
    if (isStep) history.pushState(null, '', this.explorerLink());
    else if (this.page() === 'explorer') history.replaceState(null, '', this.explorerLink());
  }

  private read(): void {
    const fragment = new URLSearchParams(location.hash.slice(1));
    const [page, json] = [fragment.get('page') ?? 'explorer', fragment.get('q')];
    const isReturn = this.page() !== 'explorer' && linkTo(json) === this.explorerLink();
    this.page.set(page);
    this.item.set(fragment.get('item'));
    if (page !== 'explorer' || isReturn) return;
    this.explorerLink.set(linkTo(json));
    this.sharedQuery.set(json);
  }
}

function linkTo(json: string | null): string {
  return json === null ? EXPLORER : `#q=${encodeURIComponent(json)}`;
}
