import { invalidQuery } from '../check-fields';
import { isMissing, isObject, ownValue, setOwn, type JsonObject } from '../objects';
import { selectExplained } from '../path/explain';
import { type Program } from '../path/program';
import type { Place } from '../place';
import { deepEquals } from '../values/compare';
import { toNumber, toText, unwrapText } from '../values/scalars';
import { rootOf } from './links';
import type { Page, Visit } from './page';
import { firstListOn, itemsIn, type Route } from './page-items';
import type { PagingPlan } from './reach';
import type { Report } from './report';
import { withParams, type Target } from './target';

/** Paging by a number, an offset or a cursor: each request is the last with one parameter changed. */
export class ParameterPages {
  /** The items of the first page and of the last. A server may answer with either past the end. */
  private seen: unknown[][] = [];
  private hasMarkup = false;

  constructor(
    private readonly parameter: NonNullable<PagingPlan['parameter']>,
    /** The ways to a page's items. The first that reaches a list counts. */
    private routes: readonly Route[],
    private readonly named: Program | undefined,
    private readonly report: Report,
  ) {}

  /** Whether a page is part of the result, and the request that follows it. */
  after(page: Page, cursors: readonly Place[], visit: Visit): { isKept: boolean; next?: Target } {
    const { kind, name } = this.parameter;
    if (page.isBlank) return { isKept: false };
    if (kind === 'cursor') return { isKept: true, next: this.afterCursor(page, cursors) };
    const items = this.itemsOn(page, visit);
    // An empty first page still shows why nothing was found.
    if (items.length === 0) return { isKept: this.seen.length === 0 };
    if (this.seen.some((other) => deepEquals(other, items))) {
      this.report.warn(
        `${page.url} has the same items as an earlier page, so the paging ended there. The server seems to ignore "${name}".`,
        visit,
      );
      return { isKept: false };
    }
    this.seen = [this.seen.at(0) ?? items, items];
    const current = this.valueIn(page.target) ?? this.parameter.start;
    const number = toNumber(current) + (kind === 'page' ? 1 : items.length);
    if (!Number.isInteger(number))
      throw invalidQuery(
        `"next" counts on from "${name}", but that is ${JSON.stringify(current)} in the request for ${page.url}.`,
      );
    return {
      isKept: true,
      next: this.request(
        page,
        this.parameter.inBody && typeof current === 'string' ? String(number) : number,
      ),
    };
  }

  private itemsOn(page: Page, visit: Visit): unknown[] {
    const isFirst = this.seen.length === 0;
    // Past the end, a server of fragments answers with nothing, or with a sentence.
    if (isFirst) this.hasMarkup = page.markup !== undefined;
    else if (this.hasMarkup && !page.markup && typeof page.value === 'string') return [];
    if (this.named) {
      const { selection, miss } = selectExplained(this.named, [page], visit.bindings, false);
      if (isFirst) this.report.noteOutcome(this.named, page.url, { miss }, visit);
      return itemsIn(selection);
    }
    const reached = this.routes.map((route) => firstListOn(page, route, visit.bindings));
    const chosen =
      [
        reached.findIndex(({ isList }) => isList),
        reached.findIndex(({ items }) => items.some(isObject)),
      ].find((position) => position >= 0) ?? 0;
    const [route, { items }] = [this.routes[chosen], reached[chosen]];
    this.routes = [route];
    const { rootName, url } = page;
    const hasWrapper = route[0].stages.filter(({ type }) => type === 'css').length > 1;
    const isDoubtful = items.length === 1 && (hasWrapper || items[0] === page.value);
    if (isFirst && isDoubtful && this.parameter.kind === 'offset')
      this.report.warn(
        `The offset grows by 1, since "${route[0].scanner.text}" starts from one item in ${url}. If that holds the real items, rows repeat: name them with "items" in "next".`,
        visit,
      );
    if (items.length === 0 && rootName && route[0].scanner.text.split(/[.[]/).includes(rootName))
      this.report.warn(
        `${url} is one <${rootName}>, which is its root and no item, so the paging ended there. [css: ${rootName}] finds a root too.`,
        visit,
      );
    return items;
  }

  private afterCursor(page: Page, cursors: readonly Place[]): Target | undefined {
    const cursor = unwrapText(cursors.at(0)?.value);
    if (cursors.length > 1 || (isObject(cursor) && !this.parameter.inBody && !page.markup)) {
      if (this.parameter.inBody)
        return this.request(
          page,
          cursors.map(({ value }) => value),
        );
      throw invalidQuery(
        `The path of the cursor must give one text or number, but does not in ${page.url}. To take one of several, add [last].`,
      );
    }
    const isEnd =
      isMissing(cursor) ||
      cursor === '' ||
      cursor === false ||
      (isObject(cursor) && page.markup !== undefined);
    return isEnd ? undefined : this.request(page, cursor);
  }

  private valueIn({ url, post }: Target): unknown {
    const { name, inBody } = this.parameter;
    if (inBody) return name.split('.').reduce(ownValue, JSON.parse(post?.body ?? '{}'));
    const text = new URL(url).searchParams.get(name);
    return text === '' ? undefined : text;
  }

  private request(page: Page, value: unknown): Target {
    const { name, inBody } = this.parameter;
    const { post } = page.target;
    const target = {
      ...page.target,
      linkedFrom: page.url,
      isPrivate: rootOf(page.place).isPrivate,
    };
    if (!inBody || !post) return withParams(target, { [name]: toText(value) });
    return {
      ...target,
      post: {
        ...post,
        body: JSON.stringify(withValue(JSON.parse(post.body), name.split('.'), value)),
      },
    };
  }
}

function withValue(holder: unknown, [key, ...deeper]: string[], value: unknown): JsonObject {
  const object = isObject(holder) ? holder : {};
  setOwn(object, key, deeper.length > 0 ? withValue(ownValue(object, key), deeper, value) : value);
  return object;
}
