export function readBoolean(text: string): boolean | undefined {
  const word = text.trim();
  return /^(?:true|yes|1)$/i.test(word) || (/^(?:false|no|0)$/i.test(word) ? false : undefined);
}
