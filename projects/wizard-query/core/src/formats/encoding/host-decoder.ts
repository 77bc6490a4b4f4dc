/** The name of the encoding that a label stands for, if it is known. */
export function canonical(label: string): string | undefined {
  // Node lacks this one.
  if (/^iso-8859-16$/i.test(label)) return 'iso-8859-16';
  try {
    return new TextDecoder(label.replace(/^(?:cp932|windows-932)$/i, 'shift_jis')).encoding;
  } catch {
    return undefined;
  }
}

export function decodeAs(bytes: Uint8Array, encoding: string, fatal: boolean): string {
  const decoder = new TextDecoder(encoding, { fatal });
  // Streaming avoids a shortcut in Node that reads windows-1252 as Latin-1, losing `€` and curly quotes.
  return encoding === 'windows-1252'
    ? decoder.decode(bytes, { stream: true })
    : decoder.decode(bytes);
}
