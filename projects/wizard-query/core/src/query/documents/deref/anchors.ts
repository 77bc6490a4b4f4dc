import { compileProgram } from '../../../path/compile';
import { select } from '../../../path/program';
import type { Page, Visit } from '../page';
import type { Report } from '../report';

/** Warns when a plain link names an `$anchor`, which only `deref` follows. */
export function checkAnchor(
  { value, url }: Page,
  anchor: string,
  visit: Visit,
  report: Report,
): void {
  const { bindings } = visit;
  const anchors = bindings.derive(
    value,
    '$anchor',
    () => select(compileProgram('..$anchor'), { value }, bindings).items().values,
  );
  if (anchors.includes(anchor))
    report.warn(
      `${url} has the $anchor "${anchor}", but a link to it gives the whole document. Use deref: true.`,
      visit,
    );
}
