import { isObject, ownValue } from '../../objects';
import { unwrapText } from '../../values/scalars';
import { rootOf } from '../documents/links';
import type { Page } from '../documents/page';

const XML_FAULT = /(?:^|:)(?:errors?|errorresponse|fault|exception(?:report)?)$/i;

function hasContent(fault: unknown): boolean {
  return typeof fault === 'object'
    ? Object.keys(fault ?? {}).length > 0
    : typeof fault === 'string' && fault !== '';
}

function xmlFaultIn({ value, rootName = '' }: Page): unknown {
  if (XML_FAULT.test(rootName)) return value;
  const entriesOf = (node: unknown): [string, unknown][] =>
    Object.entries(isObject(node) ? node : {});
  // SOAP has it one level down.
  const body = entriesOf(value).find(([name]) => /(?:^|:)Body$/.test(name))?.[1];
  const fault = entriesOf(body ?? value).find(([name]) => XML_FAULT.test(name))?.[1];
  // All is text in XML, also what says that there is none.
  const text = unwrapText(fault);
  return typeof text === 'string' && /^(?:0|false|none|null)$/i.test(text) ? undefined : fault;
}

/** What a page reports as its error. Many APIs send one with the status 200. */
export function faultIn(page: Page): unknown {
  const { value, place } = page;
  const { format } = rootOf(place).document;
  if (format === 'html') return undefined;
  const fault =
    format === 'xml' ? xmlFaultIn(page) : (ownValue(value, 'error') ?? ownValue(value, 'errors'));
  return hasContent(fault) ? fault : undefined;
}
