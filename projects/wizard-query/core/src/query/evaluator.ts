import { WizardQueryError } from '../error';
import { awaitedLater } from '../net/scheduler';
import { isList, isObject } from '../objects';
import { Bindings } from '../path/bindings';
import { selectExplained } from '../path/explain';
import type { Selection } from '../path/selection';
import type { Place } from '../place';
import { toText } from '../values/scalars';
import { NULL_ANSWER, applyHandler, itemsOf, listAnswer, objectAnswer } from './answers';
import { ledFrom, linkBase, linkText, rootOf } from './links';
import type { Navigator } from './navigator';
import type { Observer } from './observer';
import type { Page } from './page';
import type { Output, Plan } from './plan';
import { describeMiss, type Order, type Report } from './report';
import { validate } from './schema';
import type { Settings } from './settings';
import { linkTarget, type Target } from './target';

/** Where in the chain a piece of work stands. */
interface Visit {
  readonly bindings: Bindings;
  readonly order: Order;
}

/** For each output of a plan: its answer, or why there is none. */
type Outcome = Place | Reason;
/** Put into words only when needed, since most reasons end as a silent `null`. */
type Reason = () => string;

/** Runs a plan: selects from its documents, and goes on through its joins. */
export class Evaluator {
  constructor(
    private readonly settings: Settings,
    private readonly navigator: Navigator,
    private readonly report: Report,
    private readonly observer: Observer,
  ) {}

  /** The answer of a top-level query, or the `not-found` error that says why there is none. */
  async answer(plan: Plan, target: Target, order: Order): Promise<Place | WizardQueryError> {
    const page = await this.navigator.open(target, plan.parseOptions, order);
    const answer = await this.answerOn(plan, [page], { bindings: new Bindings(plan.vars), order });
    if (typeof answer !== 'function') return answer;
    return new WizardQueryError('not-found', answer(), {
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
    return schema
      ? { ...answer, value: await validate(schema, answer.value, pages[0].url) }
      : answer;
  }

  private async evaluatePaged(plan: Plan, first: Page, visit: Visit): Promise<Outcome[]> {
    const oneByOne = canEvaluatePagesApart(plan);
    const pages: Page[] = [];
    const started: Promise<Outcome[]>[] = [];
    await this.navigator.walk(plan, first, visit.bindings, visit.order, (page, order) => {
      if (page.isBlank) return;
      if (oneByOne)
        started.push(awaitedLater(this.evaluate(plan, [page], { ...visit, order }, true)));
      else pages.push(page);
    });
    if (pages.length + started.length === 0)
      return plan.outputs.map(() => listAnswer([], first.place));
    if (!oneByOne) return this.evaluate(plan, pages, visit, true);
    const byPage = await Promise.all(started);
    return plan.outputs.map((_, i) => {
      const found = byPage
        .map((outcomes) => outcomes[i])
        .filter((outcome) => typeof outcome !== 'function');
      return found.length > 0 ? listAnswer(found.flatMap(itemsOf), first.place) : byPage[0][i];
    });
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
      const inner = { ...visit, order: [...visit.order, i] };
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
    const needsPlaces =
      Boolean(this.settings.trace) || join !== undefined || plan.query.handler !== undefined;
    const sources = needsPlaces
      ? pages
      : pages.map(({ place: home, ...page }) => ({ ...page, home }));
    const { selection, miss, notes } = selectExplained(program, sources, visit.bindings, isPaged);
    const [{ url, place }] = pages;
    this.report.noteOutcome(program, url, miss, visit.order);
    this.report.noteAll(program, url, notes, visit.order);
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
    const answer = await this.navigator.attempt(join, undefined, visit.order, async () => {
      const reopened = pages.map(({ target, parseOptions }) =>
        this.navigator.open(target, { ...parseOptions, ...join.parseOptions }, visit.order),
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
    this.report.noteOutcome(join.link, rootOf(selected).url, miss, visit.order);
    this.report.noteAll(join.link, rootOf(selected).url, notes, visit.order);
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
    const linkedFrom = rootOf(link).url;
    const answer = await this.navigator.attempt(join, linkedFrom, visit.order, async () => {
      const text = linkText(link.value);
      if (text === '') return undefined;
      const { in: joinIn = '' } = join.query;
      const target = {
        ...linkTarget(text, joinIn, linkBase(link, text), this.settings),
        ...ledFrom(link, joinIn),
      };
      const page = await this.navigator.open(target, join.parseOptions, visit.order);
      const isEmpty = page.value === undefined || page.isBlank;
      return isEmpty ? undefined : this.answerOn(join, [page], below(visit, join));
    });
    // A null traces to the link that gave nothing.
    return typeof answer === 'object' ? answer : { value: null, parent: link };
  }

  private async mapItems(
    list: Place,
    visit: Visit,
    work: (item: Place, visit: Visit) => Promise<Place>,
  ): Promise<Place> {
    const answers = itemsOf(list).map((item, i) =>
      work(item, { ...visit, order: [...visit.order, i] }),
    );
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

/** Whether a page's joins may start before the next page is there, without changing the result. */
function canEvaluatePagesApart({ outputs }: Plan): boolean {
  return outputs.every(
    ({ program, join }) =>
      !program.stages.some(({ whole }) => whole) &&
      !program.facts?.saves.size &&
      (!join || join.query.in !== undefined || join.link),
  );
}
