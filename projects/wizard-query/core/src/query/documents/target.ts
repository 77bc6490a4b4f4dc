import { fillTemplate, isAbsolute, isTemplate, resolveUrl, withParameters } from '../../net/urls';
import type { Wanted } from '../../net/wanted';
import type { Place } from '../../place';
import type { Loaded } from './read-answer';

/** Of a URI template: `{?page,size}`, `{&sort}` and `{/id}`. */
const OPTIONAL_PART = /\{[?&/][\w.,*:%-]+\}/g;

/** A document to load. */
export interface Target extends Wanted {
  /** A JSON pointer into the document, from the fragment. */
  readonly pointer?: string;
  /** The document itself, where it is at hand and no GET would give it. */
  readonly home?: Loaded;
  /** Any other fragment. */
  readonly anchor?: string;
  /** The link that leads here, and the `in` under which it was followed. */
  readonly via?: { readonly link: Place; readonly in: string };
}

interface Bases {
  readonly baseUrl?: string;
  readonly servicePath: string;
}

export function toTarget(text: string, base: string | undefined): Target {
  const url = resolveUrl(text, base);
  const fragment = url.hash.slice(1);
  url.hash = '';
  return {
    url: url.href,
    pointer: fragment.startsWith('/') ? percentDecoded(fragment) : undefined,
    anchor: /^[^/]/.test(fragment) ? percentDecoded(fragment) : undefined,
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
  written: string,
  joinIn: string,
  documentBase: string | undefined,
  bases: Bases,
): Target {
  if (isTemplate(joinIn)) return toTarget(fillTemplate(joinIn, written), documentBase);
  const link = written.replace(OPTIONAL_PART, '');
  if (joinIn === '' || isAbsolute(link)) return toTarget(link, documentBase);
  const doubleSlash = joinIn.endsWith('/') && link.startsWith('/');
  return { ...topLevelTarget(joinIn + link.slice(doubleSlash ? 1 : 0), bases), written: undefined };
}

/** A target with these parameters, also in its URL as it was written. */
export function withParams(
  target: Target,
  params: Parameters<typeof withParameters>[1] | undefined,
): Target {
  if (!params) return target;
  const { url, written } = target;
  return {
    ...target,
    url: new URL(withParameters(url, params)).href,
    written: written && withParameters(written, params),
  };
}
