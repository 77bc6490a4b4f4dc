import { invalidQuery } from '../check-fields';
import { isList, isMissing, isObject, ownValue, setOwn, type JsonObject } from '../objects';
import { guarded, scopeFor, type Program } from '../path/program';
import { Selection } from '../path/selection';
import type { Place } from '../place';
import { deepEquals } from '../values/compare';
import { toNumber, toText, unwrapText } from '../values/scalars';
import { rootOf } from './links';
import type { Page, Visit } from './page';
import type { PagingPlan } from './reach';
import type { Report } from './report';
import { withParams, type Target } from './target';

const ONE_BY_NAME = ['key', 'local-name', 'variable', 'index', 'first', 'last'];
const MANY_BY_NAME = ['descend', 'any-key', 'css', 'table'];

/** Paging by a number, an offset or a cursor: each request is the last with one parameter changed. */
export class ParameterPages {
  /** The items of the first page and of the last. A server may answer with either past the end. */
  private seen: unknown[][] = [];

  constructor(
    private readonly parameter: NonNullable<PagingPlan['parameter']>,
    private readonly paths: readonly Program[],
    private readonly report: Report,
  ) {}

  /** Whether a page is part of the result, and the request that follows it. */
  after(page: Page, cursors: readonly Place[], visit: Visit): { isKept: boolean; next?: Target } {
    const { kind, name } = this.parameter;
    if (page.isBlank) return { isKept: false };
    if (kind === 'cursor') return { isKept: true, next: this.afterCursor(page, cursors) };
    const items = itemsOn(page, this.paths, visit);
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

/** The first list that the paths reach, before any filter, slice or further key. */
function itemsOn(page: Page, paths: readonly Program[], { bindings }: Visit): unknown[] {
  let selection = Selection.of(page.value, page.place);
  for (const program of paths) {
    const scope = scopeFor(program, page, bindings);
    const stages = program.stages.slice(program === paths[0] && program.namesRoot?.(page) ? 1 : 0);
    let isFound = false;
    for (const { type = 'key', run, text } of stages) {
      // JSONPath's steps have no type.
      const isNamed =
        [...ONE_BY_NAME, ...MANY_BY_NAME].includes(type) &&
        (program.facts !== undefined || !/[?:]/.test(text.replace(/'[^']*'|"[^"]*"/g, '')));
      isFound =
        (isFound && type !== 'table') ||
        (!isFound && (selection.values.length !== 1 || isList(selection.values[0])));
      if (isFound || !isNamed) return itemsIn(selection);
      selection = guarded(program.scanner.text, () => run(selection, scope));
      isFound = MANY_BY_NAME.includes(type);
    }
    if (isFound) break;
  }
  return itemsIn(selection);
}

function itemsIn(selection: Selection): unknown[] {
  return selection.values[0] === null ? [] : selection.spread().values;
}
