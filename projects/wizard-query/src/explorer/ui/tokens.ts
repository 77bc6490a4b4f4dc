const TOKEN =
  /("(?:[^"\\]|\\.)*"(?=\s*:))|("(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'?)|((?<![\w#$])-?\d+(?:\.\d+)?(?:e[+-]?\d+)?\b)|((?<![\w.])(?:true|false|null)\b|(?<=\[\s*)(?:[a-z-]+:|(?:count|sum|avg|min|max|distinct)(?=\s*\]))|~\w+|@|\$\w*|\w+(?=\())|([[\]{}().,:*?!<>=&|+]+)/;
const CLASSES = ['wq-key', 'wq-string', 'wq-number', 'wq-keyword', 'wq-punctuation'];

/** Finds what gets a syntax colour, in a path or in JSON. */
export function tokenPattern(): RegExp {
  return new RegExp(TOKEN, 'g');
}

export function classOfToken(match: RegExpMatchArray): string {
  return CLASSES[match.slice(1).findIndex(Boolean)];
}

/** A text in pieces with their colours. What has none goes with a neighbour, which halves the elements. */
export function tokensOf(text: string): { text: string; colour: string }[] {
  let end = 0;
  const tokens = [...text.matchAll(tokenPattern())].flatMap((match) => {
    const gap = text.slice(end, match.index);
    end = match.index + match[0].length;
    const token = { text: (gap.trim() ? '' : gap) + match[0], colour: classOfToken(match) };
    return gap.trim() ? [{ text: gap, colour: '' }, token] : token;
  });
  return [...tokens, { text: text.slice(end), colour: '' }];
}
