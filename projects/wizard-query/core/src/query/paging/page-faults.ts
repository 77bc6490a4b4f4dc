import type { Format } from '../../document';
import { isList, isObject, ownValue } from '../../objects';
import { toText, unwrapText } from '../../values/scalars';
import { rootOf } from '../documents/root-place';
import type { Page } from '../documents/page';

const REMARK =
  /^(?:err(?:ors?)?(?:_?(?:code|msg|message|description))?|message|msg|detail|reason|note|information)$/i;
const BAD_STATUS = /err|fail|denied|limit|invalid|unauth|forbid|^[45]\d\d$/i;
const VERDICT = /^(?:code|status|errcode)$/i;
const XML_FAULT = /(?:^|:)(?:errors?|errorresponse|fault|exception(?:report)?)$/i;

/** Some servers always send the key, and say in it that all is well. */
function isFault(fault: unknown): boolean {
  const said = unwrapText(ownValue(fault, 'code') ?? fault);
  if (typeof said === 'object') return Object.keys(said ?? {}).length > 0;
  const text = toText(said);
  const isFlag = typeof fault === 'boolean' || typeof fault === 'number';
  return !isFlag && text !== undefined && !/^(?:|0|200|false|none|null|ok|success)$/i.test(text);
}

function xmlFaultIn({ value, rootName = '' }: Page): unknown {
  if (XML_FAULT.test(rootName)) return value;
  const entriesOf = (node: unknown): [string, unknown][] =>
    Object.entries(isObject(node) ? node : {});
  // SOAP has it one level down.
  const body = entriesOf(value).find(([name]) => /(?:^|:)Body$/.test(name))?.[1];
  return entriesOf(body ?? value).find(([name]) => XML_FAULT.test(name))?.[1];
}

/** The lists at the top of a value, or just below it. */
function listsIn(value: unknown, depth = 2): unknown[][] {
  if (isList(value)) return [value];
  return isObject(value) && depth > 0
    ? Object.values(value).flatMap((inner) => listsIn(inner, depth - 1))
    : [];
}

const hasItems = (list: unknown[]): boolean => list.length > 0;

function isRemark(key: string, said: unknown): boolean {
  return /^status$/i.test(key)
    ? BAD_STATUS.test(toText(said) ?? '')
    : Boolean(said) && REMARK.test(key);
}

function familyOf({ place }: Page): Format {
  const { format } = rootOf(place).document;
  return format === 'ndjson' ? 'json' : format;
}

/** Tells the faults that the later pages of a list report. Many APIs send one with the status 200. */
export class PageFaults {
  /** Absent for a query's own `data`. */
  private readonly family: Format | undefined;
  private readonly hadItems: boolean;
  /** The first page's plain values. It is not held itself, since it may be large. */
  private readonly remarks: Map<string, unknown>;

  /** With `followsLinks`, a page of another format may be just what was wanted. */
  constructor(
    first: Page,
    private readonly followsLinks: boolean,
  ) {
    const entries = isObject(first.value) ? Object.entries(first.value) : [];
    this.family = first.target.home ? undefined : familyOf(first);
    this.hadItems = listsIn(first.value).some(hasItems);
    this.remarks = new Map(entries.filter(([, value]) => typeof value !== 'object'));
  }

  /** With `saysEnd`, the page has said in the way that the query names that it is the last. */
  in(page: Page, saysEnd: boolean): unknown {
    const [{ value, isBlank }, family] = [page, familyOf(page)];
    const wasJson = this.family === 'json';
    if (isBlank) return undefined;
    if (family === 'html') return this.htmlIn(value);
    if (family === 'text') return wasJson && toText(value)?.trim() ? value : undefined;
    const fault =
      family === 'xml' ? xmlFaultIn(page) : (ownValue(value, 'error') ?? ownValue(value, 'errors'));
    if (isFault(fault)) return fault;
    return wasJson && family === 'json' && !saysEnd && this.complains(value) ? value : undefined;
  }

  private htmlIn(value: unknown): string | undefined {
    const title = toText(unwrapText(ownValue(ownValue(value, 'head'), 'title')));
    // Without a title it may be a fragment, which XML can pass for too.
    const isStrange =
      this.family === 'json' || (title && this.family !== 'html' && !this.followsLinks);
    return isStrange ? `an HTML page${title ? `, ${title}` : ''}` : undefined;
  }

  /** Where the first page had items, it no longer claims success, or has a remark of its own. */
  private complains(value: unknown): boolean {
    const lists = listsIn(value);
    if (!isObject(value) || !this.hadItems || lists.some(hasItems)) return false;
    const entries = Object.entries(value);
    const news = entries.filter(([key, said]) => said !== this.remarks.get(key));
    if (news.some(([key, said]) => /^(?:success|ok)$/i.test(key) && said === false)) return true;
    const isStillWell = entries.some(
      ([key, said]) => VERDICT.test(key) && said === this.remarks.get(key),
    );
    return lists.length === 0 && !isStillWell && news.some(([key, said]) => isRemark(key, said));
  }
}
