import { PlainXmlReader } from '../markup/plain-xml-reader';
import { Prefixes } from '../markup/prefixes';
import type { Sink } from '../markup/recording';
import { normalizeLineEnds } from '../reading';
import { refusal, type Zip } from './zip';

export type Attributes = Partial<Record<string, string>>;

/** Hears each element of a part once it closes. Names come without their prefix. */
export type OnElement = (
  name: string,
  attributes: Attributes,
  text: string,
  parent: string,
) => void;

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

class Elements implements Sink {
  readonly hasText = true;
  readonly isMixed = false;
  private readonly names = [''];
  private readonly attributes: Attributes[] = [];
  private content = '';

  constructor(
    private readonly onElement: OnElement,
    private readonly onOpen?: (name: string, attributes: Attributes) => void,
  ) {}

  open(written: string): void {
    const [name, attributes] = [localName(written), {}];
    this.names.push(name);
    this.attributes.push(attributes);
    this.content = '';
    this.onOpen?.(name, attributes);
  }

  attribute(name: string, value: string): boolean {
    this.attributes[this.attributes.length - 1][localName(name)] = value;
    return true;
  }

  text(text: string): void {
    this.content += text;
  }

  close(): void {
    const name = this.names.pop() ?? '';
    this.onElement(
      name,
      this.attributes.pop() ?? {},
      this.content,
      this.names[this.names.length - 1],
    );
    this.content = '';
  }
}

/** Goes through an XML part of a workbook, and tells whether it is there. `onOpen` gets attributes that are yet to be filled. */
export async function readPart(
  zip: Zip,
  path: string,
  onElement: OnElement,
  onOpen?: (name: string, attributes: Attributes) => void,
): Promise<boolean> {
  const member =
    zip.members.get(path) ??
    [...zip.members.values()].find(({ name }) => name.toLowerCase() === path.toLowerCase());
  if (!member) return false;
  const bytes = await zip.unpack(member);
  const encoding = bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8';
  const xml = normalizeLineEnds(new TextDecoder(encoding).decode(bytes)).replace(
    /^\s*<\?xml[^>]*>/,
    '',
  );
  const reader = new PlainXmlReader(xml, new Elements(onElement, onOpen), new Prefixes());
  if (reader.read()) return true;
  const near = JSON.stringify(xml.slice(reader.offset, reader.offset + 40));
  throw refusal(`The workbook is damaged in ${path}, near ${near}. Open it and save it again.`);
}

/** Text as a workbook holds it, where `_x000D_` stands for a character that XML cannot. */
export function unescaped(text: string): string {
  return text.includes('_x')
    ? normalizeLineEnds(
        text.replace(/_x([\da-f]{4})_/gi, (_, code: string) =>
          String.fromCharCode(parseInt(code, 16)),
        ),
      )
    : text;
}
