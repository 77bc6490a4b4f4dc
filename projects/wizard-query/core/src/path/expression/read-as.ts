import { isMissing } from '../../objects';
import { topOf, type Place, type TextUse } from '../../place';
import { quoted } from '../../suggest';
import { inArchiveOf, tryUrl } from '../../try-url';
import { readEmbeddedJson } from '../../values/json-text';
import { readBoolean } from '../../values/read-boolean';
import { DATE_FORMATS, readDate } from '../../values/read-date';
import { IN_BRACKETS, readNumber } from '../../values/read-number';
import { toText } from '../../values/scalars';
import { noteIfMixed, type Tally } from '../doubts';
import { CHARACTERS_PER_UNIT, type Scope } from '../scope';

export type ReadAs = keyof typeof READERS;

const READERS = {
  json: readEmbeddedJson,
  date: (text: string, _: Scope, format?: string) => readDate(text, format),
  boolean: readBoolean,
  text: (text: string) => text,
  number: (text: string, _: Scope, mark?: string) => readNumber(text, mark as '.'),
  url(text: string, { place, source }: Scope) {
    const link = text.trim();
    const at = place ?? source.place;
    const top = at && topOf(at);
    const url = (tryUrl(link, at && baseOf(at, link, top?.url)) ?? tryUrl(link))?.href;
    return url && top?.isMember ? inArchiveOf(top.url ?? '', url) : url;
  },
};

/** What a link at this place resolves against: the document's URL, `<base>` and `xml:base`. */
export function baseOf(place: Place, link: string, url: string | undefined): string | undefined {
  return (link.startsWith('#') ? undefined : topOf(place).markup?.baseAt(place, url)) ?? url;
}

/** Reads a value out of text. What it cannot read gives nothing, and a warning unless it is blank. `how` is a decimal mark or a date format. */
export function readAs(
  kind: ReadAs,
  value: unknown,
  scope: Scope,
  tally: Tally,
  how?: string,
): unknown {
  if (isMissing(value)) return undefined;
  if (kind === 'number' && typeof value === 'number') {
    tally.usual++;
    return value;
  }
  const text = value instanceof Date ? value.toJSON() : toText(scope.textOf(value, useOf(kind)));
  if (text?.trim() === '') return kind === 'text' ? text : undefined;
  scope.spend((text?.length ?? 0) / CHARACTERS_PER_UNIT);
  const read = text ? READERS[kind](text, scope, how) : undefined;
  if (read === undefined) {
    scope.note(
      kind,
      `${text ? quoted(text) : 'a list or object'} could not be read as ${kind === 'json' ? 'JSON' : kind === 'text' ? kind : `a ${kind}`}.${hintFor(kind, text ?? '', how)}`,
    );
  } else if (how === 'milliseconds' && /^\d{10}$/.test(text ?? '')) {
    scope.note(kind, `${quoted(text ?? '')} is in 1970 as milliseconds. It may be 'seconds'.`);
  } else if (kind === 'number' && text) {
    noteBrackets(text, read as number, scope, tally);
  }
  return read;
}

function hintFor(kind: ReadAs, text: string, how?: string): string {
  const mark = how === ',' ? '.' : ',';
  if (kind === 'number' && readNumber(text, mark) !== undefined)
    return ` Its decimal mark may be "${mark}".`;
  const formats =
    kind === 'date'
      ? DATE_FORMATS.filter((format) => text.length > 7 && readDate(text, format))
      : [];
  return formats.length > 0
    ? ` Set dateFormat, or the second argument of date(), to '${formats.join("' or '")}'.`
    : '';
}

export function useOf(kind: ReadAs | undefined): TextUse | undefined {
  return kind === 'number' || kind === 'date' ? kind : undefined;
}

/** Accounts write a debt in brackets, and pages a count of votes. */
function noteBrackets(text: string, number: number, scope: Scope, tally: Tally): void {
  const isBracketed = /[(（]/.test(text) && IN_BRACKETS.test(text);
  if (isBracketed && number < 0) {
    tally.usual++;
    scope.note(
      'brackets',
      `${quoted(text)} was read as ${number}, since brackets around an amount mean minus. If they do not here, use number(@.replace('(', '')).`,
    );
  } else {
    noteIfMixed(
      tally,
      isBracketed && number > 0,
      scope,
      () =>
        `${quoted(text)} stands among amounts or bare numbers, and was read as ${number}. If brackets mean minus, use number(@.replace('(', '-')).`,
    );
  }
}
