import type { Prefixes } from './prefixes';
import type { Sink } from './recording';
import { FORBIDDEN_CHARACTER, decodeReferences, resolveReference } from './references';

const NAME_START =
  'A-Za-z_\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff\\u3001-\\ud7ff';
const LOCAL_NAME = `[${NAME_START}][\\u0300-\\u036f${NAME_START}\\d.\\xb7-]*`;
const QUALIFIED_NAME = new RegExp(`^${LOCAL_NAME}(?::${LOCAL_NAME})?$`);
const INSTRUCTION = new RegExp(`^<\\?(?![xX][mM][lL][ \\t\\n?])${LOCAL_NAME}(?:[ \\t\\n]|\\?>$)`);
const setting = (name: string, value: string): string =>
  `[ \\t\\n]+${name}[ \\t\\n]*=[ \\t\\n]*(?:"${value}"|'${value}')`;
const DECLARATION = new RegExp(
  `^<\\?xml${setting('version', '1\\.\\d+')}(?:${setting('encoding', '[A-Za-z][\\w.-]*')})?` +
    `(?:${setting('standalone', '(?:yes|no)')})?[ \\t\\n]*\\?>`,
);
const MARKUP =
  /<!\[CDATA\[([^]*?)\]\]>|<!--[^]*?-->|<\?[^]*?\?>|<[^>"']*(?:(?:"[^"]*"|'[^']*')[^>"']*)*>|&([^;]+);/g;
const NAME_SLOTS = 512;

const [BANG, QUOTE, APOSTROPHE, SLASH, EQUALS, GREATER, QUESTION] = Array.from('!"\'/=>?', (c) =>
  c.charCodeAt(0),
);

interface Name {
  readonly text: string;
  readonly hasPrefix: boolean;
}

/**
 * Reads plain, well-formed XML in one pass, and stops at anything else: a DTD, an unusual name, a
 * fault. Line ends must be normalized already.
 */
export class PlainXmlReader {
  /** How far it got. */
  offset = 0;
  readonly openNames: string[] = [];
  rootName: string | undefined;
  private readonly contentStarts: number[] = [];
  /** Names seen before, by hash, so that a name is cut out and checked once. */
  private readonly names = new Array<Name | undefined>(NAME_SLOTS).fill(undefined);
  private nextAmpersand = -1;
  private nextCdataEnd = -1;

  constructor(
    private readonly xml: string,
    private readonly tree: Sink,
    private readonly prefixes: Prefixes,
  ) {}

  /** Whether it read the whole text. */
  read(): boolean {
    const { xml } = this;
    if (FORBIDDEN_CHARACTER.test(xml)) return false;
    this.offset = DECLARATION.exec(xml)?.[0].length ?? 0;
    for (;;) {
      const tag = this.next('<', this.offset);
      if (tag > this.offset && !this.readText(tag)) return false;
      this.offset = tag;
      if (tag === xml.length) return this.rootName !== undefined && this.openNames.length === 0;
      if (!this.readMarkup(xml.charCodeAt(tag + 1))) return false;
    }
  }

  private next(token: string, from: number): number {
    const found = this.xml.indexOf(token, from);
    return found < 0 ? this.xml.length : found;
  }

  private skipSpace(from: number): number {
    let at = from;
    // Control characters were refused, so all that is below the space is white space.
    while (this.xml.charCodeAt(at) <= 0x20) at++;
    return at;
  }

  private readMarkup(marker: number): boolean {
    if (marker === SLASH) return this.readEndTag();
    if (marker === BANG)
      return this.xml.startsWith('<!--', this.offset) ? this.skipComment() : this.readCdata();
    return marker === QUESTION ? this.skipInstruction() : this.readStartTag();
  }

  private readText(end: number): boolean {
    const isInside = this.openNames.length > 0;
    const start = isInside && this.tree.hasText ? this.offset : this.skipSpace(this.offset);
    if (start === end) return true;
    this.offset = start;
    if (this.nextCdataEnd < start) this.nextCdataEnd = this.next(']]>', start);
    const text =
      isInside && this.nextCdataEnd >= end
        ? this.decoded(this.xml.slice(start, end), start)
        : undefined;
    if (text !== undefined) this.tree.text(text);
    return text !== undefined;
  }

  private decoded(text: string, start: number): string | undefined {
    if (this.nextAmpersand < start) this.nextAmpersand = this.next('&', start);
    return this.nextAmpersand < start + text.length ? decodeReferences(text) : text;
  }

