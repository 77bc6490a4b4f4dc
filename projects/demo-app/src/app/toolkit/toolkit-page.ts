import { ChangeDetectionStrategy, Component } from '@angular/core';
import { queryResource } from 'wizard-query';
import { from, sql } from 'wizard-query/collection';
import { diff, set, toPatch } from 'wizard-query/edit';
import { shape } from 'wizard-query/shape';
import { ToolkitCard, type Trial } from './toolkit-card';

const SALE = shape(
  { goods: String, takings: Number, paid: { $type: Boolean, $default: false } },
  { coerce: true },
);

const TRIALS: readonly Trial[] = [
  {
    title: 'Fluent queries',
    about: 'wizard-query/collection filters and sorts with the rules of paths.',
    label: 'Goods that contain',
    start: 'f',
    call: "from(rows)\n  .whereContains('goods', text, { ignoreCase: true })\n  .sortBy('takings', 'desc')\n  .get()",
    run: (rows, text) =>
      from(rows).whereContains('goods', text, { ignoreCase: true }).sortBy('takings', 'desc').get(),
  },
  {
    title: 'SQL',
    about: 'The same entry point runs a SELECT. Numeric text counts as a number.',
    label: 'Statement',
    start:
      'SELECT day, COUNT(*) AS stalls, SUM(takings) AS total\nFROM market GROUP BY day ORDER BY total DESC',
    call: 'sql(rows, text)',
    run: (rows, text) => sql(rows, text),
  },
  {
    title: 'Edit and diff',
    about: 'wizard-query/edit changes a copy, and tells what changed as a JSON Patch.',
    label: 'Path to set to true',
    start: '[@.takings > 400].busy',
    call: 'toPatch(diff(rows, set(rows, text, true)))',
    run: (rows, text) => toPatch(diff(rows, set(rows, text, true))),
  },
  {
    title: 'Shapes',
    about: 'wizard-query/shape checks data and types it. Try a wrong value.',
    label: 'JSON to check',
    start: '{ "goods": "Fish", "takings": "420" }',
    call: 'shape({\n  goods: String,\n  takings: Number,\n  paid: { $type: Boolean, $default: false },\n}, { coerce: true }).parse(data)',
    run: (_, text) => SALE.parse(JSON.parse(text)),
  },
];

@Component({
  selector: 'demo-toolkit-page',
  imports: [ToolkitCard],
  changeDetection: ChangeDetectionStrategy.OnPush,
  template: `
    <p class="lead">What to do with a result next. The rows are those of samples/market.csv.</p>
    @if (rows.value(); as data) {
      @for (trial of trials; track trial) {
        <demo-toolkit-card [trial]="trial" [data]="data" />
      }
    } @else {
      <p>{{ rows.error()?.message ?? 'Loading…' }}</p>
    }
  `,
})
export class ToolkitPage {
  protected readonly trials = TRIALS;
  protected readonly rows = queryResource<unknown>(() => ({ in: 'samples/market.csv' }));
}
