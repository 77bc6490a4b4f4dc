import { isObject, ownValue } from '../../objects';
import { toText, unwrapText } from '../../values/scalars';
import { rootOf } from '../documents/links';
import type { Page } from '../documents/page';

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

/** What a page reports as its error. Many APIs send one with the status 200. */
export function faultIn(page: Page): unknown {
  const { value, place } = page;
  const { format } = rootOf(place).document;
  if (format === 'html') return undefined;
  const fault =
    format === 'xml' ? xmlFaultIn(page) : (ownValue(value, 'error') ?? ownValue(value, 'errors'));
  return isFault(fault) ? fault : undefined;
}
