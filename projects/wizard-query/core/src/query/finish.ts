import { WizardQueryError } from '../error';
import { selectExplained } from '../path/explain';
import type { Place } from '../place';
import type { Navigator } from './documents/navigator';
import type { Visit } from './documents/page';
import { describeMiss } from './documents/report';
import { listAnswer, sourceOf } from './documents/result-parts';
import type { Plan } from './plan/plan-query';
import type { QueryResult } from './spec/query';

/** A run's answer, and the parts of its result that come of that. */
export interface Outcome extends Pick<QueryResult, 'value' | 'itemCount' | 'sourceOf'> {
  readonly answer: Place;
}

export function toOutcome(answer: Place | WizardQueryError, navigator: Navigator): Outcome {
  if (answer instanceof WizardQueryError) throw answer;
  const { itemCount, settings } = navigator;
  return {
    answer,
    value: navigator.own(answer.value),
    ...(itemCount !== undefined && { itemCount }),
    sourceOf: tracer(settings.trace ? answer : undefined),
  };
}

/** Made out here, so that a result does not keep its run, with every document, alive. */
function tracer(answer: Place | undefined): QueryResult['sourceOf'] {
  return (location) => answer && sourceOf(answer, location);
}

/** The whole result, after the query's `finish`. */
export async function finished(
  whole: Place | WizardQueryError,
  { finish, query, table }: Plan,
  visit: Visit,
  navigator: Navigator,
): Promise<Place | WizardQueryError> {
  if (!finish || whole instanceof WizardQueryError) return whole;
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
