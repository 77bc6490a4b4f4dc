import { isMissing } from '../../objects';
import { topOf, type Place } from '../../place';
import { quoted } from '../../suggest';
import { tryUrl } from '../../try-url';
import { readEmbeddedJson } from '../../values/json-text';
import { readBoolean } from '../../values/read-boolean';
import { readDate } from '../../values/read-date';
import { readNumber } from '../../values/read-number';
import { toText } from '../../values/scalars';
import { CHARACTERS_PER_UNIT, type Scope } from '../scope';

export type ReadAs = keyof typeof READERS;

const READERS = {
  json: readEmbeddedJson,
  date: readDate,
  boolean: readBoolean,
  text: (text: string) => text,
  number: (text: string, _: Scope, mark?: '.' | ',') => readNumber(text, mark),
  url(text: string, { place, source }: Scope) {
    const link = text.trim();
    const at = place ?? source.place;
    return (tryUrl(link, at && baseOf(at, link, topOf(at).url)) ?? tryUrl(link))?.href;
  },
};

/** What a link at this place resolves against: the document's URL, `<base>` and `xml:base`. */
export function baseOf(place: Place, link: string, url: string | undefined): string | undefined {
  return (link.startsWith('#') ? undefined : topOf(place).markup?.baseAt(place, url)) ?? url;
}

/** Reads a value out of text. What it cannot read gives nothing, and a warning unless it is blank. */
export function readAs(kind: ReadAs, value: unknown, scope: Scope, mark?: '.' | ','): unknown {
  if (isMissing(value) || (kind === 'number' && typeof value === 'number'))
    return value ?? undefined;
  const text = value instanceof Date ? value.toJSON() : toText(scope.textOf(value));
  if (text?.trim() === '') return kind === 'text' ? text : undefined;
  scope.spend((text?.length ?? 0) / CHARACTERS_PER_UNIT);
  const read = text ? READERS[kind](text, scope, mark) : undefined;
  if (read === undefined) {
    const hint =
      kind === 'number' && text && readNumber(text, mark === ',' ? '.' : ',') !== undefined
        ? ` Its decimal mark may be "${mark === ',' ? '.' : ','}".`
        : '';
    scope.note(
      kind,
      `${text ? quoted(text) : 'a list or object'} could not be read as ${kind === 'json' ? 'JSON' : kind === 'text' ? kind : `a ${kind}`}.${hint}`,
    );
  }
  return read;
}
