import type { Format } from '../../document';
import { isList, isObject, ownValue } from '../../objects';
import { toText, unwrapText } from '../../values/scalars';
import { rootOf } from '../documents/links';
import type { Page } from '../documents/page';

const REMARK = /err|message|msg|detail|reason|status|^note$|^info/i;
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

const isContainer = (value: unknown): boolean => typeof value === 'object' && value !== null;

function familyOf({ place }: Page): Format {
  const { format } = rootOf(place).document;
  return format === 'ndjson' ? 'json' : format;
}

/** Tells the faults that the later pages of a list report. Many APIs send one with the status 200. */
export class PageFaults {
  private readonly family: Format;
  /** The first page's keys that hold a list or an object; `undefined` if it is a list itself. */
  private readonly holders: string[] | undefined;
  private readonly remarks: Map<string, unknown>;

  constructor(first: Page) {
    const entries = isObject(first.value) ? Object.entries(first.value) : [];
    this.family = familyOf(first);
    this.holders = isList(first.value)
      ? undefined
      : entries.filter(([, value]) => isContainer(value)).map(([key]) => key);
    this.remarks = new Map(entries.filter(([, value]) => !isContainer(value)));
  }

  in(page: Page): unknown {
    const [{ value, isBlank }, family] = [page, familyOf(page)];
    const wasJson = this.family === 'json';
    if (isBlank) return undefined;
    if (family === 'html') return this.family === 'html' ? undefined : describeHtml(value, wasJson);
    if (family === 'text') return wasJson && toText(value)?.trim() ? value : undefined;
    const fault =
      family === 'xml' ? xmlFaultIn(page) : (ownValue(value, 'error') ?? ownValue(value, 'errors'));
    if (isFault(fault)) return fault;
    return family === 'json' && wasJson && this.complains(value) ? value : undefined;
  }

  /** It no longer claims success, or has a remark of its own in place of the data. */
  private complains(value: unknown): boolean {
    const { holders, remarks } = this;
    if (!isObject(value)) return false;
    const lacksData = holders?.length !== 0 && !holders?.some((key) => isContainer(value[key]));
    return Object.entries(value).some(
      ([key, said]) =>
        said !== remarks.get(key) &&
        (/^(?:success|ok)$/i.test(key)
          ? said === false
          : lacksData && Boolean(said) && REMARK.test(key)),
    );
  }
}

/** Without a title it may be a fragment, which XML can pass for too. */
function describeHtml(page: unknown, wasJson: boolean): string | undefined {
  const title = toText(unwrapText(ownValue(ownValue(page, 'head'), 'title')));
  if (title) return `an HTML page, ${title}`;
  return wasJson ? 'an HTML page' : undefined;
}
