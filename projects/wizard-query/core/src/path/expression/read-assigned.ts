import { readEmbeddedJson } from '../../values/json-text';
import type { Tally } from '../doubts';
import { LETTER_ESCAPES } from './parse-literal';
import { CHARACTERS_PER_UNIT, type Scope } from '../scope';

// Text in quotes, a comment, a word that may be a key, or a bracket.
const TOKEN =
  /"[^"\\]*(?:\\[^][^"\\]*)*"|'[^'\\]*(?:\\[^][^'\\]*)*'|\/\/.*|\/\*[^]*?\*\/|![01]|[\p{L}\d_$]+(\s*:)?|[[\]{}]/gu;
const WORDS: Partial<Record<string, string>> = { undefined: 'null', '!0': 'true', '!1': 'false' };

function unquoted(text: string): string {
  return text
    .slice(1, -1)
    .replace(/\\(x..|u\{\w+\}|u....|[^])/g, (_, escape: string) =>
      escape.length > 1
        ? String.fromCodePoint(parseInt(escape.replace(/^.\{?/, ''), 16) % 0x110000 || 0)
        : (LETTER_ESCAPES[escape] ?? escape),
    );
}

/** The object or list that a text starts with, as JSON or as JavaScript writes it, or in `JSON.parse('…')`. */
function literalAt(text: string): unknown {
  let [json, copied, depth] = ['', 0, 0];
  for (const { 0: token, 1: colon, index } of text.matchAll(TOKEN)) {
    const isText = /^["']/.test(token);
    if (isText && depth === 0) return readEmbeddedJson(unquoted(token));
    json += text.slice(copied, index);
    copied = index + token.length;
    if (isText) json += JSON.stringify(unquoted(token));
    else json += colon ? `"${token.slice(0, -colon.length)}":` : (WORDS[token] ?? token);
    if ('[{'.includes(token)) depth++;
    else if (']}'.includes(token) && --depth === 0) break;
  }
  return readEmbeddedJson(json);
}

/** `json(script, name)`. Most of a page's scripts lack the name, so only a run that never meets it warns. */
export function readAssigned(script: string, name: string, scope: Scope, tally: Tally): unknown {
  const assignment = new RegExp(
    `(?<![\\w$])${name.replace(/\W/g, '\\$&')}(?:["']\\])?\\s*=\\s*(?:(?=[[{])|JSON\\.parse\\(\\s*(?=["']))`,
    'g',
  );
  scope.spend(script.length / CHARACTERS_PER_UNIT);
  let found: unknown;
  for (const { 0: head, index } of script.matchAll(assignment)) {
    if (
      /^\s*(?:\/\/|\/?\*(?!.*\*\/))/.test(script.slice(script.lastIndexOf('\n', index) + 1, index))
    )
      continue;
    tally.usual++;
    const value = literalAt(script.slice(index + head.length));
    // A script may first make room for the data.
    const hasData = Object.keys(found ?? {}).length > 0;
    if (value === undefined || (hasData && Object.keys(value ?? {}).length > 0))
      scope.note(
        'json',
        `what a script assigns to "${name}" ${hasData ? 'is changed later, and the first value was taken' : 'is code, and no plain data'}.`,
      );
    if (!hasData) found = value;
  }
  scope.note(tally, () =>
    tally.usual > 0 ? undefined : `no script assigns an object or list to "${name}".`,
  );
  return found;
}
