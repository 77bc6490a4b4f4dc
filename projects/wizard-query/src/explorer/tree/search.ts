import { ɵisList, type Location } from 'wizard-query/core';
import { childAt, isContainer, type Key } from './children';
import type { Branch } from './tree-model';

const NODES_PER_PAUSE = 1000;

interface Frame {
  readonly content: object;
  readonly keys: string[] | undefined;
  readonly branch: Branch | undefined;
  next: number;
  key: Key;
}

/** Finds the rows whose key or value contains a text, in any case. It yields often, to be run in slices. */
export function* search(
  root: unknown,
  rootBranch: Branch,
  text: string,
  onFound: (trail: () => Location) => void,
): Generator<void> {
  const pattern = new RegExp(text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), 'i');
  const stack: Frame[] = [];
  const trail = (): Location => stack.map(({ key }) => key);
  const enter = (value: unknown, branch: Branch | undefined): void => {
    const content = branch ? branch.contentFor(value) : rootBranch.arrange(value);
    if (isContainer(content))
      stack.push({
        content,
        branch,
        keys: ɵisList(content) ? undefined : Object.keys(content),
        next: 0,
        key: 0,
      });
  };
  if (!isContainer(root) && pattern.test(String(root))) onFound(trail);
  enter(root, rootBranch);
  for (let visited = 1; stack.length > 0; visited++) {
    if (visited % NODES_PER_PAUSE === 0) yield;
    const frame = stack[stack.length - 1];
    if (frame.next >= (frame.keys ?? (frame.content as unknown[])).length) {
      stack.pop();
      continue;
    }
    const key = (frame.key = frame.keys ? frame.keys[frame.next++] : frame.next++);
    const value = childAt(frame.content, key);
    if (
      (typeof key === 'string' && pattern.test(key)) ||
      (!isContainer(value) && pattern.test(String(value)))
    )
      onFound(trail);
    enter(value, frame.branch?.branches.get(key));
  }
}
