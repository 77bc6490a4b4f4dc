import { invalidQuery } from '../../check-fields';
import { WizardQueryError } from '../../error';
import { requestKey } from '../../net/wanted';
import { isList, isMissing, isObject, ownValue, setOwn, type JsonObject } from '../../objects';
import type { Selection } from '../../path/selection';
import { deepEquals } from '../../values/compare';
import { digestOf } from '../../values/digest';
import { toNumber, toText, unwrapText } from '../../values/scalars';
import { rootOf } from '../documents/root-place';
import type { Page, Visit } from '../documents/page';
import { Forecast } from './forecast';
import type { PageItems } from './page-items';
import type { PagingPlan } from '../plan/plan-fetch';
import type { Report } from '../documents/report';
import { withParams, type Target } from '../documents/target';

/** The most empty pages in a row. A filtered scan by cursor rightly has many. */
const MOST_EMPTY = { page: 10, cursor: 1000 };
const PAGE_NUMBER = /^(?:current_?)?page_?(?:n(?:o|r|um|umber)|index)?$/i;

/** A page, and what the paths in `next` found on it. */
export interface PageRead {
  readonly page: Page;
  readonly items: unknown[];
  /** What the next request is a change of. */
  readonly request: Target;
  readonly cursor?: Selection;
  /** What `while` says, if there is one. */
  readonly saysMore?: boolean;
  /** It says so with `true`, and not with just any value. */
  readonly saysTrue: boolean;
}

interface Outcome {
  readonly isKept: boolean;
  readonly next?: Target;
}

/** Paging by a number, an offset or a cursor: each request is the last with one parameter changed. */
export class ParameterPages {
  /** The items of the first page and of the last. A server may answer with either past the end. */
  private seen: unknown[][] = [];
  /** By cursor: a digest of each page's items, and how often each request was made. */
  private readonly digests = new Set<string>();
  private readonly requests = new Map<string, number>();
  private pagesRead = 0;
  private emptyInARow = 0;
  forecast: Forecast | undefined;
  /** How far past the list's start the first page was, in pages or items, and its size. */
  private entry = { skipped: 0, size: 0 };

  constructor(
    private readonly parameter: NonNullable<PagingPlan['parameter']>,
    private readonly pageItems: PageItems,
    private readonly report: Report,
    private readonly hasMaxPages: boolean,
  ) {}

  /** Whether a page is part of the result, and the request that follows it. */
  after(read: PageRead, visit: Visit): Outcome {
    const { items } = read;
    this.pagesRead++;
    this.emptyInARow = items.length > 0 ? 0 : this.emptyInARow + 1;
    if (this.isRepeated(items, read.request)) {
      const { kind, name } = this.parameter;
      const advice =
        kind === 'cursor'
          ? ' If pages may be alike, set "items" in "next" to a path whose values differ.'
          : '';
      const why = read.request.repeat
        ? 'Its cursor was used before.'
        : `The server seems to ignore "${name}".${advice}`;
      this.report.warn(
        `${read.page.url} has the same items as an earlier page, so the paging ended there. ${why}`,
        visit,
      );
      return { isKept: false };
    }
    const { kind, start = 1 } = this.parameter;
    const isByCursor = kind === 'cursor';
    if (this.pagesRead === 1 && !isByCursor) {
      const skipped = toNumber(this.valueIn(read.request)) - (kind === 'page' ? start : 0);
      this.entry = { skipped: skipped > 0 ? skipped : 0, size: items.length };
    }
    // An empty first page still shows why nothing was found.
    const isKept = isByCursor || items.length > 0 || this.pagesRead === 1;
    if (read.saysMore === false) return { isKept };
    const next = isByCursor ? this.afterCursor(read, visit) : this.afterNumber(read, visit);
    return { isKept, next };
  }

