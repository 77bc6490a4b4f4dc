import * as xmldom from '@xmldom/xmldom';
import { messageOf } from '../../error';
import { exportsOf } from '../common-js';
import type { Prefixes } from './prefixes';
import type { Sink } from './recording';
import type { XmlFault } from './xml-fault';

const [ELEMENT, TEXT, CDATA] = [1, 3, 4];

const PREFIX = /[<\s](?!xml:)([^\s<>:="']+):/g;

/** Reads XML with the parser of record, and gives the first fault that it reports, if any. */
export function readWithXmldom(xml: string, tree: Sink, prefixes: Prefixes): XmlFault | undefined {
  let fault: XmlFault | undefined;
  const parser = new (exportsOf(xmldom).DOMParser)({
    // Every prefix is declared up front: an undeclared one is for `Prefixes` to report.
    xmlns: Object.fromEntries(
      Array.from(xml.matchAll(PREFIX), ([, prefix]) => [prefix, `urn:${prefix}`] as const),
    ),
    // Its own would also turn U+0085 and U+2028 into line ends, as only XML 1.1 does.
    normalizeLineEndings: (text) => text,
    onError(
      _level,
      problem,
      { locator }: { locator?: { lineNumber?: number; columnNumber?: number } },
    ) {
      if (problem.includes('replacement character')) return;
      // Its warnings are guesses at broken markup, so they stop the reading too.
      fault ??= {
        problem,
        offset: offsetOf(xml, locator?.lineNumber ?? 1, locator?.columnNumber ?? 1),
      };
      throw new Error(problem);
    },
  });
  let root: xmldom.Element | null = null;
  try {
    root = parser.parseFromString(xml, 'text/xml').documentElement;
  } catch (error) {
    fault ??= { problem: messageOf(error), offset: 0 };
  }
  if (root && !fault) feed(root, tree, prefixes, 1);
  return fault;
}

function offsetOf(xml: string, line: number, column: number): number {
  let lineStart = 0;
  for (let passed = 1; passed < line; passed++) lineStart = xml.indexOf('\n', lineStart) + 1;
  return lineStart + column - 1;
}

/** Feeds an element to the builder, and gives its whole text. */
function feed(element: xmldom.Element, tree: Sink, prefixes: Prefixes, depth: number): string {
  const attributes = Array.from(element.attributes);
  const names = [element.tagName, ...attributes.map(({ name }) => name)];
  tree.open(element.tagName);
  prefixes.enter(
    names.filter((name) => name.includes(':')),
    depth,
  );
  for (const { name, value } of attributes) tree.attribute(name, value);
  let wholeText = '';
  for (let child = element.firstChild; child; child = child.nextSibling) {
    if (child.nodeType === ELEMENT) {
      wholeText += feed(child as xmldom.Element, tree, prefixes, depth + 1);
    } else if (child.nodeType === TEXT || child.nodeType === CDATA) {
      tree.text(child.nodeValue ?? '');
      wholeText += child.nodeValue ?? '';
    }
  }
  prefixes.leave(depth);
  tree.close(tree.isMixed ? wholeText : undefined);
  return wholeText;
}
