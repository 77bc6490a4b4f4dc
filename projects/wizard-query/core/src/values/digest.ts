/** A short text that two values share when their JSON is the same. It is no secure hash. */
export function digestOf(
  value: unknown,
  replacer?: (key: string, value: unknown) => unknown,
): string {
  const text = JSON.stringify(value, replacer);
  let [low, high] = [0x811c9dc5, 0x1505];
  for (let i = 0; i < text.length; i++) {
    low = Math.imul(low ^ text.charCodeAt(i), 0x01000193);
    high = Math.imul(high ^ text.charCodeAt(i), 0x5bd1e995) ^ (high >>> 15);
  }
  return `${low},${high}`;
}
