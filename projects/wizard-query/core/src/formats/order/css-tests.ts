import { AttributeAction, type AttributeSelector, type TagSelector } from 'css-what';
import type { Element } from './elements';

export type Test = (element: Element) => boolean;

/** HTML compares the values of these attributes in any case. */
const CASELESS = new Set(
  (
    'accept accept-charset align alink axis bgcolor charset checked clear codetype color compact declare defer dir ' +
    'direction disabled enctype face frame hreflang http-equiv lang language link media method multiple nohref noresize ' +
    'noshade nowrap readonly rel rev rules scope scrolling selected shape target text type valign valuetype vlink'
  ).split(' '),
);

const VALUE_TESTS: Record<AttributeAction, (value: string, wanted: string) => boolean> = {
  exists: () => true,
  equals: (value, wanted) => value === wanted,
  not: (value, wanted) => value !== wanted,
  start: (value, wanted) => wanted !== '' && value.startsWith(wanted),
  end: (value, wanted) => wanted !== '' && value.endsWith(wanted),
  any: (value, wanted) => wanted !== '' && value.includes(wanted),
  hyphen: (value, wanted) => value === wanted || value.startsWith(`${wanted}-`),
  element: (value, wanted) =>
    wanted !== '' && value.includes(wanted) && value.split(/[ \t\n\f\r]+/).includes(wanted),
};

/** A test of names. `dc|date` is `dc\:date`, and `*|date` takes any prefix. */
function nameTest({
  name,
  namespace,
}: TagSelector | AttributeSelector): (actual: string, isHtml: boolean) => boolean {
  if (namespace === '*') return (actual) => actual === name || actual.endsWith(`:${name}`);
  const full = namespace ? `${namespace}:${name}` : name;
  const lower = full.toLowerCase();
  return (actual, isHtml) =>
    actual === full || (isHtml && actual.length === lower.length && actual.toLowerCase() === lower);
}

export function tagTest(token: TagSelector): Test {
  const matches = nameTest(token);
  return ({ name, isHtml }) => matches(name, isHtml);
}

export function attributeTest(token: AttributeSelector): Test {
  const { action, value, ignoreCase } = token;
  const [hasName, holds] = [nameTest(token), VALUE_TESTS[action]];
  const isCaselessInHtml = ignoreCase === null && CASELESS.has(token.name.toLowerCase());
  const lower = value.toLowerCase();
  return ({ name, attributes, isHtml, outline }) => {
    // There it has a namespace of its own, and a browser does not find it.
    if (token.name === 'xmlns' && isHtml && (name === 'svg' || name === 'math')) return false;
    for (let i = 0; i < attributes.length; i += 2) {
      if (!hasName(attributes[i], isHtml)) continue;
      const anyCase =
        ignoreCase === 'quirks'
          ? outline.recording.isQuirks
          : (ignoreCase ?? (isHtml && isCaselessInHtml));
      return anyCase
        ? holds(attributes[i + 1].toLowerCase(), lower)
        : holds(attributes[i + 1], value);
    }
    return action === AttributeAction.Not;
  };
}

/** `:nth-child(formula)` and its kin: counts the siblings that are `among`, or of one name. */
export function nthTest(formula: string, fromEnd: boolean, among: Test | 'type'): Test {
  const written = formula
    .trim()
    .toLowerCase()
    .replace(/^odd$/, '2n+1')
    .replace(/^even$/, '2n');
  const parts = /^(?:([+-]?\d*)n(?:\s*([+-])\s*(\d+))?|([+-]?\d+))$/.exec(written) as
    (string | undefined)[] | null;
  if (!parts) throw new Error(`"${formula}" is no formula such as 2, odd or 3n+1`);
  const [, factor, sign = '', added = '0', fixed] = parts;
  const step = factor === undefined ? 0 : Number(/\d/.test(factor) ? factor : `${factor}1`);
  const first = Number(fixed ?? sign + added);
  // All siblings are numbered at once, so that a long list is gone through once.
  const numbers = new WeakMap<Element, number>();
  return (element) => {
    if (!numbers.has(element)) {
      const siblings = element.parent?.children ?? [element];
      const counts = new Map<string, number>();
      for (const sibling of fromEnd ? siblings.reverse() : siblings) {
        const kind = among === 'type' ? sibling.name : '';
        const isCounted = among === 'type' || among(sibling);
        if (isCounted) counts.set(kind, (counts.get(kind) ?? 0) + 1);
        numbers.set(sibling, isCounted ? (counts.get(kind) ?? 0) : NaN);
      }
    }
    const distance = (numbers.get(element) ?? NaN) - first;
    return step === 0 ? distance === 0 : distance / step >= 0 && distance % step === 0;
  };
}

const has = (element: Element, name: string): boolean => element.attribute(name) !== undefined;
const isLink: Test = (element) => /^(?:a|area)$/.test(element.name) && has(element, 'href');
const isControl: Test = ({ name }) =>
  /^(?:button|input|select|textarea|optgroup|option|fieldset)$/.test(name);

/** The pseudo-classes without an argument. A name stands for the selector that it is short for. */
export const STATES: Record<string, Test | string | undefined> = {
  root: ({ parent }) => !parent,
  empty: ({ content, name, isHtml }) =>
    (isHtml && name === 'template') ||
    content.every((part) => typeof part === 'object' && 'comment' in part),
  'first-child': ({ previous }) => !previous,
  'last-child': ({ next }) => !next,
  'only-child': ({ previous, next }) => !previous && !next,
  'first-of-type': ':nth-of-type(1)',
  'last-of-type': ':nth-last-of-type(1)',
  'only-of-type': ':first-of-type:last-of-type',
  link: isLink,
  'any-link': isLink,
  checked: 'input[checked]:is([type=checkbox], [type=radio]), option[selected]',
  disabled: (element) => isControl(element) && has(element, 'disabled'),
  enabled: (element) => isControl(element) && !has(element, 'disabled'),
};

export function langTest(wanted: string): Test {
  const test = (element: Element | undefined): boolean => {
    if (!element) return false;
    const lang = element.attribute('lang') ?? element.attribute('xml:lang');
    return lang === undefined
      ? test(element.parent)
      : VALUE_TESTS.hyphen(lang.toLowerCase(), wanted.toLowerCase());
  };
  return test;
}
