import { isList } from '../../objects';
import type { Program } from '../program';
import type { Scanner } from '../scanner';
import { selectIndex, selectKey, selectorStep, type Selector } from '../selectors';

/** The index that a key spells, if it spells one. */
export function asIndex(key: string): number | undefined {
  return /^(?:0|[1-9]\d{0,14})$/.test(key) ? Number(key) : undefined;
}

/** The keys of an RFC 6901 pointer. */
export function parsePointer(scanner: Scanner): string[] {
  const { text } = scanner;
  if (text !== '' && !text.startsWith('/')) scanner.unexpected('"/"');
  const badEscape = text.search(/~(?![01])/);
  if (badEscape >= 0) scanner.fail('In a pointer, write "~0" for "~" and "~1" for "/".', badEscape);
  return text
    .split('/')
    .slice(1)
    .map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
}

export function compilePointer(scanner: Scanner): Program {
  const stages = parsePointer(scanner).map((key) => ({
    run: selectorStep(selectToken(key)),
    text: key,
    reads: [[key]],
  }));
  return { scanner, stages, plain: true, bareText: scanner.text };
}

function selectToken(key: string): Selector {
  const index = asIndex(key);
  const byKey = selectKey(key);
  const byIndex = index === undefined ? byKey : selectIndex(index);
  return (value, place, output, scope) => {
    (isList(value) ? byIndex : byKey)(value, place, output, scope);
  };
}
