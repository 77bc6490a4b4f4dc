import { isAbsolute, resolveUrl, withParameters } from '../../net/urls';
import type { Wanted } from '../../net/wanted';
import type { Place } from '../../place';
import type { FetchPlan } from '../plan/plan-fetch';
import type { Loaded } from './read-answer';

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

export interface Bases {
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

/** A target as a query, join or hop asks for it. */
export function requested(target: Target, { query, post, itemCount, paging }: FetchPlan): Target {
  const names = [itemCount, paging?.cursorHeader].filter((name) => typeof name === 'string');
  return { ...withParams(target, query.params), post, readsHeaders: names[0] ? names : undefined };
}
