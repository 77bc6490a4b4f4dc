/**
 * Numbers the nodes that can be reached from `start`, so that two have the same number when each
 * leads to the other. Without recursion, since a way through many schemas is longer than the stack.
 */
export function circlesFrom<Node>(start: Node, nextOf: (node: Node) => Node[]): Map<Node, number> {
  const circles = new Map<Node, number>();
  const entered = new Map<Node, number>();
  const undecided: Node[] = [];
  /** Where in `undecided` each circle that is still growing starts. */
  const starts: number[] = [];
  const way: { node: Node; next: Node[] }[] = [];
  const enter = (node: Node): void => {
    entered.set(node, undecided.length);
    starts.push(undecided.length);
    undecided.push(node);
    way.push({ node, next: nextOf(node) });
  };
  enter(start);
  for (let step; (step = way.at(-1));) {
    const next = step.next.pop();
    if (next === undefined) {
      way.pop();
      if (starts.at(-1) !== entered.get(step.node)) continue;
      const number = circles.size;
      for (const node of undecided.splice(starts.pop() ?? 0)) circles.set(node, number);
    } else if (!entered.has(next)) {
      enter(next);
    } else if (!circles.has(next)) {
      while ((starts.at(-1) ?? 0) > (entered.get(next) ?? 0)) starts.pop();
    }
  }
  return circles;
}
