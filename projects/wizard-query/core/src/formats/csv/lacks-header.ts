import { filledRows, isProse, quote, type Row } from './cells';
import { roleOf } from './header';
import { furtherHeader } from './preamble';

const SAMPLED_ROWS = 100;

/** Also warns of every doubt about the header. */
export function lacksHeader(
  all: Row[],
  delimiter: string,
  warnings: Set<string>,
  kind = 'CSV',
): boolean {
  const [first, ...below] = filledRows(all.slice(0, SAMPLED_ROWS)) as [Row?, ...Row[]];
  if (!first) return false;
  const role = roleOf(first, below);
  const row = `The first ${kind} row, ${quote(first.join(delimiter))},`;
  if (role === 'record')
    warnings.add(
      `${row} looks like a record, so the columns are numbered. Name them with csv: { header: […] }, or make it the header with csv: { skip }, the lines above it.`,
    );
  else if (role === 'doubtful')
    warnings.add(
      `${row} was taken for the header, though it ${below.length > 0 ? 'is like the rows below' : 'is the only one'}. If it is a record, set csv: { header: false }.`,
    );
  else if (below.length === 0 && isProse(first))
    warnings.add(
      `${row} is the only one, and may be the server's message. If it is a record, set csv: { header: false }.`,
    );
  const further = furtherHeader(all);
  if (further)
    warnings.add(
      `The ${kind} row ${quote(further.join(delimiter))} looks like a header too, but was read as a record. If the table starts there, set csv: { skip }.`,
    );
  return role === 'record';
}
