import { toPath, ɵquoteKey, ɵsplitAtKeys, type Location } from 'wizard-query/core';
import { selects } from './levels';

const PROJECTION = /^(.*)\[\{ (.*) \}\]$/s;
const NAME = /^[\p{L}_][\p{L}\p{N}_]*$/u;

/**
 * A path that gives one more field of the records it reads, as `book[{ title: @.title, year: @.year }]`.
 * Two paths side by side would give two lists, which drift apart where a record lacks a field.
 * It is `undefined` when the node is no field of those records.
 */
export function withField(
  text: string,
  location: Readonly<Location>,
  rootName?: string,
): string | undefined {
  const lastIndex = location
    .slice(0, -1)
    .map((key) => typeof key)
    .lastIndexOf('number');
  const split = lastIndex >= 0 ? lastIndex + 1 : location.length - 1;
  const field = location.slice(split).filter((key) => typeof key === 'string');
  if (split <= 0 || field.length === 0) return undefined;

  const found = readings(text).find(([records]) =>
    selects(records, location.slice(0, split), rootName),
  );
  if (!found) return undefined;
  const [records, members] = found;
  if (`${members},`.includes(`: ${access(field)},`)) return text;
  return `${records}[{ ${members}, ${member(field, members)} }]`;
}

/** The ways to read a path as records and the members taken from them, the longest records first. */
function readings(text: string): [records: string, members: string][] {
  const projection = PROJECTION.exec(text);
  if (projection) return [[projection[1], projection[2]]];
  try {
    const { head, tail, isWizard } = ɵsplitAtKeys(text, {});
    const keys = isWizard ? tail.map(({ key }) => key) : [];
    return keys.flatMap((_, cut): [string, string][] => {
      const [steps, field] = [toPath(keys.slice(0, cut)), keys.slice(cut)];
      const records = head + (head && /^[^[]/.test(steps) ? '.' : '') + steps;
      return field.every((key) => typeof key === 'string') ? [[records, member(field, '')]] : [];
    });
  } catch {
    return [];
  }
}

function access(keys: readonly string[]): string {
  return `@${keys.map((key) => (NAME.test(key) ? `.${key}` : `[${ɵquoteKey(key)}]`)).join('')}`;
}

/** A member named for its last key, or for all its keys where that name is taken or says nothing. */
function member(keys: readonly string[], others: string): string {
  const named = (name: string): string => `${NAME.test(name) ? name : ɵquoteKey(name)}: `;
  const short = named(keys.filter((key) => key !== '#text').at(-1) ?? '#text');
  return (` ${others}`.includes(` ${short}`) ? named(keys.join('.')) : short) + access(keys);
}
