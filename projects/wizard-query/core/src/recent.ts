/** A map that keeps what was used last, up to a total size. */
export class Recent<T> {
  private readonly entries = new Map<string, { value: T; size: number }>();
  private total = 0;

  /** The last `fewest` entries stay, whatever their size. */
  constructor(
    private readonly budget: number,
    private readonly fewest = 0,
  ) {}

  get(key: string): T | undefined {
    const entry = this.entries.get(key);
    if (entry && this.entries.delete(key)) this.entries.set(key, entry);
    return entry?.value;
  }

  deleteWhere(test: (value: T) => boolean): void {
    for (const [key, { value, size }] of this.entries)
      if (test(value) && this.entries.delete(key)) this.total -= size;
  }

  set(key: string, value: T, size: number): void {
    this.total += size - (this.entries.get(key)?.size ?? 0);
    this.entries.set(key, { value, size });
    if (this.total <= this.budget) return;
    for (const [oldest, entry] of this.entries) {
      if (this.total <= this.budget || this.entries.size <= this.fewest) break;
      this.entries.delete(oldest);
      this.total -= entry.size;
    }
  }
}