  /** Whether so many items, and those before the first page that was asked for, can be the server's count. */
  addsUp(found: number, count: number): boolean {
    const [{ skipped, size }, before] = [this.entry, count - found];
    // Some servers count their offsets from 1.
    if (this.parameter.kind !== 'page')
      return before === skipped || (skipped === 1 && before === 0);
    // A last page may be short, so by itself it does not tell the size of the others.
    const isOnlyPage = skipped > 0 && found === size;
    return isOnlyPage
      ? before >= skipped * size && before % skipped === 0
      : before === skipped * size;
  }

  private isRepeated(items: unknown[], { repeat }: Target): boolean {
    if (items.length === 0) return false;
    const isByCursor = this.parameter.kind === 'cursor';
    const isNew =
      !isByCursor || this.digests.size < this.digests.add(digestOf(items.map(identityOf))).size;
    if (repeat) return !isNew;
    // One value, such as a count, may well be the same on two pages.
    if (isByCursor && !this.pageItems.areItems(items)) return false;
    if (this.seen.some((other) => deepEquals(other, items))) return true;
    this.seen = [this.seen.at(0) ?? items, items];
    return false;
  }

  private afterNumber(read: PageRead, visit: Visit): Target | undefined {
    const { kind, name, start, inBody } = this.parameter;
    const { page, items, request, saysMore } = read;
    if (this.forecast?.endsWith(items.length) && !saysMore) return undefined;
    if (items.length === 0 && (kind === 'offset' || !saysMore)) return undefined;
    if (this.emptyInARow > MOST_EMPTY.page) {
      this.report.warn(
        `${page.url} is empty, as were the ${MOST_EMPTY.page} pages before it, so the paging ended there, though "while" is still true. Check its path.`,
        visit,
      );
      return undefined;
    }
    const given = this.valueIn(request) ?? start;
    if (given === undefined && kind === 'page' && callsItselfZero(page.value, name))
      this.report.warn(
        `${page.url} says that it is page 0, but page 2 was asked for next, so one may be missing. Set start: 0 in "next".`,
        visit,
      );
    if (
      given === undefined &&
      kind === 'offset' &&
      items.length > 1 &&
      toNumber(ownValue(page.value, name)) === 1
    )
      this.report.warn(
        `${page.url} says that its "${name}" is 1, but the paging counts from 0, so a row may repeat. Give the first request that value, in "${inBody ? 'body' : 'params'}".`,
        visit,
      );
    const current = given ?? (kind === 'page' ? 1 : 0);
    const [number, step] = [toNumber(current), kind === 'page' ? 1 : items.length];
    if (!Number.isInteger(number))
      throw invalidQuery(
        `"next" counts on from "${name}", but that is ${JSON.stringify(current)} in the request for ${page.url}.`,
      );
    const requestAt = counting(
      this.changing(read),
      number,
      step,
      inBody && typeof current === 'string',
    );
    if (this.pagesRead === 1 && page.itemCount !== undefined && items.length > 0) {
      const before = kind === 'page' ? this.entry.skipped * items.length : number;
      this.forecast = new Forecast(page.itemCount, items.length, before, requestAt);
    }
    return requestAt(1);
  }

  private afterCursor(read: PageRead, visit: Visit): Target | undefined {
    const { page, request, saysMore } = read;
    const cursor = this.cursorIn(read);
    if (cursor === undefined) {
      if (read.saysTrue)
        this.report.warn(
          `${page.url} has no cursor, so the paging ended there, though "while" is still true. Check its path or header in "next".`,
          visit,
        );
      return undefined;
    }
    if (this.emptyInARow >= MOST_EMPTY.cursor && !this.hasMaxPages)
      throw new WizardQueryError(
        'limit',
        `The server gave ${MOST_EMPTY.cursor} empty pages in a row, the last at ${page.url}, and still a cursor. End the paging with "while" in "next", or set "maxPages" to go further; if the pages are not empty, name their "items".`,
        { url: page.url },
      );
    if (this.pagesRead === 1) this.requests.set(requestKey(request), 1);
    const next = this.changing(read)(cursor);
    const repeat = this.requests.get(requestKey(next)) ?? 0;
    this.requests.set(requestKey(next), repeat + 1);
    // A scroll keeps its cursor, and ends with an empty page.
    if (repeat === 0 || this.emptyInARow === 0) return { ...next, repeat };
    if (saysMore)
      this.report.warn(
        `${page.url} has no items and a cursor that was used before, so the paging ended there, though "while" is still true.`,
        visit,
      );
    return undefined;
  }

