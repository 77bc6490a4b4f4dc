/** A key for the page, since what it stands for may hold what is not for the page. */
export function hash(text: string): string {
  let [low, high] = [0x811c9dc5, 0x1505];
  for (let i = 0; i < text.length; i++) {
    low = Math.imul(low ^ text.charCodeAt(i), 0x01000193);
    high = Math.imul(high ^ text.charCodeAt(i), 0x5bd1e995) ^ (high >>> 15);
  }
  return `#${low},${high}`;
}
