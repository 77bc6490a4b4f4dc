const LONGEST_NAME = 64;

/** A sentence that offers the known name nearest to a wrong one, or '' when none is near. */
export function suggest(name: string, known: Iterable<string>): string {
  const wanted = name.slice(0, LONGEST_NAME).toLowerCase();
  let best: string | undefined;
  let bestDistance = Math.max(2, wanted.length / 2) + 0.5;
  for (const candidate of known) {
    const text = candidate.slice(0, LONGEST_NAME).toLowerCase();
    const distance = text.endsWith(`:${wanted}`) ? 1 : editDistance(wanted, text);
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best === undefined ? '' : ` Did you mean "${best}"?`;
}

function editDistance(a: string, b: string): number {
  let above = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let i = 0; i < a.length; i++) {
    const row = [i + 1];
    for (let j = 0; j < b.length; j++) {
      // The second half of a swap is free, so that two swapped letters count as one slip.
      const free = a[i] === b[j] || (i > 0 && j > 0 && a[i] === b[j - 1] && a[i - 1] === b[j]);
      row.push(Math.min(above[j + 1] + 1, row[j] + 1, above[j] + (free ? 0 : 1)));
    }
    above = row;
  }
  return above[b.length];
}

/** The start of a text, in quotes, for a message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}
