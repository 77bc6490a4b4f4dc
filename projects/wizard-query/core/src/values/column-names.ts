const MOST_WARNINGS = 50;

/** A distinct name for each column; none for a column that has neither a header nor a cell. */
export function columnNames(
  header: readonly string[],
  rows: readonly (readonly unknown[])[],
  warnings: Set<string>,
  kind: string,
  advice = '',
): (string | undefined)[] {
  const written = header.map((cell) => cell.trim());
  const used = written.map(Boolean);
  for (const row of rows) {
    for (let column = 0; column < row.length; column++) used[column] ||= (row[column] ?? '') !== '';
  }
  const reserved = new Set(written);
  const counts = new Map<string, number>();
  return used.map((isUsed, column) => {
    if (!isUsed) return undefined;
    const wanted = written[column] || `column_${column + 1}`;
    let count = counts.get(wanted) ?? (!written[column] && reserved.has(wanted) ? 1 : 0);
    let name = wanted;
    if (count++ > 0) while (reserved.has((name = `${wanted}_${count}`))) count++;
    counts.set(wanted, count);
    reserved.add(name);
    if (name !== written[column] && warnings.size < MOST_WARNINGS) {
      const reason = written[column] ? `repeats the header "${wanted}"` : 'has no header';
      warnings.add(`${kind} column ${column + 1} ${reason}, so it is named "${name}".${advice}`);
    }
    return name;
  });
}
