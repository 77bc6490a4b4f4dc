import {
  ɵredirectOf,
  ɵtryUrl,
  ɵwithoutSecrets,
  type ɵIncoming,
  type ɵOutgoing,
} from 'wizard-query/core';

/** A URL of the app's own origin as interceptors and tests expect it: from the root. */
export function rootRelative(url: string, appUrl = ''): string {
  const { protocol = '', host = '' } = ɵtryUrl(appUrl) ?? {};
  const origin = `${protocol}//${host}`;
  return url.startsWith(`${origin}/`) && !url.startsWith(`${origin}//`)
    ? url.slice(origin.length)
    : url;
}

/** Translates one run's URLs between the engine's form and what the app's interceptors make of them. */
export class Addresses {
  /** What interceptors were seen to put before a relative URL. */
  private readonly prefixes = new Set<string>();

  constructor(private readonly appUrl: string | undefined) {}

  /** The URL to give to `HttpClient`. */
  toAsk({ url, written, trusted }: ɵOutgoing): string {
    if (!trusted) return url;
    if (written !== undefined && ɵtryUrl(written, this.appUrl)?.href === url) return written;
    const short = rootRelative(url, this.appUrl);
    // A link resolves against where its document really was, so it has the prefix already.
    const prefix = [...this.prefixes].find((each) => short.startsWith(each.replace(/\/?$/, '/')));
    return short.slice(prefix?.length);
  }

  learn({ prefix }: Pick<ɵIncoming, 'prefix'>): void {
    if (prefix !== undefined) this.prefixes.add(prefix);
  }

  /** Notes what interceptors made of `asked`, and gives the answer without the parameters they added. */
  settle(read: () => ɵIncoming, asked: string, sent: string): ɵIncoming {
    const [before, after] = [asked, sent].map((url) => ɵtryUrl(url, this.appUrl));
    if (!before || !after) return read();
    const [askedPath, sentPath] = [asked, rootRelative(after.href, this.appUrl)].map(
      (url) => url.split('?')[0],
    );
    const isPrefixed =
      before.pathname !== after.pathname &&
      sentPath.startsWith('/') &&
      sentPath.endsWith(askedPath);
    const prefix = isPrefixed ? sentPath.slice(0, -askedPath.length) : undefined;
    this.learn({ prefix });

    const secrets = after.search
      .slice(1)
      .split('&')
      .filter((parameter) =>
        [...new URLSearchParams(parameter)].some(
          ([name, value]) => !before.searchParams.getAll(name).includes(value),
        ),
      );
    const shown = (url: string | undefined): string | undefined =>
      url && ɵwithoutSecrets(url, secrets);
    let answer: ɵIncoming;
    try {
      answer = read();
    } catch (error) {
      // An interceptor's own message may quote the URL.
      const { message } = error as Error;
      if (shown(message) !== message) (error as Error).message = shown(message) ?? '';
      throw error;
    }
    const location = shown(ɵredirectOf(answer, after.href));
    const url = answer.url && ɵtryUrl(answer.url, this.appUrl)?.href;
    return {
      ...answer,
      url: shown(url),
      isRedirected: url !== after.href,
      headers: location ? { ...answer.headers, location } : answer.headers,
      secrets,
      prefix,
    };
  }
}
