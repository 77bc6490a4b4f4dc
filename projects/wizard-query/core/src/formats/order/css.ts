import { SelectorType, isTraversal, parse, type PseudoSelector, type Selector } from 'css-what';
import { suggest } from '../../suggest';
import { STATES, attributeTest, langTest, nthTest, tagTest, type Test } from './css-tests';
import type { Element } from './elements';

const { Adjacent, Child, Descendant, Sibling } = SelectorType;
const WITH_ARGUMENT =
  'not is where has contains icontains lang nth-child nth-last-child nth-of-type nth-last-of-type';

/** A compound selector, and how its element stands to that of the one before. */
interface Link {
  readonly combinator: SelectorType;
  readonly test: Test;
}

/** Gives the elements that match below some elements of one document, in its order and each once. */
export type Finder = (contexts: readonly Element[], firstIsEnough?: boolean) => Element[];

type TextOf = (element: Element) => string;

/** Throws for a bad selector. `textOf` serves `:contains`. */
export function compileSelector(selector: string, textOf: TextOf): Finder {
  const [relative, absolute]: [Link[][], Test[]] = [[], []];
  for (const tokens of parseList(selector)) {
    const [first] = tokens;
    const isScoped =
      first.type === SelectorType.Pseudo &&
      first.name === 'scope' &&
      tokens.length > 1 &&
      isTraversal(tokens[1]);
    if (isScoped || isTraversal(first))
      relative.push(toChain(tokens.slice(Number(isScoped)), textOf));
    else absolute.push(backwards(toChain(tokens, textOf)));
  }
  const matches = anyOf(absolute);
  return (contexts, firstIsEnough = false) => {
    const found = new Set<Element>();
    const keeping =
      (stops: boolean): Test =>
      (element) =>
        found.add(element).size > 0 && stops;
    const keep = keeping(firstIsEnough);
    const seen = new Set<Element>();
    for (const context of absolute.length > 0 ? contexts : []) {
      // The root of a fragment is only what holds its elements.
      const isDocument = !context.parent && context.name !== '' && context.name !== '_';
      if (isDocument && matches(context)) keep(context);
      if (!seen.has(context))
        someBelow(
          context,
          (element) => matches(element) && keep(element),
          contexts.length > 1 ? seen : undefined,
        );
    }
    for (const chain of relative) {
      const visited = chain.map(() => new Set<Element>());
      // What follows a descendant is not met in document order.
      const isInOrder = chain.slice(0, -1).every(({ combinator }) => combinator !== Descendant);
      const onFound = keeping(firstIsEnough && isInOrder);
      for (const context of contexts) forwards(chain, 0, context, onFound, visited);
    }
    return [...found].sort((a, b) => a.position - b.position);
  };
}

function parseList(selector: string): Selector[][] {
  const list = parse(selector);
  if (list.length === 0) throw new Error('it is empty');
  // The parser takes almost anything for a name, and does not tell what was escaped.
  checkNames(parse(selector.replace(/\\(?:[\da-f]{1,6}\s?|[^])/gi, '_')));
  return list;
}

function checkNames(list: Selector[][]): void {
  for (const token of list.flat()) {
    if (token.type === SelectorType.Pseudo && Array.isArray(token.data)) checkNames(token.data);
    if (token.type !== SelectorType.Tag && token.type !== SelectorType.Attribute) continue;
    if (/[^\p{L}\p{M}\p{N}_:.@-]/u.test(token.name[0]))
      throw new Error(`"${token.name}" is no name`);
    if ('value' in token && token.ignoreCase === 'quirks' && /^[\s.,>+~:[\]]/.test(token.value))
      throw new Error('a class or id has no name');
  }
}

function toChain(tokens: Selector[], textOf: TextOf): Link[] {
  const links: { combinator: SelectorType; tests: Test[] }[] = isTraversal(tokens[0])
    ? []
    : [{ combinator: Descendant, tests: [] }];
  for (const token of tokens) {
    if (!isTraversal(token)) links[links.length - 1].tests.push(toTest(token, textOf));
    else if ([Adjacent, Child, Descendant, Sibling].includes(token.type))
      links.push({ combinator: token.type, tests: [] });
    else throw new Error('the combinators are a space, >, + and ~');
  }
  return links.map(({ combinator, tests }) => {
    if (tests.length === 0) throw new Error('nothing follows a combinator');
    return { combinator, test: tests.reduce((a, b) => (element) => a(element) && b(element)) };
  });
}

function anyOf(tests: Test[]): Test {
  return tests.length === 1 ? tests[0] : (element) => tests.some((test) => test(element));
}

function listTest(list: Selector[][], textOf: TextOf): Test {
  if (list.some(([first]) => isTraversal(first)))
    throw new Error('only :has() and the whole selector may start with a combinator');
  return anyOf(list.map((tokens) => backwards(toChain(tokens, textOf))));
}

