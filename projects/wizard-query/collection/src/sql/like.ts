const [ANY_ONE, ANY_RUN] = [0, 1];

/** SQLite folds the case of ASCII letters only. */
function characters(text: string): string[] {
  return Array.from(text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase()));
}

/** SQL's `LIKE`. It steps back only to the last `%`, so no pattern takes exponential time. */
export function like(text: string, pattern: string, escape?: string): boolean {
  const written = Array.from(pattern);
  const tokens: (string | number)[] = [];
  for (let i = 0; i < written.length; i++) {
    const isEscaped = written[i] === escape;
    if (isEscaped && ++i === written.length) return false;
    const wildcard = isEscaped ? -1 : ['_', '%'].indexOf(written[i]);
    tokens.push(wildcard < 0 ? characters(written[i])[0] : wildcard);
  }

  const letters = characters(text);
  let [at, token] = [0, 0];
  let retry: [at: number, token: number] | undefined;
  while (at < letters.length) {
    if (tokens[token] === ANY_RUN) retry = [at, ++token];
    else if (tokens[token] === ANY_ONE || tokens[token] === letters[at])
      [at, token] = [at + 1, token + 1];
    else if (retry) [at, token] = retry = [retry[0] + 1, retry[1]];
    else return false;
  }
  return tokens.slice(token).every((rest) => rest === ANY_RUN);
}
