import { WizardQueryError } from '../../error';
import { awaitedLater } from '../../net/scheduler';
import { isList, isObject } from '../../objects';
import { Bindings } from '../../path/bindings';
import { selectExplained } from '../../path/explain';
import type { Selection } from '../../path/selection';
import type { Place } from '../../place';
import { toText } from '../../values/scalars';
import { NULL_ANSWER, itemsOf, listAnswer, objectAnswer } from '../documents/result-parts';
import { released } from '../documents/links';
import { rootOf } from '../documents/root-place';
import { graphQlFaultIn } from '../documents/reported-errors';
import type { Navigator } from '../documents/navigator';
import type { Observer } from '../documents/observer';
import { within, type Page, type Visit } from '../documents/page';
import type { Output, Plan } from '../plan/plan-query';
import { describeMiss } from '../documents/report';
import { applyHandler } from './handler';

/** For each output of a plan: its answer, or why there is none. */
type Outcome = Place | Reason;
/** Put into words only when needed, since most reasons end as a silent `null`. */
type Reason = () => string;

/** Runs a plan with paths: selects from its documents, and goes on through its joins. */
export class Evaluator {
  private hasMarkup = false;

  /** With `finishes`, a path runs on the result, and needs to know where its elements came from. */
  constructor(
    private readonly navigator: Navigator,
    private readonly observer: Observer,
    private readonly finishes: boolean,
  ) {}

  /** The answer of a top-level query, or the `not-found` error that says why there is none. */
  async answer(plan: Plan, page: Page, visit: Visit): Promise<Place | WizardQueryError> {
    const answer = await this.answerOn(plan, [page], visit);
    if (typeof answer !== 'function') return answer;
    const message = `${answer()} ${graphQlFaultIn(page, plan) ?? ''}`.trimEnd();
    return new WizardQueryError('not-found', message, {
      url: page.url,
      path: plan.outputs[0].program.scanner.text,
    });
  }

  private async answerOn(
    plan: Plan,
    pages: Page[],
    visit: Visit,
    isPaged = false,
  ): Promise<Outcome> {
    const hasNext = plan.query.next !== undefined;
    const outcomes = await (hasNext
      ? this.evaluatePaged(plan, pages[0], visit)
      : this.evaluate(plan, pages, visit, isPaged));
    const found = plan.outputs.flatMap(({ key }, i) => {
      const outcome = outcomes[i];
      return typeof outcome === 'function' ? [] : [[key, outcome] as const];
    });
    if (found.length === 0) return () => (outcomes as Reason[]).map((reason) => reason()).join(' ');
    const answer = plan.isKeyed ? objectAnswer(found, pages[0].place) : found[0][1];
    const { schema } = plan.query;
    return schema && !plan.finish
      ? { ...answer, value: await this.navigator.validate(schema, answer.value, pages[0].url) }
      : answer;
  }

  private async evaluatePaged(plan: Plan, first: Page, visit: Visit): Promise<Outcome[]> {
    const { readPages } = await import('./paged-paths');
    const started: Promise<Outcome[]>[] = [];
    const together = await readPages(this.navigator, plan, first, visit, (page, inner) =>
      started.push(awaitedLater(this.evaluatePage(plan, page, inner, started.length === 0))),
    );
    if (together.length > 0) return this.evaluate(plan, together, visit, true);
    const byPage = await Promise.all(started);
    return plan.outputs.map((_, i) => {
      const found = byPage
        .map((outcomes) => outcomes[i])
        .filter((outcome) => typeof outcome !== 'function');
      return found.length > 0 || byPage.length === 0
        ? listAnswer(found.flatMap(itemsOf), first.place)
        : byPage[0][i];
    });
  }

  private async evaluatePage(
    plan: Plan,
    page: Page,
    visit: Visit,
    isFirst: boolean,
  ): Promise<Outcome[]> {
    const outcomes = await this.evaluate(plan, [page], visit, true);
    // Only the first page's reason is ever shown, and a reason holds on to its page.
    return outcomes.map((outcome) =>
      typeof outcome !== 'function' ? this.release(outcome, page) : isFirst ? outcome : String,
    );
  }

  /** An answer without its places, so that its document can go. */
  private release(answer: Place, page: Page): Place {
    const holdsElements =
      this.finishes && this.hasMarkup && [answer.value].flat(Infinity).some(isObject);
    return this.navigator.settings.trace || holdsElements
      ? answer
      : { value: released(answer.value, page.place) };
  }