function toTest(token: Selector, textOf: TextOf): Test {
  if (token.type === SelectorType.Tag) return tagTest(token);
  if (token.type === SelectorType.Attribute) return attributeTest(token);
  if (token.type === SelectorType.Pseudo) return pseudoTest(token, textOf);
  if (token.type !== SelectorType.Universal)
    throw new Error(
      'a pseudo-element is no element. After the selector, write [text(@)] for text or .href for an attribute',
    );
  const { namespace } = token;
  return ({ name }) => !namespace || namespace === '*' || name.startsWith(`${namespace}:`);
}

function pseudoTest({ name, data }: PseudoSelector, textOf: TextOf): Test {
  const state = data === null && Object.hasOwn(STATES, name) ? STATES[name] : undefined;
  if (state) return typeof state === 'string' ? listTest(parse(state), textOf) : state;
  if (Array.isArray(data) && name === 'has') {
    const chains = data.map((tokens) => toChain(tokens, textOf));
    return (element) =>
      chains.some((chain) =>
        forwards(chain, 0, element, () => true, chain.length > 1 ? chain.map(() => new Set()) : []),
      );
  }
  if (Array.isArray(data) && !name.startsWith('host')) {
    const test = listTest(data, textOf);
    return name === 'not' ? (element) => !test(element) : test;
  }
  if (typeof data === 'string') {
    if (name === 'contains') return (element) => textOf(element).includes(data);
    if (name === 'icontains')
      return (element) => textOf(element).toLowerCase().includes(data.toLowerCase());
    if (name === 'lang') return langTest(data.replace(/["'\s]/g, ''));
    const nth = /^nth-(last-)?(child|of-type)$/.exec(name);
    if (nth?.[2] === 'of-type') return nthTest(data, Boolean(nth[1]), 'type');
    const [formula, filter = '*'] = data.split(/\sof\s([^]*)/);
    if (nth) return nthTest(formula, Boolean(nth[1]), listTest(parseList(filter), textOf));
  }
  const known = [...Object.keys(STATES), ...WITH_ARGUMENT.split(' ')];
  if (known.includes(name))
    throw new Error(`:${name} takes ${data === null ? 'an' : 'no'} argument`);
  const hint = /^(?:first|last|eq)$/.test(name)
    ? ' After the selector, write [first], [last] or an index.'
    : suggest(name, known);
  throw new Error(`:${name} is unknown.${hint} In a name, write a colon as \\:`);
}

/** Matches from the last compound to the first, as a browser does. */
function backwards([first, ...rest]: Link[]): Test {
  return rest.reduce<Test>((before, { combinator, test }) => {
    const side = combinator === Child || combinator === Descendant ? 'parent' : 'previous';
    const isReal: Test = (element) => element.name !== '' && before(element);
    const reaches =
      combinator === Child || combinator === Adjacent ? isReal : anywhereAlong(side, isReal);
    return (element) => {
      const neighbour = element[side];
      return neighbour !== undefined && test(element) && reaches(neighbour);
    };
  }, first.test);
}

/** Whether an element or any before it on one side matches. Remembered, or chains would multiply the work. */
function anywhereAlong(side: 'parent' | 'previous', test: Test): Test {
  const known = new WeakMap<Element, boolean>();
  return (start) => {
    const passed: Element[] = [];
    let answer: boolean | undefined;
    for (let at: Element | undefined = start; at && answer === undefined; at = at[side]) {
      passed.push(at);
      answer = known.get(at) ?? (test(at) ? true : undefined);
    }
    for (const element of passed) known.set(element, answer ?? false);
    return answer ?? false;
  };
}

/** Follows a chain from an element, until `found` is content. `visited` keeps it from going any way twice. */
function forwards(
  chain: Link[],
  step: number,
  from: Element,
  found: Test,
  visited: Set<Element>[],
): boolean {
  if (step === chain.length) return found(from);
  const { combinator, test } = chain[step];
  const seen = visited.at(step);
  const visit: Test = (element) =>
    test(element) && forwards(chain, step + 1, element, found, visited);
  if (combinator === Descendant) return someBelow(from, visit, seen);
  let at = combinator === Child ? contentOf(from) : from.next;
  for (; at && !seen?.has(at); at = combinator === Adjacent ? undefined : at.next) {
    seen?.add(at);
    if (visit(at)) return true;
  }
  return false;
}

/** A browser keeps what is in a `<template>` out of the document. */
function contentOf({ name, isHtml, firstChild }: Element): Element | undefined {
  return isHtml && name === 'template' ? undefined : firstChild;
}

function someBelow(context: Element, test: Test, seen?: Set<Element>): boolean {
  const { elements } = context.outline;
  const end = contentOf(context) ? context.end : 0;
  for (let i = context.position + 1; i < end;) {
    const element = elements[i];
    const isNew = !seen?.has(element);
    seen?.add(element);
    if (isNew && test(element)) return true;
    i = isNew && contentOf(element) ? i + 1 : element.end;
  }
  return false;
}

export function checkSelector(selector: string): void {
  compileSelector(selector, () => '');
}
