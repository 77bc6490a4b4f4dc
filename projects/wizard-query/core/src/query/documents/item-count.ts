import { meetsCors } from '../../net/fetcher';
import type { NetSettings } from '../../net/settings';
import { selectExplained } from '../../path/explain';
import type { Program } from '../../path/program';
import { quoted } from '../../suggest';
import { readNumber } from '../../values/read-number';
import { toText } from '../../values/scalars';
import { rootOf } from './root-place';
import type { Page, Visit } from './page';
import { describeMiss, type Report } from './report';

/** How many items the server says that it has, at a path or in a header. With `report`, it warns if it does not say. */
export function readItemCount(
  where: Program | string,
  page: Page,
  visit: Visit,
  { report, settings }: { report?: Report; settings: NetSettings },
): number | undefined {
  let text: string | undefined;
  let lack: string;
  if (typeof where === 'string') {
    // `Content-Range: 0-19/5000` has it last.
    text = rootOf(page.place).headers?.[where]?.replace(/^.*\//, '');
    lack = `${page.url} showed no header ${where}.`;
    if (meetsCors(page.url, settings))
      lack += ` Across origins, CORS hides it unless the server sends Access-Control-Expose-Headers: ${where}.`;
  } else {
    const { selection, miss } = selectExplained(where, [page], visit.bindings, false);
    const { values, places } = selection.spread();
    const [value] = values;
    text =
      values.length === 1
        ? toText(page.markup?.textOf(value, places[0], 'number') ?? value)
        : undefined;
    lack =
      values.length === 0
        ? describeMiss(where, page.url, miss)
        : `Its path gives no one number in ${page.url}.`;
  }
  const count = text === undefined ? undefined : readNumber(text);
  if (count !== undefined && Number.isInteger(count) && count >= 0) return count;
  if (!page.isBlank)
    report?.warn(
      `"itemCount" is unknown. ${text === undefined ? lack : `${page.url} gives ${quoted(text)}, which is no count.`}`,
      visit,
    );
  return undefined;
}
