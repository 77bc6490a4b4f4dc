import {
  Parser,
  Token,
  Tokenizer,
  TokenizerMode,
  html as spec,
  type DefaultTreeAdapterMap,
  type ParserOptions,
} from 'parse5';
import { normalizeLineEnds } from '../reading';

// This builds on parse5's insides, so its version is pinned and a property test compares the two.

const { CHARACTER, END_TAG, START_TAG, WHITESPACE_CHARACTER } = Token.TokenType;
const [QUOTE, AMPERSAND, SLASH, LESS, EQUALS, GREATER] = Array.from('"&/<=>', (c) =>
  c.charCodeAt(0),
);
const TEXT = /[^<&\0]*/y;
const VALUE = /(?:[^"&\0]+|&amp;){0,64}/y;
const NAME_SLOTS = 256;
// Each is checked against those before it.
const MOST_ATTRIBUTES = 24;

const isSpace = (code: number): boolean =>
  code === 0x20 || code === 0x0a || code === 0x09 || code === 0x0c;
const isLetter = (code: number): boolean => code >= 0x61 && code <= 0x7a;

/** Takes plain text and plain tags whole, where parse5 goes a character at a time. All else is parse5's. */
class QuickTokenizer extends Tokenizer {
  /** Names seen before, by hash, so that each is cut out once. */
  private readonly names = new Array<string>(NAME_SLOTS).fill('');

  protected override _stateData(code: number): void {
    const { html, pos } = this.preprocessor;
    const isPlain =
      code === LESS
        ? this.takeTag(html, pos)
        : code !== AMPERSAND && code > 0 && code < 0xd800 && this.takeText(html, pos);
    if (!isPlain) super._stateData(code);
  }

  private takeText(html: string, start: number): boolean {
    this._emitCurrentCharacterToken(null);
    let words = start;
    while (isSpace(html.charCodeAt(words))) words++;
    TEXT.lastIndex = words;
    TEXT.test(html);
    const end = TEXT.lastIndex;
    this.preprocessor.pos = end - 1;
    if (words > start)
      this.handler.onWhitespaceCharacter({
        type: WHITESPACE_CHARACTER,
        chars: html.slice(start, words),
        location: null,
      });
    if (end > words)
      this.handler.onCharacter({ type: CHARACTER, chars: html.slice(words, end), location: null });
    return true;
  }

  private takeTag(html: string, start: number): boolean {
    const isEnd = html.charCodeAt(start + 1) === SLASH;
    let at = start + (isEnd ? 2 : 1);
    const tagName = this.nameAt(html, at);
    if (tagName === '') return false;
    at += tagName.length;
    let attrs: Token.Attribute[] = [];
    while (isSpace(html.charCodeAt(at))) {
      const name = this.nameAt(html, ++at);
      if (name === '') continue;
      at += name.length;
      if (html.charCodeAt(at) !== EQUALS || html.charCodeAt(at + 1) !== QUOTE) return false;
      VALUE.lastIndex = at + 2;
      VALUE.test(html);
      const value = html.slice(at + 2, VALUE.lastIndex);
      at = VALUE.lastIndex + 1;
      const isPlain = html.charCodeAt(at - 1) === QUOTE && attrs.length < MOST_ATTRIBUTES;
      if (!isPlain || attrs.some((other) => other.name === name)) return false;
      const attribute = {
        name,
        value: value.includes('&') ? value.replaceAll('&amp;', '&') : value,
      };
      // Most tags have one, and a list that grows by `push` makes room for seventeen.
      if (attrs.length === 0) attrs = [attribute];
      else attrs.push(attribute);
    }
    const selfClosing = html.charCodeAt(at) === SLASH;
    if (html.charCodeAt((at += Number(selfClosing))) !== GREATER) return false;

    this._emitCurrentCharacterToken(null);
    this.preprocessor.pos = at;
    const tagID = spec.getTagID(tagName);
    const token: Token.TagToken = {
      type: isEnd ? END_TAG : START_TAG,
      tagName,
      tagID,
      selfClosing,
      ackSelfClosing: false,
      attrs,
      location: null,
    };
    if (isEnd) {
      this.handler.onEndTag(token);
    } else {
      this.lastStartTagName = tagName;
      this.handler.onStartTag(token);
    }
    return true;
  }

  /** A name of small letters, digits and hyphens; `''` if none starts here. */
  private nameAt(html: string, start: number): string {
    let code = html.charCodeAt(start);
    if (!isLetter(code)) return '';
    let end = start;
    let hash = 0;
    for (
      ;
      isLetter(code) || code === 0x2d || (code >= 0x30 && code <= 0x39);
      code = html.charCodeAt(++end)
    )
      hash = (hash * 31 + code) & (NAME_SLOTS - 1);
    const known = this.names[hash];
    if (known.length === end - start && html.startsWith(known, start)) return known;
    return (this.names[hash] = html.slice(start, end));
  }
}

class ClosingParser extends Parser<DefaultTreeAdapterMap> {
  closesItself: (name: string) => boolean = () => false;

  override onStartTag(token: Token.TagToken): void {
    const { tagName, tagID } = token;
    super.onStartTag(token);
    if (!token.selfClosing || token.ackSelfClosing || !this.closesItself(tagName)) return;
    this.tokenizer.state = TokenizerMode.DATA;
    this.onEndTag({ ...token, type: END_TAG, tagName, tagID, attrs: [] });
  }
}

/** Gives the same document as parse5's `parse`, but for the elements that close themselves. */
export function parseQuickly(
  html: string,
  options: ParserOptions<DefaultTreeAdapterMap>,
  closesItself: (name: string) => boolean,
): DefaultTreeAdapterMap['document'] {
  const parser = new ClosingParser(options);
  parser.closesItself = closesItself;
  // A frameset drops words but keeps the spaces between them, so it needs each as a token of its own.
  if (!/<frameset/i.test(html)) parser.tokenizer = new QuickTokenizer(parser.options, parser);
  parser.tokenizer.preprocessor.bufferWaterline = Infinity;
  parser.tokenizer.write(normalizeLineEnds(html), true);
  return parser.document;
}
