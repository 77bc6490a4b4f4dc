import { ɵisList } from 'wizard-query/core';
import { childAt, countChildren, isContainer, keyAt } from '../tree/children';
import { cut } from '../tree/preview';

const LONGEST_TEXT = 5000;

/** The lines of `JSON.stringify(value, null, 2)`, made only as far as they are read. */
function* jsonLines(value: unknown, indent = '', head = '', tail = ''): Generator<string> {
  const count = countChildren(value);
  if (!isContainer(value) || count === 0) {
    yield `${indent}${head}${JSON.stringify(typeof value === 'string' ? cut(value, LONGEST_TEXT) : (value ?? null))}${tail}`;
    return;
  }
  yield `${indent}${head}${ɵisList(value) ? '[' : '{'}`;
  for (let position = 0; position < count; position++) {
    const key = keyAt(value, position);
    yield* jsonLines(
      childAt(value, key),
      `${indent}  `,
      typeof key === 'string' ? `${JSON.stringify(key)}: ` : '',
      position < count - 1 ? ',' : '',
    );
  }
  yield `${indent}${ɵisList(value) ? ']' : '}'}${tail}`;
}

export function jsonStart(value: unknown, most: number): { lines: string[]; isCut: boolean } {
  const lines: string[] = [];
  for (const line of jsonLines(value)) if (lines.push(line) > most) break;
  return { lines: lines.slice(0, most), isCut: lines.length > most };
}
