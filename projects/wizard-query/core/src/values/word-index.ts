import { EqualityIndex } from './hash';
import { textsInside, toText } from './scalars';

function wordsOf(text: string): string[] {
  return text.split(/\s+/).filter(Boolean);
}

/** Answers `is_in` without scanning the list, which may grow between questions. */
export class WordIndex {
  private readonly texts = new Set<string>();
  /** For each word, the texts of several words that hold it, padded with a space at each end. */
  private readonly phrases = new Map<string, string[]>();
  private readonly values: EqualityIndex;
  private indexed = 0;

  constructor(private readonly list: readonly unknown[]) {
    this.values = new EqualityIndex(list);
  }

  has(value: unknown): boolean {
    while (this.indexed < this.list.length) {
      for (const text of textsInside(this.list[this.indexed++])) this.add(text);
    }
    const text = toText(value);
    if (text === undefined) return false;
    return this.texts.has(text) || this.hasRun(text) || this.values.has(value);
  }

  private hasRun(text: string): boolean {
    const words = this.phrases.size > 0 ? wordsOf(text) : [];
    if (words.length === 0) return false;
    const ofRarestWord = words
      .map((word) => this.phrases.get(word) ?? [])
      .reduce((a, b) => (b.length < a.length ? b : a));
    const run = ` ${words.join(' ')} `;
    return ofRarestWord.some((phrase) => phrase.includes(run));
  }

  private add(text: string): void {
    if (this.texts.has(text)) return;
    this.texts.add(text);
    if (!/\s/.test(text)) return;
    const words = wordsOf(text);
    const phrase = ` ${words.join(' ')} `;
    for (const word of new Set(words)) {
      const phrases = this.phrases.get(word);
      if (phrases) phrases.push(phrase);
      else this.phrases.set(word, [phrase]);
    }
  }
}
