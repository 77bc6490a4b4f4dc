import { checkFields } from '../check-fields';
import { resolveLimits, type Limits } from '../limits';
import type { Place } from '../path/place';
import type { Selection } from '../path/selection';
import { OPTION_RULES } from './field-rules';
import type { DocumentStore } from './loader';
import type { Page } from './navigator';
import type { DocumentInfo, RunOptions } from './query';
import { fetchTransport } from './transport';
import { resolveUrl } from './urls';

/** What the program around the engine knows about where it runs. */
export interface Host {
  /** The base address of the app, if there is one. */
  readonly appUrl?: string;
  readonly inBrowser: boolean;
  /** The origins that count as written by the app. Default: all that the query names. */
  readonly writtenOrigins?: readonly string[];
  /** Documents to keep from one run to the next. */
  readonly store?: DocumentStore;
  /** Filled as the run goes, so that it is of use after a failure too. */
  readonly documents?: DocumentInfo[];
  /** Hears what each path selected from which pages. `address` is that of the path's `Plan`. */
  readonly onSelect?: (address: string, pages: readonly Page[], selection: Selection) => void;
  /** Hears the result together with its origins. */
  readonly onAnswer?: (answer: Place) => void;
}

type Defaulted = 'transport' | 'concurrency' | 'timeout' | 'retries' | 'servicePath' | 'headers';

export interface Settings
  extends Omit<RunOptions, Defaulted>, Required<Pick<RunOptions, Defaulted>> {
  readonly limits: Required<Limits>;
  readonly host: Host;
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

export function resolveSettings(given: RunOptions, host: Host): Settings {
  const options = checkFields(given, OPTION_RULES, 'options');
  return {
    transport: fetchTransport,
    concurrency: 16,
    timeout: 30_000,
    retries: 2,
    servicePath: '',
    headers: {},
    ...options,
    baseUrl: options.baseUrl ? resolveUrl(options.baseUrl, host.appUrl).href : host.appUrl,
    limits: resolveLimits(options.limits),
    host,
  };
}