  /** `undefined` on the last page. */
  private cursorIn({ page, cursor: selection }: PageRead): unknown {
    const { inBody } = this.parameter;
    const values = selection?.spread().values ?? [];
    // A list in the document, as opposed to the matches of a path.
    const isOwnList = selection?.shape !== 'list' && isList(selection?.values[0]) && !page.markup;
    if (inBody && (values.length > 1 || (isOwnList && values.length > 0))) return values;
    const cursor = unwrapText(values.at(0));
    if (values.length > 1 || (isObject(cursor) && !inBody && !page.markup))
      throw invalidQuery(
        `The path of the cursor must give one text or number, but does not in ${page.url}. To take one of several, add [last].`,
      );
    const isEnd =
      isMissing(cursor) ||
      cursor === '' ||
      cursor === false ||
      (isObject(cursor) && page.markup !== undefined);
    return isEnd ? undefined : cursor;
  }

  private valueIn({ url, post }: Target): unknown {
    const { name, inBody } = this.parameter;
    if (inBody) return name.split('.').reduce(ownValue, JSON.parse(post?.body ?? '{}'));
    const text = new URL(url).searchParams.get(name);
    return text === '' ? undefined : text;
  }

  /** Gives the request of a page with another value for the parameter. It does not hold on to the page. */
  private changing({ page, request }: PageRead): (value: unknown) => Target {
    const { name, inBody, drop = [] } = this.parameter;
    const { post } = request;
    const dropped =
      drop.length > 0 ? Object.fromEntries(drop.map((each) => [each, null])) : undefined;
    const { isPrivate } = rootOf(page.place);
    const target = {
      ...withParams(request, dropped),
      repeat: undefined,
      linkedFrom: page.url,
      isPrivate,
    };
    return (value) => {
      if (!inBody || !post) return withParams(target, { [name]: toText(value) });
      const kept = drop.reduce<unknown>(
        (holder, each) => withValue(holder, each.split('.'), undefined),
        JSON.parse(post.body),
      );
      const body = JSON.stringify(withValue(kept, name.split('.'), value));
      return { ...target, post: { ...post, body } };
    };
  }
}

function counting(
  requestFor: (value: unknown) => Target,
  from: number,
  step: number,
  isText: boolean,
): (pagesOn: number) => Target {
  return (pagesOn) => requestFor((isText ? String : Number)(from + pagesOn * step));
}

/** Whether an answer, or an object at its top such as `meta`, gives its page number as 0. */
function callsItselfZero(answer: unknown, parameter: string): boolean {
  const holders = isObject(answer) ? [answer, ...Object.values(answer).filter(isObject)] : [];
  return holders.some((holder) =>
    Object.entries(holder).some(
      ([key, value]) =>
        toNumber(value) === 0 &&
        (PAGE_NUMBER.test(key) ||
          (key === parameter && holder === answer) ||
          (key === 'number' && ('totalPages' in holder || holder === ownValue(answer, 'page')))),
    ),
  );
}

/** An item is the same while its id is, though a time or a signed link in it changes. */
function identityOf(item: unknown): unknown {
  return ownValue(item, 'id') ?? ownValue(item, '_id') ?? item;
}

function withValue(holder: unknown, [key, ...deeper]: string[], value: unknown): JsonObject {
  const object = isObject(holder) ? holder : {};
  setOwn(object, key, deeper.length > 0 ? withValue(ownValue(object, key), deeper, value) : value);
  return object;
}
