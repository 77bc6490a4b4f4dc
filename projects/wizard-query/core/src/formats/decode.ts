import { WizardQueryError } from '../error';

const SNIFFED_BYTES = 4096;
const XML_ENCODING = /^\s*<\?xml[^>]*?\sencoding\s*=\s*["']([^"']+)/;
const META_CHARSET =
  /^\s*<(?!\?xml)[^]*?<meta\s[^>]*?charset\s*=\s*["']?\s*([\w:.-]+)|^\s*<meta\s[^>]*?charset\s*=\s*["']?([\w:.-]+)/i;
const BINARY_START = /^(?:PK\x03\x04|%PDF-|\x89PNG|GIF8[79]a|\xff\xd8\xff|\xd0\xcf\x11\xe0)/;
const OVERRIDE = 'Set the encoding option if letters look wrong.';

/** Bytes to text, by the strongest evidence of their encoding. */
export function decode(
  bytes: Uint8Array,
  given: { encoding?: string; contentType?: string },
  warnings: Set<string>,
): string {
  const head = String.fromCharCode(...bytes.subarray(0, SNIFFED_BYTES));
  if (given.encoding !== undefined) {
    const encoding = canonical(given.encoding);
    if (encoding) return decodeChecked(bytes, encoding, warnings);
    throw new WizardQueryError(
      'invalid-query',
      `Unknown encoding "${given.encoding}". Use a label such as utf-8 or shift_jis.`,
    );
  }
  if (BINARY_START.test(head)) {
    throw new WizardQueryError(
      'parse',
      'The file is binary (an archive, spreadsheet, PDF or image). Export it as text, such as CSV.',
    );
  }
  const encoding =
    fromByteOrderMark(head) ??
    declared(head, given.contentType, warnings) ??
    fromZeroBytes(head) ??
    'utf-8';
  if (encoding.startsWith('utf-32'))
    throw new WizardQueryError(
      'parse',
      'The file is UTF-32, which is not supported. Save it as UTF-8.',
    );
  return encoding === 'utf-8'
    ? decodeUtf8(bytes, warnings)
    : decodeChecked(bytes, encoding, warnings);
}

function canonical(label: string): string | undefined {
  try {
    return new TextDecoder(label.replace(/^(?:cp932|windows-932)$/i, 'shift_jis')).encoding;
  } catch {
    return undefined;
  }
}

function fromByteOrderMark(head: string): string | undefined {
  if (head.startsWith('\xff\xfe\0\0') || head.startsWith('\0\0\xfe\xff')) return 'utf-32';
  if (head.startsWith('\xef\xbb\xbf')) return 'utf-8';
  if (head.startsWith('\xff\xfe')) return 'utf-16le';
  return head.startsWith('\xfe\xff') ? 'utf-16be' : undefined;
}

function declared(
  head: string,
  contentType: string | undefined,
  warnings: Set<string>,
): string | undefined {
  const charset = /charset\s*=\s*["']?([^\s;"']+)/i.exec(contentType ?? '')?.[1];
  const inMarkup = (XML_ENCODING.exec(head) ?? META_CHARSET.exec(head.replace(/<!--[^]*?-->/g, '')))
    ?.slice(1)
    .join('');
  for (const label of [charset, inMarkup]) {
    if (!label) continue;
    const encoding = canonical(label);
    if (!encoding)
      warnings.add(`The declared encoding "${label}" is unknown and was ignored. ${OVERRIDE}`);
    // `utf-16` names no byte order; and a declaration that was readable as ASCII is not UTF-16.
    else if (encoding.startsWith('utf-16'))
      return fromZeroBytes(head) ?? (inMarkup ? undefined : encoding);
    else return encoding;
  }
  return undefined;
}

/** In UTF-16, the zero bytes of ASCII characters are all on one side of each pair. */
function fromZeroBytes(head: string): string | undefined {
  const zeros = [0, 0];
  for (let i = 0; i < head.length; i++) if (head[i] === '\0') zeros[i % 2]++;
  const [fewer, more] = [Math.min(...zeros), Math.max(...zeros)];
  if (/^(?:[^\0]\0\0\0|\0\0\0[^\0]){2}/.test(head)) return 'utf-32';
  if (more <= head.length / 20 || fewer > more / 4 || /^[ -~]{4}/.test(head)) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function decodeAs(bytes: Uint8Array, encoding: string, fatal: boolean): string {
  const decoder = new TextDecoder(encoding, { fatal });
  // Streaming avoids a shortcut in Node that reads windows-1252 as Latin-1, losing `€` and curly quotes.
  return encoding === 'windows-1252'
    ? decoder.decode(bytes, { stream: true })
    : decoder.decode(bytes);
}

function decodeIfValid(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return decodeAs(bytes, encoding, true);
  } catch {
    return undefined;
  }
}

function decodeChecked(bytes: Uint8Array, encoding: string, warnings: Set<string>): string {
  const text = decodeIfValid(bytes, encoding);
  if (text === undefined)
    warnings.add(`Some bytes are not valid ${encoding} and were replaced by "\ufffd". ${OVERRIDE}`);
  else if (
    encoding === 'windows-1252' &&
    /[^\0-\x7f]/.test(text) &&
    decodeIfValid(bytes, 'utf-8') !== undefined
  ) {
    warnings.add(
      `The file was read as ${encoding}, as declared, but it looks like UTF-8. ${OVERRIDE}`,
    );
  }
  return text ?? decodeAs(bytes, encoding, false);
}

function decodeUtf8(bytes: Uint8Array, warnings: Set<string>): string {
  const text = decodeIfValid(bytes, 'utf-8');
  if (text !== undefined) return text;
  // A few bad bytes among many good characters are damage, not another encoding.
  let balance = 0;
  for (const character of decodeAs(bytes, 'utf-8', false))
    if (character > '\x7f') balance += character === '\ufffd' ? -2 : 1;
  if (balance > 0 || bytes[0] === 0xef) return decodeChecked(bytes, 'utf-8', warnings);
  warnings.add(`The file is not valid UTF-8 and was read as windows-1252. ${OVERRIDE}`);
  return decodeAs(bytes, 'windows-1252', false);
}
