import { ownValue, toList, type JsonObject } from '../objects';
import { EqualityIndex } from '../values/hash';
import { WordIndex } from '../values/word-index';

/** What `$name` can mean in one query: its `vars`, and the lists that it and its ancestors saved. */
export class Bindings {
  private saved: Map<string, unknown[]> | undefined;
  // Shared with the ancestors, so that a list is indexed once for all the documents below it.
  private readonly derived: WeakMap<object, Map<unknown, unknown>>;

  constructor(
    readonly vars: Readonly<JsonObject> = {},
    private readonly parent?: Bindings,
  ) {
    this.derived = parent?.derived ?? new WeakMap();
  }

  get(name: string): unknown {
    // A name that is no variable passed the check for unknown names, so it is a list yet to fill.
    return (
      this.savedList(name) ?? (Object.hasOwn(this.vars, name) ? ownValue(this.vars, name) : [])
    );
  }

  save(name: string, value: unknown): void {
    // Copied on the first write, so that sibling documents never see each other's values.
    const list = this.saved?.get(name) ?? [...(this.savedList(name) ?? [])];
    (this.saved ??= new Map()).set(name, list);
    if (value !== undefined) list.push(value);
  }

  equalityIndex(list: unknown[]): EqualityIndex {
    return this.derive(list, EqualityIndex, () => new EqualityIndex(list));
  }

  wordIndex(name: string): WordIndex {
    const list = toList(this.get(name));
    return this.derive(list, WordIndex, () => new WordIndex(list));
  }

  /** Works something out once for a value, for as long as that value lives. */
  derive<T>(from: unknown, kind: unknown, work: () => T): T {
    if (typeof from !== 'object' || from === null) return work();
    let known = this.derived.get(from);
    if (!known) this.derived.set(from, (known = new Map<unknown, unknown>()));
    if (!known.has(kind)) known.set(kind, work());
    return known.get(kind) as T;
  }

  private savedList(name: string): unknown[] | undefined {
    return this.saved?.get(name) ?? this.parent?.savedList(name);
  }
}
