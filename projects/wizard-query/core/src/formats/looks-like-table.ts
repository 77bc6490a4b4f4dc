const LAST_ROWS = 10;
const FIRST_ROWS = 30;
const DATE_CELL = /(?:^|[,;\t|])"?\d{1,4}([-/.])\d\d?\1\d{1,4}"?[,;\t|](?! )/;

/** The same number of delimiters on each line. In prose a space follows a comma or semicolon. */
export function looksLikeTable(lines: string[]): boolean {
  const rows = lines
    .filter((line, i) => !line.startsWith('#') || i === lines.length - 2)
    .join('\n')
    .replace(/(?<=^|[,;|\t] ?)"[^"]*(?:""[^"]*)*(?:"|$(?![^]))/gm, '_')
    // A semicolon at a line's end parts nothing, and ends a statement in source code.
    .replace(/;$/gm, '')
    .split('\n');
  // With enough rows, the first may be a title and the last may be cut.
  const sample = rows.length > 4 ? rows.slice(0, 20).slice(1, -1) : rows;
  // Indented text has no first cell.
  if (sample.filter((row) => row.startsWith('\t')).length > 0.8 * sample.length) return false;
  if (rows[0].startsWith('/*')) return false;
  if (isTypedTable(sample) || hasDatedRecords(lines)) return true;
  // Source code has commas and semicolons too, between its braces.
  const isCode = rows.filter((row) => /[{}]/.test(row)).length > 0.3 * rows.length;
  return [...(isCode ? [] : [/,(?! )/, /;(?! )/]), /\t/, /\|/].some((delimiter) => {
    const widths = sample.map((row) => row.split(delimiter).length);
    if (widths.length > 1 && widths[0] > 1 && widths.every((width) => width === widths[0]))
      return true;
    // Under a preamble, or with some ragged rows, most of the last lines still agree.
    const last = rows
      .slice(-LAST_ROWS)
      .map((row) => (row.search(delimiter) > 0 ? row.split(delimiter).length : 0));
    return last.some(
      (width) =>
        width > 2 &&
        last.filter((other) => other === width).length >= Math.max(3, 0.6 * last.length),
    );
  });
}

/** A space after each comma, but more rows and columns in step than prose has. */
function isTypedTable(rows: string[]): boolean {
  const width = rows.at(0)?.split(', ').length ?? 0;
  return (
    rows.length > 3 &&
    width > 2 &&
    rows.every((row) => row.split(', ').length === width && !/[.,;(){}]$/.test(row))
  );
}

/** A short statement has more lines around its records than records, but each of those has a date in a cell. */
function hasDatedRecords(lines: string[]): boolean {
  const isRecord = (line: string): boolean =>
    DATE_CELL.test(line) && line.split(/[,;\t|]/).length > 3;
  return lines.slice(0, FIRST_ROWS).filter(isRecord).length > 1;
}
