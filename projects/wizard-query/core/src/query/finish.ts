import { WizardQueryError } from '../error';
import { selectExplained } from '../path/explain';
import type { Program } from '../path/program';
import type { Place } from '../place';
import type { Navigator } from './documents/navigator';
import type { Visit } from './documents/page';
import { describeMiss } from './documents/report';
import { listAnswer } from './documents/result-parts';
import type { Plan } from './plan/plan-query';

/** The whole result, after the query's `finish`. */
export async function finished(
  whole: Place,
  finish: Program,
  { query, table }: Plan,
  visit: Visit,
  navigator: Navigator,
): Promise<Place | WizardQueryError> {
  const explained = selectExplained(
    finish,
    [{ value: whole.value, place: whole, isMixed: true }],
    visit.bindings,
    false,
  );
  const { selection, miss } = explained;
  navigator.report.noteOutcome(finish, 'the result', explained, { order: [Infinity] });
  if (selection.result() === undefined)
    return new WizardQueryError('not-found', describeMiss(finish, 'the result', miss), {
      path: finish.scanner.text,
    });
  const answer = selection.isSingle
    ? selection.places[0]
    : listAnswer(selection.items().places, whole);
  // With rows, the schema has checked each of them.
  const schema = table?.legs ? undefined : query.schema;
  return schema
    ? { ...answer, value: await navigator.validate(schema, answer.value, query.in) }
    : answer;
}
