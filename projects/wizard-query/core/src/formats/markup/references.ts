const PREDEFINED = new Map([
  ['lt', '<'],
  ['gt', '>'],
  ['amp', '&'],
  ['quot', '"'],
  ['apos', "'"],
]);

/** Characters that XML 1.0 does not allow anywhere. */
export const FORBIDDEN_CHARACTER = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/;

/** The code of `#38` or `#x26`; `NaN` for any other name. */
export function codeOfReference(name: string): number {
  return /^#(?:\d+|x[\da-fA-F]+)$/.test(name) ? Number(`0${name.slice(1)}`) : NaN;
}

/** What `&name;` stands for in XML without a DTD, if it stands for anything. */
export function resolveReference(name: string): string | undefined {
  const predefined = PREDEFINED.get(name);
  if (predefined) return predefined;
  const code = codeOfReference(name);
  if (!(code <= 0x10ffff) || (code >= 0xd800 && code <= 0xdfff)) return undefined;
  const character = String.fromCodePoint(code);
  return FORBIDDEN_CHARACTER.test(character) ? undefined : character;
}

/** Text with its references resolved; `undefined` when one of them is not plain XML. */
export function decodeReferences(text: string): string | undefined {
  let decoded = '';
  let copied = 0;
  for (let start = text.indexOf('&'); start >= 0; start = text.indexOf('&', copied)) {
    const end = text.indexOf(';', start);
    const character = end < 0 ? undefined : resolveReference(text.slice(start + 1, end));
    if (character === undefined) return undefined;
    decoded += text.slice(copied, start) + character;
    copied = end + 1;
  }
  return decoded + text.slice(copied);
}
