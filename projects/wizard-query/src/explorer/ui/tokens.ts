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
