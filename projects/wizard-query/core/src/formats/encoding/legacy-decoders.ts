import { decodeAs } from './host-decoder';

// Node decodes by ICU's tables, which differ from a browser's. This mends them, and changes nothing in a browser.

const LATIN_10_FROM_A1 =
  'ĄąŁ€„Š§š©Ș«Ź\xadźŻ°±ČłŽ”¶·žčș»ŒœŸżÀÁÂĂÄĆÆÇÈÉÊËÌÍÎÏĐŃÒÓÔŐÖŚŰÙÚÛÜĘȚßàáâăäćæçèéêëìíîïđńòóôőöśűùúûüęțÿ';
const SWAPPED_CONTROLS = { '\x1c': '\x1a', '\x7f': '\x1c', '\x1a': '\x7f' };
const [FIRST_SYLLABLE, SYLLABLES] = [0xac00, 11_172];

export function decodeLegacy(bytes: Uint8Array, encoding: string, fatal: boolean): string {
  const byHost = (...codes: number[]): string => decodeAs(Uint8Array.from(codes), encoding, false);
  if (encoding === 'iso-8859-16')
    return Array.from(bytes, (byte) =>
      byte > 0xa0 ? LATIN_10_FROM_A1[byte - 0xa1] : String.fromCharCode(byte),
    ).join('');
  if (encoding === 'euc-kr' && byHost(0x81, 0x41) !== '갂') return decodeKorean(bytes, fatal);
  const text = decodeAs(bytes, encoding === 'gbk' ? 'gb18030' : encoding, fatal);
  if (encoding === 'koi8-u') return text.replaceAll('╝', 'ў').replaceAll('╬', 'Ў');
  return byHost(0x1a) === '\x1c'
    ? text.replace(
        /[\x1a\x1c\x7f]/g,
        (control) => SWAPPED_CONTROLS[control as keyof typeof SWAPPED_CONTROLS],
      )
    : text;
}

/** What Windows added to EUC-KR, by its two bytes: two signs, and every missing syllable in the order of Unicode. */
function koreanAdditions(): Map<number, string> {
  const standard: number[] = [];
  for (let lead = 0xb0; lead <= 0xc8; lead++)
    for (let trail = 0xa1; trail <= 0xfe; trail++) standard.push(lead, trail);
  const known = new Set(decodeAs(Uint8Array.from(standard), 'euc-kr', false));
  const missing = Array.from({ length: SYLLABLES }, (_, i) =>
    String.fromCharCode(FIRST_SYLLABLE + i),
  ).filter((syllable) => !known.has(syllable));
  const additions = new Map<number, string>();
  for (let lead = 0x81; additions.size < missing.length; lead++)
    for (
      let trail = 0x41;
      trail <= (lead < 0xa1 ? 0xfe : 0xa0) && additions.size < missing.length;
      trail++
    )
      if (trail > 0x80 || /[a-z]/i.test(String.fromCharCode(trail)))
        additions.set(lead * 256 + trail, missing[additions.size]);
  return additions.set(0xa2e6, '€').set(0xa2e7, '®');
}

let korean: Map<number, string> | undefined;

function decodeKorean(bytes: Uint8Array, fatal: boolean): string {
  korean ??= koreanAdditions();
  let [text, copied] = ['', 0];
  for (let at = 0; at < bytes.length; at += bytes[at] > 0x80 ? 2 : 1) {
    const added = korean.get(bytes[at] * 256 + bytes[at + 1]);
    if (!added) continue;
    text += decodeAs(bytes.subarray(copied, at), 'euc-kr', fatal) + added;
    copied = at + 2;
  }
  return text + decodeAs(bytes.subarray(copied), 'euc-kr', fatal);
}
