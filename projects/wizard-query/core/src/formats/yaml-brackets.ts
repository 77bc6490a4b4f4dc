const DEEPEST_INDENT = 200;
const QUOTED_OR_COMMENT = /(?<=^|[\s[{,:])(?:"(?:[^"\\]|\\.)*"|'(?:[^']|'')*')|(?<=^|\s)#.*/g;
// Only at the start of a value does a bracket open a collection.
const OPENS = /(?:^[\s?-]*|:\s+)(?:[&!]\S*\s+)*[[{]/;

/**
 * Many files write the items or the closing bracket of a collection level with its key, where YAML
 * wants them further in. `isOpen` tells that a bracket is never closed.
 */
export function withBracketsIndented(source: string): { text: string; isOpen: boolean } {
  let [depth, keyAt, awaitsValue] = [0, 0, true];
  // The indentation of the line that opened a block of text, whose own lines must stay as they are.
  let blockAt = Infinity;
  const text = source.replace(/^.+$/gm, (line) => {
    const indent = line.search(/\S/);
    if (indent < 0 || indent > blockAt) return line;
    const bare = line.replace(QUOTED_OR_COMMENT, (part) => (part.startsWith('#') ? '' : '_'));
    const isInside = depth > 0;
    // A line of wrapped text may start with a bracket too.
    const isWrapped = !awaitsValue && /^\s*[[{]/.test(bare);
    const start = isInside ? 0 : isWrapped ? -1 : bare.search(OPENS);
    if (bare.trim() !== '')
      awaitsValue = /(?:[:?-]|(?:^|\s)[&!]\S*)$/.test(bare.trimEnd().slice(-200));
    if (!isInside) {
      const column = line.search(/[^\s?-]|$/);
      const opensBlock = /(?:^|\s)[|>][\d+-]*\s*$/.test(bare);
      blockAt = opensBlock ? (/:\s/.test(bare) ? column : indent) : Infinity;
      keyAt = Math.min(column, DEEPEST_INDENT);
    }
    for (const bracket of start < 0 ? [] : (bare.slice(start).match(/[[\]{}]/g) ?? []))
      depth = Math.max(0, depth + ('[{'.includes(bracket) ? 1 : -1));
    return isInside && indent <= keyAt ? ' '.repeat(keyAt + 1) + line.slice(indent) : line;
  });
  return { text, isOpen: depth > 0 };
}
