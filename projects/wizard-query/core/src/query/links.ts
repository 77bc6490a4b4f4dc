import type { ParsedDocument } from '../document';
import { WizardQueryError } from '../error';
import { isMissing, isObject } from '../objects';
import { baseOf } from '../path/expression/read-as';
import { topOf, type Place } from '../place';
import { toText } from '../values/scalars';
import type { Target } from './target';

/** The place of a document's root. */
export interface RootPlace extends Place {
  /** The final URL as it may be shown, and as links resolve against it. */
  readonly url: string;
  readonly base: string;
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

export function linkBase(place: Place, link: string): string {
  const { base } = rootOf(place);
  return baseOf(place, link, base) ?? base;
}

/** What a link's target takes from the document that the link stands in. */
export function ledFrom(
  link: Place,
  joinIn = '',
): Pick<Target, 'linkedFrom' | 'isPrivate' | 'via'> {
  const { url, isPrivate } = rootOf(link);
  return { linkedFrom: url, isPrivate, via: { link, in: joinIn } };
}
