import { WizardQueryError } from '../../error';
import { limitError } from '../../limits';
import { gunzip } from '../gunzip';

const [END, END_64_LOCATOR, ENTRY, LOCAL] = [0x06054b50, 0x07064b50, 0x02014b50, 0x04034b50];
const [END_SIZE, LOCATOR_SIZE, ENTRY_SIZE, LOCAL_SIZE] = [22, 20, 46, 30];
const [LONGEST_COMMENT, OVERFLOWED] = [0xffff, 0xffffffff];
const [EXTRA_64, EXTRA_UNICODE_NAME] = [1, 0x7075];
const [STORED, DEFLATED] = [0, 8];
const METHODS: Partial<Record<number, string>> = {
  9: 'Deflate64',
  12: 'bzip2',
  14: 'LZMA',
  93: 'Zstandard',
  95: 'xz',
  98: 'PPMd',
};
// The upper half of code page 437, which names have unless they are UTF-8.
const CODE_PAGE =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0';
const GZIP_HEADER = [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff];
const LONGEST_BLOCK = 0xffff;

export interface Member {
  readonly name: string;
  readonly size: number;
  readonly packedSize: number;
  readonly offset: number;
  readonly method: number;
  readonly checksum: number;
  readonly isEncrypted: boolean;
}

export function refusal(message: string, cause?: unknown): WizardQueryError {
  return new WizardQueryError('parse', message, { cause });
}

const damaged = (cause?: unknown): WizardQueryError =>
  refusal(
    'The file is a binary zip archive that is cut off or damaged. Fetch or pack it again.',
    cause,
  );

/** A zip file's directory, and its files on demand. All that is unpacked counts towards one limit. */
export class Zip {
  /** Without folders, and without the attributes that macOS keeps beside a file. */
  readonly members = new Map<string, Member>();
  private readonly view: DataView;
  private readonly counted = new Set<Member>();
  private unpackedBytes = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly limit: number,
  ) {
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    try {
      this.readDirectory();
    } catch (cause) {
      throw cause instanceof WizardQueryError ? cause : damaged(cause);
    }
  }

  async unpack(member: Member): Promise<Uint8Array> {
    const { name, size, packedSize, offset, method } = member;
    if (member.isEncrypted)
      throw refusal(`"${name}" is encrypted. Pack it again without a password.`);
    if (method !== STORED && method !== DEFLATED)
      throw refusal(
        `"${name}" is packed with ${METHODS[method] ?? `method ${method}`}, which is not supported. Pack it again with Deflate.`,
      );
    if (this.counted.size < this.counted.add(member).size) this.unpackedBytes += size;
    if (this.unpackedBytes > this.limit) throw limitError('bytes', this.limit);
    try {
      if (this.long(offset) !== LOCAL) throw damaged();
      const start = offset + LOCAL_SIZE + this.short(offset + 26) + this.short(offset + 28);
      // More than the directory says is damage, and is not unpacked.
      return await gunzip(asGzip(this.bytes.subarray(start, start + packedSize), member), size);
    } catch (cause) {
      throw damaged(cause);
    }
  }

  private short(at: number): number {
    return this.view.getUint16(at, true);
  }

  private long(at: number): number {
    return this.view.getUint32(at, true);
  }

  private huge(at: number): number {
    return Number(this.view.getBigUint64(at, true));
  }

  private readDirectory(): void {
    const { bytes } = this;
    let end = bytes.length - END_SIZE;
    const earliest = Math.max(0, end - LONGEST_COMMENT);
    while (end >= earliest && this.long(end) !== END) end--;
    if (end < earliest) throw damaged();
    const locator = end - LOCATOR_SIZE;
    const end64 = locator >= 0 && this.long(locator) === END_64_LOCATOR && this.huge(locator + 8);
    const size = end64 === false ? this.long(end + 12) : this.huge(end64 + 40);
    const start = end64 === false ? this.long(end + 16) : this.huge(end64 + 48);
    // Else this is the end of an archive inside one that was cut off.
    if (start + size !== (end64 === false ? end : end64)) throw damaged();
    for (let at = start; at < start + size;) at = this.readEntry(at);
  }

  /** Gives the position of the next one. */
  private readEntry(at: number): number {
    if (this.long(at) !== ENTRY) throw damaged();
    const nameEnd = at + ENTRY_SIZE + this.short(at + 28);
    const extraEnd = nameEnd + this.short(at + 30);
    let written = this.bytes.subarray(at + ENTRY_SIZE, nameEnd);
    let figures = [this.long(at + 24), this.long(at + 20), this.long(at + 42)];
    for (let extra = nameEnd; extra + 4 <= extraEnd; extra += 4 + this.short(extra + 2)) {
      let next = extra - 4;
      if (this.short(extra) === EXTRA_64)
        figures = figures.map((figure) =>
          figure === OVERFLOWED ? this.huge((next += 8)) : figure,
        );
      else if (this.short(extra) === EXTRA_UNICODE_NAME && this.short(extra + 2) > 5)
        written = this.bytes.subarray(extra + 9, extra + 4 + this.short(extra + 2));
    }
    const [size, packedSize, offset] = figures;
    const name = nameOf(written);
    if (!/\/$|^__MACOSX\//.test(name))
      this.members.set(name, {
        name,
        size,
        packedSize,
        offset,
        method: this.short(at + 10),
        checksum: this.long(at + 16),
        isEncrypted: (this.short(at + 8) & 1) === 1,
      });
    return extraEnd + this.short(at + 32);
  }
}

/** Many programs write UTF-8 without saying so. The name is as a URL can hold it. */
function nameOf(written: Uint8Array): string {
  let name: string;
  try {
    name = new TextDecoder('utf-8', { fatal: true }).decode(written);
  } catch {
    name = Array.from(written, (byte) =>
      byte < 128 ? String.fromCharCode(byte) : CODE_PAGE[byte - 128],
    ).join('');
  }
  return name
    .normalize()
    .replaceAll('\\', '/')
    .replace(/^(?:\.{0,2}\/)+/, '');
}

/** A member in gzip's frame, so that the host unpacks it and checks its sum and size. */
function asGzip(data: Uint8Array, { method, checksum, size }: Member): Uint8Array {
  const blocks = method === STORED ? Math.floor(data.length / LONGEST_BLOCK) + 1 : 0;
  const framed = new Uint8Array(GZIP_HEADER.length + 5 * blocks + data.length + 8);
  const view = new DataView(framed.buffer);
  framed.set(GZIP_HEADER);
  if (blocks === 0) framed.set(data, GZIP_HEADER.length);
  for (let i = 0, at = GZIP_HEADER.length; i < blocks; i++, at += 5 + LONGEST_BLOCK) {
    const block = data.subarray(i * LONGEST_BLOCK, (i + 1) * LONGEST_BLOCK);
    framed[at] = Number(i === blocks - 1);
    view.setUint16(at + 1, block.length, true);
    view.setUint16(at + 3, ~block.length, true);
    framed.set(block, at + 5);
  }
  view.setUint32(framed.length - 8, checksum, true);
  view.setUint32(framed.length - 4, size, true);
  return framed;
}
