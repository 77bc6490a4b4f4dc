import {
  ɵmaskQuoted,
  query,
  ɵisList,
  ɵisObject,
  ɵquoteKey,
  ɵvocabulary,
  type PathOptions,
} from 'wizard-query/core';
import { preview } from '../tree/preview';

const SAMPLED_VALUES = 500;
const SAMPLED_DEEP_VALUES = 5000;
const MOST_KEYS = 2000;
const PLAIN_STEP = /^(?![\d/*\s])(?!\$$)[^.[\],~]*[^.[\],~\s]$/;
const PLAIN_MEMBER = /^[\p{L}_$#@][\p{L}\p{N}_$]*$/u;
const STEPS = '(?:\\??\\.[\\p{L}\\p{N}_$#@]+|\\[[^[\\]]*\\])*';

export interface Suggestion {
  readonly label: string;
  readonly kind: 'key' | 'step' | 'function';
  readonly detail?: string;
  /** What to insert, if not the label. One that starts with a bracket replaces the dot before it. */
  readonly insert?: string;
}

export interface Suggestions {
  /** Where the word that is being completed starts. */
  readonly from: number;
  readonly options: readonly Suggestion[];
}

/** What completion knows: some of what each path ran on, and the rows. */
export interface Samples {
  readonly at: (address: string) => readonly unknown[];
  readonly rows: () => readonly unknown[];
  readonly options: PathOptions;
}

/** What could come next, given a path up to the cursor and the documents that it runs on. */
export function complete(
  before: string,
  samples: readonly unknown[],
  options: PathOptions,
): Suggestions | undefined {
  const masked = ɵmaskQuoted(before);
  const bracket = openBracketIn(masked);
  const valuesAt = (path: string): unknown[] =>
    samples.flatMap((sample) => select(sample, path, options));
  const at = (word: string, found: Suggestion[]): Suggestions => ({
    from: before.length - word.length,
    options: found,
  });

  if (bracket < 0) {
    if (before.startsWith('/')) return completePointer(before, valuesAt);
    const [, path, dots, word] = /^(.*?)(\.{0,2})([^.[\]]*)$/s.exec(masked) ?? [];
    if (path !== '' && dots === '') return undefined;
    const isPlain =
      path.startsWith('$') && !/^\$\w/.test(path) ? /^[\p{L}_][\p{L}\p{N}_]*$/u : PLAIN_STEP;
    return at(word, keysOf(valuesAt(before.slice(0, path.length)), isPlain, dots === '..'));
  }
  const inside = masked.slice(bracket + 1);
  if (/[^'"][^]*['"]|"/.test(inside)) return undefined;
  const base = before.slice(0, bracket).replace(/\.$/, '');
  const items = valuesAt(base);
  const below = (values: unknown[], path: string): unknown[] =>
    values.flatMap((value) => select(value, path.replaceAll('?.', '.'), options));

  if (inside.startsWith("'")) {
    return at(
      inside.slice(1),
      keysOf(items, /^/).map((key) => ({ ...key, insert: `${ɵquoteKey(key.label).slice(1)}]` })),
    );
  }
  const direction = /~(\w*)$/.exec(inside);
  if (direction)
    return at(
      direction[1],
      ['ASC', 'DESC'].map((label) => ({ label, kind: 'step' })),
    );

  const member = new RegExp(
    String.raw`(@|\$parent|\$)(${STEPS})\??\.([\p{L}\p{N}_$#]*)$`,
    'u',
  ).exec(masked);
  if (member) {
    const [, start, steps, word] = member;
    const holders =
      start === '@'
        ? items
        : valuesAt(start === '$' ? '' : base.replace(/\.?[^.[\]]*(?:\[[^[\]]*\])*$/, ''));
    const values = below(holders, before.slice(member.index + start.length).slice(0, steps.length));
    return at(word, [
      ...keysOf(values, PLAIN_MEMBER),
      ...(steps !== '' || !values.every(ɵisObject) ? methods() : []),
    ]);
  }
  const operand = /^\s*[a-z-]+:\s*(?:[^,]*,\s*)*?(?:([^,~@]*)\.)?([^.,~@\s]*)$/.exec(inside);
  if (operand) return at(operand[2], keysOf(below(items, operand.at(1) ?? ''), PLAIN_STEP));

  const [word] = /@?[\w-]*$/.exec(inside) ?? [''];
  if (inside.slice(0, inside.length - word.length).endsWith('.')) return at(word, methods());
  const keys = keysOf(items, PLAIN_MEMBER).map((key) => ({
    ...key,
    label: `@${key.insert ?? `.${key.label}`}`,
    insert: undefined,
  }));
  return at(word, [...keys, ...(inside.trim() === word ? commands() : []), ...functions(options)]);
}

function openBracketIn(masked: string): number {
  const open: number[] = [];
  for (const { 0: bracket, index } of masked.matchAll(/[[\]]/g)) {
    if (bracket === '[') open.push(index);
    else open.pop();
  }
  return open.at(0) ?? -1;
}

function completePointer(before: string, valuesAt: (path: string) => unknown[]): Suggestions {
  const from = before.lastIndexOf('/') + 1;
  const keys = keysOf(valuesAt(before.slice(0, from - 1)), /^/);
  return {
    from,
    options: keys.map((key) => ({
      ...key,
      insert: key.label.replaceAll('~', '~0').replaceAll('/', '~1'),
    })),
  };
}

/** Some of the values that a path selects; none while the path is not valid. */
function select(data: unknown, path: string, options: PathOptions): unknown[] {
  try {
    return itemsIn([query(data, path, options)]);
  } catch {
    return [];
  }
}

function itemsIn(values: readonly unknown[], items: unknown[] = []): unknown[] {
  for (const value of values) {
    if (items.length >= SAMPLED_VALUES) break;
    if (ɵisList(value)) itemsIn(value, items);
    else if (value !== undefined) items.push(value);
  }
  return items;
}

function keysOf(values: readonly unknown[], isPlain: RegExp, anyDepth = false): Suggestion[] {
  const examples = new Map<string, unknown>();
  const holders = values.filter(ɵisObject);
  for (let i = 0; i < holders.length && i < SAMPLED_DEEP_VALUES && examples.size < MOST_KEYS; i++) {
    for (const [key, child] of Object.entries(holders[i]).slice(0, MOST_KEYS)) {
      if (!examples.has(key)) examples.set(key, child);
      if (anyDepth && holders.length < SAMPLED_DEEP_VALUES)
        holders.push(...itemsIn([child]).filter(ɵisObject));
    }
  }
  return Array.from(examples, ([label, example]) => ({
    label,
    kind: 'key',
    detail: ɵisObject(example) ? '{…}' : preview(example).slice(0, 40),
    insert: isPlain.test(label) ? undefined : `[${ɵquoteKey(label)}]`,
  }));
}

function methods(): Suggestion[] {
  return [{ label: 'length', kind: 'function' }, ...ɵvocabulary().methods.map(callable)];
}

function functions({ functions: custom = {} }: PathOptions): Suggestion[] {
  return ɵvocabulary(custom).functions.map(callable);
}

function callable(label: string): Suggestion {
  return { label, kind: 'function', detail: '(…)', insert: `${label}(` };
}

function commands(): Suggestion[] {
  return ɵvocabulary().steps.map((label) => ({
    label,
    kind: 'step',
    detail: 'step',
    insert: /-by|limit|css|before|closest/.test(label) ? `${label}: ` : undefined,
  }));
}
