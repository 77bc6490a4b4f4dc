import type { ɵElement } from 'wizard-query/core';
import { lineOf, meaningfulClassesOf } from './cards';
import { cellAround } from './routes';
import { Selectors } from './selectors';
import { elementAt, endOf, isHtml, type Node, type Way } from './way';

const ADDRESS_KEY = /^(?:url|href|uri|loc|\$ref)$/i;
const EMPTY_KEY = /^(?:#text|_+|value|data|results|attributes|node)$/;
const TAG_NAMES: [RegExp, string][] = [
  [/^(?:h[1-6]|title)$/, 'title'],
  [/^time$/, 'date'],
  [/^img$/, 'image'],
  [/^dt$/, 'term'],
  [/^dd$/, 'description'],
  [/^th$/, 'label'],
  [/^td$/, 'value'],
];

function camelCase(words: readonly string[]): string {
  const parts = words.flatMap((word) => word.split(/[^\p{L}\p{N}]+/u)).filter(Boolean);
  const cased = (part: string, i: number): string =>
    i > 0 ? part[0].toUpperCase() + part.slice(1) : part;
  return parts.map(cased).join('');
}

function nameOfElement(element: ɵElement, { place }: Node, card?: ɵElement): string | undefined {
  const byClass = meaningfulClassesOf(element).at(0)?.split('__').at(-1);
  return (
    new Selectors(place).labelOf(element, card)?.replace(/\s*[:¶]$/, '') ??
    element.attribute('itemprop') ??
    (byClass && camelCase([byClass])) ??
    TAG_NAMES.find(([tags]) => tags.test(element.name))?.[1]
  );
}

function namesOnPage(way: Way, item: Node): string[] {
  const end = endOf(way);
  const nodes = way.filter(({ stop, place }) => stop === end.stop && elementAt(place));
  const element = elementAt(endOf(nodes).place);
  if (!element) return [];
  const card = item.stop === end.stop ? elementAt(item.place) : undefined;
  const holder =
    cellAround(item, element)?.[0] ??
    lineOf(element, card?.parent)
      .slice(0, 3)
      .map((each) => nameOfElement(each, end, card))
      .find(Boolean);
  const attribute = elementAt(end.place) || end.place.key === '#text' ? '' : String(end.place.key);
  if (!attribute || attribute === 'src') return [holder ?? 'text'];
  const own = ADDRESS_KEY.test(attribute) ? 'link' : camelCase([attribute]);
  return [own, camelCase([holder ?? element.name, own])];
}

function namesInData(way: Way, item: Node): string[] {
  const keysOf = (nodes: Way): string[] =>
    nodes.flatMap(({ place: { key } }) =>
      typeof key === 'string' && key !== '' && !EMPTY_KEY.test(key) ? key : [],
    );
  const [own, all] = [keysOf(way.slice(item.at + 1)), keysOf(way)];
  const { key } = endOf(way).place;
  if (typeof key === 'number' && own.length === 0 && way.length - 1 > item.at)
    return [`column_${key + 1}`];
  const last =
    (key === 'value' || key === '') && own.length === 0 ? 'value' : (all.at(-1) ?? 'value');
  const holderIn = (keys: string[]): string | undefined =>
    keys
      .slice(0, -1)
      .filter((each) => !ADDRESS_KEY.test(each) && !/.(?:Url|_url)$/.test(each))
      .at(-1);
  const holder = holderIn(own)?.replace(/(?<=[a-z])(?:Id|_id)$/, '');
  if (ADDRESS_KEY.test(last)) return [camelCase([holder ?? '', 'link'])];
  // The name of a firmness is the firmness.
  const short = holder !== undefined && last === 'name' ? holder : last;
  return [short, camelCase([holder ?? holderIn(all) ?? '', last])];
}

/** A name for the column of a picked value that says what it holds, and is not among `taken`. */
export function nameFor(way: Way, item: Node, taken: readonly string[]): string {
  const names = (isHtml(endOf(way)) ? namesOnPage : namesInData)(way, item).filter(Boolean);
  const first = names.at(0) ?? 'value';
  const numbered = Array.from({ length: taken.length + 1 }, (_, i) => `${first}${i + 2}`);
  return [first, ...names, ...numbered].find((name) => !taken.includes(name)) ?? first;
}
