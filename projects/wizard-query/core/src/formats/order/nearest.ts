import type { Element } from './elements';

/** The index of the last of some elements in document order that starts at or before a position. */
function lastUpTo(elements: readonly Element[], position: number): number {
  let [low, high] = [0, elements.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (elements[middle].position <= position) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** Of the elements that a selector matches, in document order, the one that is nearest to another. */
export const NEAREST = {
  before(matches: readonly Element[], { position }: Element): Element | undefined {
    let at = lastUpTo(matches, position - 1);
    while (at >= 0 && matches[at].end > position) at--;
    return matches[at];
  },
  closest(matches: readonly Element[], element: Element): Element | undefined {
    let around: Element | undefined = element;
    while (around && matches[lastUpTo(matches, around.position)] !== around) around = around.parent;
    return around;
  },
};
