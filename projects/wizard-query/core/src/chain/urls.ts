import { WizardQueryError } from '../error';
import type { Place } from '../path/place';

const PLACEHOLDER = /\{\+?\}/g;

/** A document to load. */
export interface Target {
  /** Absolute, without the fragment. */
  readonly url: string;
  /** A JSON pointer into the document, from the fragment. */
  readonly pointer?: string;
  readonly written?: string;
  readonly linkedFrom?: string;
  /** The link that leads here, and the `in` under which it was followed. */
  readonly via?: { readonly link: Place; readonly in: string };
}

interface Bases {
  readonly baseUrl?: string;
  readonly servicePath: string;
}

export function tryUrl(text: string, base?: string): URL | undefined {
  try {
    return new URL(text, base);
  } catch {
    return undefined;
  }
}

export function resolveUrl(text: string, base: string | undefined): URL {
  const url = tryUrl(text, base);
  if (url) return url;
  const hint = isAbsolute(text) ? '' : ' A relative URL needs the baseUrl option.';
  throw new WizardQueryError(
    'invalid-query',
    `"${text.slice(0, 200)}" is not a valid URL.${hint}`,
    { url: text },
  );
}

function isAbsolute(text: string): boolean {
  // Not any word before a colon: `Category:Ships` is a name to put after a prefix.
  return /^(?:(?:[a-z][a-z\d+.-]*:)?\/\/|(?:mailto|tel|javascript|data):)/i.test(text);
}

function isTemplate(text: string): boolean {
  return text.search(PLACEHOLDER) >= 0;
}

export function toTarget(text: string, base: string | undefined): Target {
  const url = resolveUrl(text, base);
  const fragment = url.hash.slice(1);
  url.hash = '';
  return {
    url: url.href,
    pointer: fragment.startsWith('/') ? percentDecoded(fragment) : undefined,
  };
}

function percentDecoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** The target of a top-level `in`, or of a prefix and its link. */
export function topLevelTarget(text: string, { baseUrl, servicePath }: Bases): Target {
  const doubleSlash = servicePath.endsWith('/') && text.startsWith('/');
  const full = isAbsolute(text) ? text : servicePath + text.slice(doubleSlash ? 1 : 0);
  return { ...toTarget(full, baseUrl), written: full.split('#')[0] };
}

/** The target of a link under a join's `in`. `documentBase` is that of the document the link stands in. */
export function linkTarget(
  link: string,
  joinIn: string,
  documentBase: string,
  bases: Bases,
): Target {
  if (isTemplate(joinIn)) return toTarget(fillTemplate(joinIn, link), documentBase);
  if (joinIn === '' || isAbsolute(link)) return toTarget(link, documentBase);
  const doubleSlash = joinIn.endsWith('/') && link.startsWith('/');
  return { ...topLevelTarget(joinIn + link.slice(doubleSlash ? 1 : 0), bases), written: undefined };
}

export function fillTemplate(template: string, value: string): string {
  // No encoding keeps these from being read as a move up or along the path.
  if ((template.includes('{+}') ? /(?:^|\/)\.\.(?:\/|$)/ : /^\.\.?$/).test(value)) {
    throw new WizardQueryError(
      'blocked',
      `The link "${value}" would leave the place that the template ${template} gives it.`,
    );
  }
  const text = value.replace(/\p{Cs}/gu, '\ufffd');
  return template.replace(PLACEHOLDER, (placeholder, at: number) => {
    const isInPointer = template.slice(0, at).includes('#');
    const encode = (part: string): string =>
      encodeURIComponent(isInPointer ? part.replaceAll('~', '~0').replaceAll('/', '~1') : part);
    return placeholder === '{}' ? encode(text) : text.split('/').map(encode).join('/');
  });
}

/** The origin that a URL, prefix or template fixes, if it fixes one. */
export function originWrittenIn(text: string, base: string | undefined): string | undefined {
  const origin = isAbsolute(text) ? tryUrl(text, base)?.origin : undefined;
  return origin && !isTemplate(origin) ? origin : undefined;
}
