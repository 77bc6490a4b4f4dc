const DEEPEST_INDENT = 200;

/** Many files close a bracket right under its key, where YAML wants it further in. */
export function withClosersIndented(source: string): string {
  let deepest = 0;
  // The indentation of the line that opened a block of text, whose own lines must stay as they are.
  let blockAt = Infinity;
  return source.replace(/^.+$/gm, (line) => {
    const indent = line.search(/\S/);
    if (indent < 0 || indent > blockAt) return line;
    const column = line.search(/[^\s?-]|$/);
    const opensBlock = /(?:^|\s)[|>][\d+-]*\s*(?:#.*)?$/.test(line) && line[indent] !== '#';
    blockAt = opensBlock ? (/:\s/.test(line) ? column : indent) : Infinity;
    if (/[\]}]/.test(line[indent])) return ' '.repeat(deepest + 1) + line.slice(indent);
    if (/[[{]/.test(line)) deepest = Math.min(Math.max(deepest, column), DEEPEST_INDENT);
    return line;
  });
}