  private async evaluate(
    plan: Plan,
    pages: Page[],
    visit: Visit,
    isPaged: boolean,
  ): Promise<Outcome[]> {
    // Every path runs before any join starts, so that each join sees all that the query saved.
    const selected = plan.outputs.map((output) => this.select(plan, output, pages, visit, isPaged));
    const finished = plan.outputs.map(async ({ program, join }, i) => {
      let answer = selected[i];
      if (typeof answer === 'function') return answer;
      if (plan.query.handler)
        answer = await applyHandler(plan.query.handler, answer, program.scanner.text);
      if (!join) return answer;
      const inner = within(visit, i);
      const saves = Boolean(program.facts?.saves.size);
      const isSameDocument =
        join.query.in === undefined && !join.link && (saves || !holdsAbsoluteUrl(answer.value));
      return isSameDocument
        ? this.joinSameDocument(join, answer, pages, inner, isPaged)
        : this.joinEach(join, answer, inner);
    });
    return Promise.all(finished);
  }

  private select(
    plan: Plan,
    { program, join }: Output,
    pages: Page[],
    visit: Visit,
    isPaged: boolean,
  ): Outcome {
    this.hasMarkup ||= pages.some(({ markup }) => markup);
    const needsPlaces =
      Boolean(this.navigator.settings.trace) ||
      (this.finishes && this.hasMarkup) ||
      join !== undefined ||
      plan.query.handler !== undefined;
    const sources = needsPlaces
      ? pages
      : pages.map(({ place: home, ...page }) => ({ ...page, home }));
    const { selection, miss, notes } = selectExplained(program, sources, visit.bindings, isPaged);
    const [{ url, place }] = pages;
    this.navigator.report.noteOutcome(program, url, { miss, notes }, visit);
    this.observer.onSelect?.(plan.address, pages, selection);
    const value = selection.result();
    if (value === undefined) return () => describeMiss(program, url, miss);
    return needsPlaces ? toAnswer(selection, place) : { value };
  }

  private async joinSameDocument(
    join: Plan,
    selected: Place,
    pages: Page[],
    visit: Visit,
    isPaged: boolean,
  ): Promise<Place> {
    if (isList(selected.value) && selected.value.length === 0) return selected;
    const answer = await this.navigator.attempt(join, undefined, visit, async () => {
      const isReadAnew = Object.keys(join.parseOptions).length > 0 || join.query.deref;
      const reopened = pages.map(async (page) =>
        isReadAnew
          ? this.navigator.open(page.target, join, visit, {
              ...page.parseOptions,
              ...join.parseOptions,
            })
          : page,
      );
      return this.answerOn(join, await Promise.all(reopened), below(visit, join), isPaged);
    });
    return typeof answer === 'object' ? answer : NULL_ANSWER;
  }

  /** Replaces each selected value, in place, by what its link leads to. */
  private async joinEach(join: Plan, selected: Place, visit: Visit): Promise<Place> {
    if (isList(selected.value))
      return this.mapItems(selected, visit, (item, inner) => this.joinEach(join, item, inner));
    if (!join.link) return this.follow(join, selected, visit);

    const { value: record } = selected;
    const { selection, miss, notes } = selectExplained(
      join.link,
      [{ value: record, place: selected, markup: rootOf(selected).markup }],
      below(visit, join).bindings,
      false,
    );
    this.navigator.report.noteOutcome(join.link, rootOf(selected).url, { miss, notes }, visit);
    const answer =
      selection.result() === undefined
        ? NULL_ANSWER
        : await this.follow(join, toAnswer(selection, selected), visit);
    const { into } = join.query;
    if (into === undefined) return answer;
    // What is no record has no link, and no place for an answer.
    if (!isObject(record)) return selected;
    return {
      ...selected,
      value: { ...record, [into]: answer.value },
      parts: { ...(selected.parts as object), [into]: answer },
    };
  }

  private async follow(join: Plan, link: Place, visit: Visit): Promise<Place> {
    if (isList(link.value))
      return this.mapItems(link, visit, (item, inner) => this.follow(join, item, inner));
    const answer = await this.navigator.attempt(join, rootOf(link).url, visit, async () => {
      const target = this.navigator.requestFor(link, join);
      const page = target && (await this.navigator.open(target, join, visit));
      if (page?.value === undefined || page.isBlank) return undefined;
      const outcome = await this.navigator.breaks.inTurn(() =>
        this.answerOn(join, [page], below(visit, join)),
      );
      return typeof outcome === 'function' ? undefined : this.release(outcome, page);
    });
    // A null traces to the link that gave nothing.
    return answer ?? { value: null, parent: link };
  }

  private async mapItems(
    list: Place,
    visit: Visit,
    work: (item: Place, visit: Visit) => Promise<Place>,
  ): Promise<Place> {
    const answers = itemsOf(list).map((item, i) => work(item, within(visit, i)));
    return listAnswer(await Promise.all(answers), list);
  }
}

function below({ bindings, order }: Visit, join: Plan): Visit {
  return { bindings: new Bindings(join.vars, bindings), order };
}

function toAnswer(selection: Selection, origin: Place): Place {
  return selection.isSingle ? selection.places[0] : listAnswer(selection.items().places, origin);
}

function holdsAbsoluteUrl(value: unknown): boolean {
  return isList(value)
    ? value.some(holdsAbsoluteUrl)
    : /^\s*https?:\/\//i.test(toText(value) ?? '');
}
