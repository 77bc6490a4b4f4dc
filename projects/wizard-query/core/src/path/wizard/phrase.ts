import { isList } from '../../objects';
import { computedFrom } from '../../place';
import { unwrapText } from '../../values/scalars';
import { Selection } from '../selection';

// A stop ends a sentence only before white space, so `3.5` does not. A blank line ends one too.
const SENTENCE_BREAK = /(?<=[.!?]["'”’)\]]?)\s|(?<=[。！？])|\n[ \t\r]*\n/;
const WORD_CHARACTER = '[\\p{L}\\p{M}\\p{N}_]';
// These scripts put no spaces between words.
const UNSPACED = /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]/u;

function phrasePattern(phrase: string): RegExp {
  const words = phrase.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&').split(/\s+/);
  if (words.length > 1 || UNSPACED.test(phrase)) return new RegExp(words.join('\\s+'), 'u');
  return new RegExp(`(?<!${WORD_CHARACTER})${words[0]}(?!${WORD_CHARACTER})`, 'u');
}

/** The sentences that contain a phrase; `undefined` when the selection holds no text. */
export function searchPhrase(input: Selection, phrase: string): Selection | undefined {
  let pattern: RegExp | undefined;
  const output = new Selection(input.isSingle && !isList(input.values[0]) ? 'list' : 'groups');
  const items = input.spread();
  items.values.forEach((value, i) => {
    const text = unwrapText(value);
    if (typeof text !== 'string') return;
    pattern ??= phrasePattern(phrase);
    const place = items.placeAt(i);
    const found = new Selection('items');
    for (const sentence of pattern.test(text) ? text.split(SENTENCE_BREAK) : []) {
      if (pattern.test(sentence))
        found.add(sentence.trim(), place && computedFrom(place, sentence.trim()));
    }
    output.addList(found, place);
  });
  return pattern && output;
}
