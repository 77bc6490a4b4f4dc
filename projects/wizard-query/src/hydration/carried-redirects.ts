import { ɵredirectOf, type ɵIncoming } from 'wizard-query/core';
import { rootRelative } from '../http/addresses';
import type { Carried } from './carried';
import { forBrowser } from './origin-map';

/** A redirect that the server render followed. Angular's transfer cache keeps none. */
export function carriedRedirect(carried: Carried, key: string): ɵIncoming | undefined {
  const location = carried.isHydrating && carried.get(key);
  return typeof location === 'string'
    ? { status: 302, headers: { location }, body: '' }
    : undefined;
}

/** Writes one run's redirects into the page, each once its last target is there too. */
export class RedirectWriter {
  private readonly sources = new Map<string, string[]>();

  constructor(
    private readonly carried: Carried,
    private readonly appUrl: string | undefined,
  ) {}

  /** Takes an answer that may enter the page. */
  note(url: string, answer: ɵIncoming): void {
    const target = ɵredirectOf(answer, url);
    if (target) this.sources.set(target, [...(this.sources.get(target) ?? []), url]);
    else if (answer.status < 300) this.release(url, url);
  }

  private release(target: string, last: string): void {
    const sources = this.sources.get(target) ?? [];
    this.sources.delete(target);
    for (const source of sources) {
      // Straight from the first URL to the last: one in between may hold a token.
      if (this.sources.has(source)) this.release(source, last);
      else this.write(source, last);
    }
  }

  private write(source: string, last: string): void {
    const [from, to, appUrl] = [source, last, this.appUrl ?? ''].map((url) =>
      forBrowser(url, this.carried.origins),
    );
    this.carried.set(rootRelative(from, appUrl), rootRelative(to, from));
  }
}
