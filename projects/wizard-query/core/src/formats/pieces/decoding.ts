import { joinBytes } from '../../bytes';
import {
  balanceOf,
  decodeChecked,
  decodeIfValid,
  decodeUtf8,
  encodingOf,
} from '../encoding/decode';
import { decodeAs } from '../encoding/host-decoder';
import type { ParseOptions } from '../parse-options';
import { Contradiction } from './cutter';

const UTF_8 = /* @__PURE__ */ new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const MARKS: Partial<Record<string, string>> = {
  'utf-8': '239,187,191',
  'utf-16le': '255,254',
  'utf-16be': '254,255',
};
const NOT_ASCII = /[^\0-\x7f]/;

/** How many of some bytes are whole characters for certain. */
function wholeLength(bytes: Uint8Array, encoding: string): number {
  let end = bytes.length;
  if (encoding === 'utf-8') {
    while (end > 0 && end > bytes.length - 3 && bytes[end - 1] >> 6 === 2) end--;
    return end > 0 && bytes[end - 1] >= 0xc0 ? end - 1 : bytes.length;
  }
  if (encoding.startsWith('utf-16')) {
    end -= end % 2;
    return bytes[end - (encoding === 'utf-16le' ? 1 : 2)] >> 2 === 0x36 ? end - 2 : end;
  }
  // No code page has these as a later byte of a character.
  while (end > 0 && bytes[end - 1] >= 0x30) end--;
  return end;
}

/** Turns a file's bytes into text as they come, by the encoding that its start shows. */
export class Decoding {
  private held: Uint8Array = new Uint8Array();
  private size = 0;
  private balance = 0;
  private readonly doubts = new Set<string>();
  private mayBeUtf8 = true;

  private constructor(
    private readonly encoding: string,
    /** Nothing named it but the bytes themselves. */
    private readonly isGuessed: boolean,
  ) {}

  /** None where only the whole file can tell. */
  static async of(
    head: Uint8Array,
    options: ParseOptions,
    warnings: Set<string>,
  ): Promise<Decoding | undefined> {
    const encoding = await encodingOf(head, options, warnings);
    if (encoding === 'iso-2022-jp') return undefined;
    if (encoding !== 'utf-8' || options.encoding !== undefined)
      return new Decoding(encoding, false);
    const start = head.subarray(0, wholeLength(head, encoding));
    if (decodeIfValid(() => UTF_8.decode(start)) !== undefined) return new Decoding(encoding, true);
    if (balanceOf(start) > 0 || start[0] === 0xef) return undefined;
    await decodeUtf8(start, warnings);
    return new Decoding('windows-1252', true);
  }

  /** The same from the start again. */
  anew(): Decoding {
    return new Decoding(this.encoding, this.isGuessed);
  }

  /** Without bytes, the file has ended. */
  async text(chunk: Uint8Array | undefined): Promise<string> {
    const all =
      chunk && this.held.length === 0 ? chunk : joinBytes([this.held, chunk ?? new Uint8Array()]);
    const bytes = all.subarray(0, chunk ? wholeLength(all, this.encoding) : undefined);
    this.held = all.slice(bytes.length);
    this.size += bytes.length;
    return this.isGuessed ? this.guessed(bytes) : this.declared(bytes);
  }

  lastWarnings(): string[] {
    const all = [...this.doubts];
    const asUtf8 = all.filter((doubt) => doubt.includes('looks like UTF-8'));
    return this.mayBeUtf8 && asUtf8.length > 0
      ? asUtf8
      : all.filter((doubt) => !asUtf8.includes(doubt));
  }

  private guessed(bytes: Uint8Array): string {
    const { encoding } = this;
    const text =
      encoding === 'utf-8'
        ? decodeIfValid(() => UTF_8.decode(bytes))
        : decodeAs(bytes, encoding, false);
    if (
      text !== undefined &&
      (encoding === 'utf-8' || !NOT_ASCII.test(text) || (this.balance += balanceOf(bytes)) <= 0)
    )
      return text;
    throw new Contradiction(
      `The file starts as ${encoding === 'utf-8' ? 'UTF-8, but has a byte that is not UTF-8' : `${encoding}, but goes on as UTF-8`} within its first ${this.size.toLocaleString('en')} bytes. Name its encoding in the option encoding, such as 'windows-1252' or 'utf-8'.`,
    );
  }

  private async declared(bytes: Uint8Array): Promise<string> {
    const { encoding } = this;
    const text = await decodeChecked(bytes, encoding, this.doubts);
    this.mayBeUtf8 &&= encoding.startsWith('utf-16')
      ? !bytes.includes(0)
      : decodeIfValid(() => UTF_8.decode(bytes)) !== undefined;
    // A decoder takes it for the mark at a file's start.
    const mark = MARKS[encoding];
    return mark && bytes.subarray(0, 3).join().startsWith(mark) ? `\ufeff${text}` : text;
  }
}
