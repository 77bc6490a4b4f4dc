const ENDED_BY_SIBLING = /^(?:p|li|d[dt]|option)$/;

/** Follows the tags of some HTML, closely enough to say whether any element is open. */
export class OpenElements {
  private readonly names: string[] = [];
  // Spares each stray end tag a search of the whole stack.
  private readonly counts = new Map<string, number>();

  get isEmpty(): boolean {
    return this.names.length === 0;
  }

  follow(name: string, isEnd: boolean): void {
    if (isEnd) this.close(name);
    else if (this.names.at(-1) !== name || !ENDED_BY_SIBLING.test(name)) {
      this.names.push(name);
      this.count(name, 1);
    }
  }

  private close(name: string): void {
    if (!this.counts.get(name)) return;
    for (const closed of this.names.splice(this.names.lastIndexOf(name))) this.count(closed, -1);
  }

  private count(name: string, change: number): void {
    this.counts.set(name, (this.counts.get(name) ?? 0) + change);
  }
}
