import type { StreamingTransport } from './transport';

/** What the program around the engine knows about where it runs. */
export interface Host {
  /** The base address of the app, if there is one. */
  readonly appUrl?: string;
  readonly inBrowser: boolean;
  /** The origins that count as written by the app. Default: all that the query names. */
  readonly writtenOrigins?: readonly string[];
  /** Looks who is signed in now. The signal that it gives aborts once that is someone else. */
  readonly scope?: () => AbortSignal;
}

/** The options of a run that bear on its requests, with their defaults filled in. */
export interface NetSettings {
  readonly host: Host;
  readonly baseUrl?: string;
  readonly servicePath: string;
  readonly transport: StreamingTransport;
  readonly timeout: number;
  readonly retries: number;
  readonly headers: Readonly<Record<string, string>>;
  readonly credentials?: 'include' | 'same-origin';
  readonly allowOrigins?: '*' | readonly string[];
  readonly trustedOrigins?: readonly string[];
  readonly proxy?: string | ((url: string) => string);
  readonly limits: { readonly bytes: number; readonly cache: number };
}

export function detectHost(): Host {
  const page = globalThis as {
    location?: { href: string };
    document?: { baseURI?: string };
    importScripts?: unknown;
  };
  const inBrowser =
    page.location !== undefined &&
    (page.document !== undefined || page.importScripts !== undefined);
  return {
    inBrowser,
    appUrl: inBrowser ? (page.document?.baseURI ?? page.location?.href) : undefined,
  };
}
