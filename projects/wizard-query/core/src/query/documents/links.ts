import { WizardQueryError } from '../../error';
import { fillTemplate, isAbsolute, isTemplate } from '../../net/urls';
import { isMissing, isObject, ownValue } from '../../objects';
import { baseOf } from '../../path/expression/read-as';
import { type Place } from '../../place';
import { inArchiveOf } from '../../try-url';
import { detached } from '../../values/detach';
import { toText } from '../../values/scalars';
import type { Settings } from '../spec/settings';
import { rootOf } from './root-place';
import { toTarget, topLevelTarget, type Bases, type Target } from './target';

/** Of a URI template: `{?page,size}`, `{&sort}` and `{/id}`. */
const OPTIONAL_PART = /\{[?&/][\w.,*:%-]+\}/g;
const NAMED_PLACEHOLDER = /\{([^{}?&/+"][^{}]*)\}/;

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

/** The target of a link under a join's `in`. `documentBase` is that of the document the link stands in. */
function linkTarget(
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

/** Fills each `{name}` of a template. It gives nothing if a value is missing. */
function fillNames(template: string, valueOf: (name: string) => string): string | undefined {
  const parts = template.split(NAMED_PLACEHOLDER);
  if (parts.some((name, i) => i % 2 && valueOf(name) === '')) return undefined;
  return parts.reduce((url, part, i) =>
    i % 2 ? fillTemplate(`${url}{}`, valueOf(part)) : url + part,
  );
}

function hasNames(template: string): boolean {
  return NAMED_PLACEHOLDER.test(template) && !isTemplate(template);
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
