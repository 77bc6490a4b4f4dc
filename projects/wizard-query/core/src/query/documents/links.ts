import type { ParsedDocument } from '../../document';
import { WizardQueryError } from '../../error';
import { fillNames, hasNames } from '../../net/urls';
import { isMissing, isObject, ownValue } from '../../objects';
import { baseOf } from '../../path/expression/read-as';
import { topOf, type Place } from '../../place';
import { detached } from '../../values/detach';
import { toText } from '../../values/scalars';
import type { Settings } from '../spec/settings';
import type { Loaded } from './read-answer';
import { linkTarget, type Target } from './target';

/** The place of a document's root. */
export interface RootPlace extends Place, Pick<Loaded, 'headers' | 'edition' | 'isMember'> {
  /** The final URL as it may be shown, and as links resolve against it. */
  readonly url: string;
  readonly base: string;
  /** It is the query's `data`, which belongs to the caller. */
  readonly isData?: boolean;
  readonly isPrivate?: boolean;
  readonly document: ParsedDocument;
  readonly target: Target;
}

export function rootOf(place: Place): RootPlace {
  return topOf(place) as RootPlace;
}

/** A selected value as a link; `''` for an empty one. */
export function linkText(value: unknown): string {
  if (isMissing(value) || value === false) return '';
  const text = toText(value);
  if (text !== undefined) return text.trim();
  const keys = isObject(value) ? Object.keys(value).slice(0, 12).join(', ') : '';
  throw new WizardQueryError(
    'invalid-query',
    `A link must be text, but an object was selected (keys: ${keys}). End the path at the key that holds the link, or name it in "link".`,
  );
}

/** The target of a selected link; `undefined` for an empty one. */
export function targetOf(link: Place, written: string, settings: Settings): Target | undefined {
  const { value } = link;
  const isFilled = isObject(value) && hasNames(written);
  const joinIn = isFilled ? '' : written;
  const text = isFilled
    ? fillNames(written, (name) => {
        const part = ownValue(value, name) ?? name.split('.').reduce(ownValue, value);
        if (isMissing(part) || toText(part) !== undefined) return toText(part)?.trim() ?? '';
        throw new WizardQueryError(
          'invalid-query',
          `{${name}} in ${written} is a list or an object, and no text.`,
        );
      })
    : linkText(value);
  if (!text) return undefined;
  const { url, base, isPrivate, isData, isMember, document, target } = rootOf(link);
  const isInward =
    (isData === true || target.post !== undefined) && (joinIn || text).startsWith('#');
  const found = linkTarget(
    text,
    joinIn,
    isInward ? base || 'about:data' : baseOf(link, text, base || undefined),
    settings,
  );
  return {
    ...found,
    url: isMember ? inArchiveOf(base, found.url) : found.url,
    home: isInward ? { document, base, isPrivate, isBlank: false } : undefined,
    linkedFrom: url || undefined,
    isPrivate,
    // It keeps the document alive that the link stands in, and so a whole chain of pages.
    via: settings.trace ? { link, in: written } : undefined,
  };
}

/** A query string belongs to the archive, so a link between its files keeps it. */
function inArchiveOf(member: string, url: string): string {
  const [, archive = '?', search = ''] = /^([^?]*?!\/)[^?]*(.*)/.exec(member) ?? [];
  return url.startsWith(archive) && !url.includes('?') ? url + search : url;
}

/** Whether the texts of the document at a place keep all of its text alive. */
export function holdsSlices(place: Place): boolean {
  const { document, markup, isData } = rootOf(place);
  // `JSON.parse` makes texts of their own.
  return !isData && (!document.format.endsWith('json') || markup !== undefined);
}

/** A value that was selected below this place, without a hold on its document. */
export function released(value: unknown, from: Place): unknown {
  return holdsSlices(from) && value !== rootOf(from).document.data ? detached(value) : value;
}
