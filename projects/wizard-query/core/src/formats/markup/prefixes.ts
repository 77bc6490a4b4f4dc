/** Follows which namespace prefixes are declared, and collects the names that use another. */
export class Prefixes {
  readonly undeclared = new Set<string>();
  /** Each prefix in scope, with the depth of the element that first declared it. */
  private readonly inScope = new Map([
    ['xml', 0],
    ['xmlns', 0],
  ]);
  private readonly declared: [prefix: string, depth: number][] = [];

  /** Takes the prefixed names of one start tag, since a tag may declare what it uses. */
  enter(names: readonly string[], depth: number): void {
    for (const name of names) {
      const prefix = name.startsWith('xmlns:') ? name.slice('xmlns:'.length) : 'xml';
      if (this.inScope.has(prefix)) continue;
      this.inScope.set(prefix, depth);
      this.declared.push([prefix, depth]);
    }
    for (const name of names) {
      if (!this.inScope.has(name.slice(0, name.indexOf(':')))) this.undeclared.add(name);
    }
  }

  leave(depth: number): void {
    const { declared } = this;
    while (declared.length > 0 && declared[declared.length - 1][1] === depth) {
      this.inScope.delete(declared[declared.length - 1][0]);
      declared.pop();
    }
  }
}