  /** Reads a name and moves past it. */
  private readName(start: number): Name | undefined {
    const { xml } = this;
    let end = start;
    let hash = 0;
    for (
      let code = xml.charCodeAt(end);
      code > GREATER || (code > 0x20 && code < EQUALS && code !== SLASH);
      code = xml.charCodeAt(++end)
    ) {
      hash = (hash * 31 + code) & (NAME_SLOTS - 1);
    }
    let name = this.names[hash];
    if (name?.text.length !== end - start || !xml.startsWith(name.text, start)) {
      const text = xml.slice(start, end);
      if (!QUALIFIED_NAME.test(text)) return undefined;
      name = this.names[hash] = { text, hasPrefix: text.includes(':') };
    }
    this.offset = end;
    return name;
  }

  private readStartTag(): boolean {
    const { xml, openNames } = this;
    if (this.rootName !== undefined && openNames.length === 0) return false;
    const name = this.readName(this.offset + 1);
    if (!name) return false;
    this.tree.open(name.text);
    let prefixed = name.hasPrefix ? [name.text] : undefined;
    for (;;) {
      const at = this.skipSpace(this.offset);
      const code = xml.charCodeAt(at);
      const isEmpty = code === SLASH && xml.charCodeAt(at + 1) === GREATER;
      if (code === GREATER || isEmpty) {
        this.offset = at + (isEmpty ? 2 : 1);
        this.rootName ??= name.text;
        openNames.push(name.text);
        this.contentStarts.push(this.offset);
        if (prefixed) this.prefixes.enter(prefixed, openNames.length);
        if (isEmpty) this.close(at);
        return true;
      }
      const attribute = at > this.offset ? this.readName(at) : undefined;
      if (!attribute || !this.readValue(attribute.text)) return false;
      if (attribute.hasPrefix) (prefixed ??= []).push(attribute.text);
    }
  }

  private readValue(name: string): boolean {
    const { xml } = this;
    const equals = this.skipSpace(this.offset);
    const start = this.skipSpace(equals + 1) + 1;
    const quote = xml.charCodeAt(start - 1);
    if (xml.charCodeAt(equals) !== EQUALS || (quote !== QUOTE && quote !== APOSTROPHE))
      return false;
    const end = xml.indexOf(quote === QUOTE ? '"' : "'", start);
    if (end < 0) return false;
    let written = xml.slice(start, end);
    if (/[<\t\n]/.test(written)) {
      if (written.includes('<')) return false;
      written = written.replace(/[\t\n]/g, ' ');
    }
    const value = this.decoded(written, start);
    if (value === undefined || !this.tree.attribute(name, value)) return false;
    this.offset = end + 1;
    return true;
  }

  private readEndTag(): boolean {
    const { xml, offset, openNames } = this;
    if (openNames.length === 0) return false;
    const name = openNames[openNames.length - 1];
    const end = this.skipSpace(offset + 2 + name.length);
    if (xml.charCodeAt(end) !== GREATER || !xml.startsWith(name, offset + 2)) return false;
    this.close(offset);
    this.offset = end + 1;
    return true;
  }

  private close(contentEnd: number): void {
    this.prefixes.leave(this.openNames.length);
    this.openNames.pop();
    const contentStart = this.contentStarts.pop();
    this.tree.close(
      this.tree.isMixed ? withoutMarkup(this.xml.slice(contentStart, contentEnd)) : undefined,
    );
  }

  private readCdata(): boolean {
    if (this.openNames.length === 0 || !this.xml.startsWith('<![CDATA[', this.offset)) return false;
    const start = this.offset + '<![CDATA['.length;
    const end = this.xml.indexOf(']]>', start);
    if (end < 0) return false;
    this.tree.text(this.xml.slice(start, end));
    this.offset = end + ']]>'.length;
    return true;
  }

  private skipComment(): boolean {
    const end = this.xml.indexOf('--', this.offset + '<!--'.length);
    if (end < 0 || this.xml.charCodeAt(end + 2) !== GREATER) return false;
    this.offset = end + '-->'.length;
    return true;
  }

  private skipInstruction(): boolean {
    const end = this.xml.indexOf('?>', this.offset + 2);
    if (end < 0 || !INSTRUCTION.test(this.xml.slice(this.offset, end + 2))) return false;
    this.offset = end + 2;
    return true;
  }
}

/** The text of content that is known to be well-formed. */
function withoutMarkup(content: string): string {
  return content.replace(
    MARKUP,
    (_, cdata?: string, reference?: string) => cdata ?? resolveReference(reference ?? '') ?? '',
  );
}
