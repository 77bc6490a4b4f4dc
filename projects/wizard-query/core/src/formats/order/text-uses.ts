import { TEXT_KEY } from '../../document';
import { isObject, type JsonObject } from '../../objects';
import type { TextUse } from '../../place';
import { isNumeric } from '../../values/scalars';
import type { Element } from './elements';
import { CHILD_EDGE, OWN_EDGE, OWN_NUMBER, SCRIPT_EDGE, SETS_APART } from './whole-text';

// These say how to read a text, or that there is none.
const NO_DATA = /^(?:xml:|xmlns(?::|$)|lang$|[^:]+:nil$)/;
// As a group of thousands is written, so two lines could pass for one number.
const SPACED_DIGITS = /\d\s\d{3}/;
// A decimal mark across such an edge still joins.
const MEETING_DIGITS = new RegExp(`(?<=\\d\\s*)${OWN_EDGE}[${OWN_EDGE}\\s]*(?=\\d)`, 'g');
// After digits it is a power or cents, and straight after a word or a dash a footnote.
const SPLIT_DIGITS = new RegExp(
  `(?<=\\d\\s*)${SCRIPT_EDGE}+(?=\\s*\\d)|(?<=[\\p{L})—–])${SCRIPT_EDGE}(?=\\(?\\d+\\)?${SCRIPT_EDGE})`,
  'gu',
);

/** An element's text as it stands, and as `wholeText` gives it for figures. */
interface Texts {
  whole(element: Element): string;
  marked(element: Element): string;
}

/** Whether the tree shows that an element has no child which could be hidden, or part its digits. */
export function hasOnlyPlainChildren(node: JsonObject): boolean {
  for (const name in node) {
    const child = node[name];
    if (typeof child !== 'string') return false;
    const mayPart =
      name === TEXT_KEY
        ? child.length > 4 && SPACED_DIGITS.test(child)
        : SETS_APART.test(name) || OWN_NUMBER.test(name);
    if (mayPart) return false;
  }
  return true;
}

/** It is XML, and no wrapper around XHTML. */
function isData(element: Element): boolean {
  return !element.isShown && !element.children.some(({ isShown }) => isShown);
}

function holdsData({ firstChild, attributes }: Element): boolean {
  return (
    firstChild !== undefined || attributes.some((name, i) => i % 2 === 0 && !NO_DATA.test(name))
  );
}

function figuresIn(marked: string, use: TextUse): string {
  const parts = marked
    .replace(MEETING_DIGITS, `${CHILD_EDGE}$&`)
    .replaceAll(OWN_EDGE, '')
    .replace(SPLIT_DIGITS, '^')
    .replaceAll(SCRIPT_EDGE, '')
    .split(CHILD_EDGE);
  const areApart = use !== 'date' && parts.filter((part) => /\d/.test(part)).length > 1;
  const text = areApart ? parts.filter((part) => part.trim()).join(', ') : parts.join('');
  return text.trim();
}

/** What an element stands for in one use: a text, or still its `value`. */
export function textFor(use: TextUse, element: Element, value: unknown, texts: Texts): unknown {
  const whole = texts.whole(element);
  if (use === 'own' || use === 'compared') {
    const isKept = use === 'own' || (whole === '' && holdsData(element));
    return isKept && isObject(value) && isData(element) ? value : whole;
  }
  if (!element.firstChild || !/\d/.test(whole)) return whole;
  const figures = figuresIn(texts.marked(element), use);
  // A hidden sort key is there to be sorted by.
  const isText = use === 'operand' && !isNumeric(whole) && !isNumeric(figures);
  return isText ? whole : figures;
}
