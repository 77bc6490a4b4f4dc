import { ownValue, toList, type JsonObject } from '../objects';
import { EqualityIndex } from '../values/hash';
import { WordIndex } from '../values/word-index';

/** What `$name` can mean in one query: its `vars`, and the lists that it and its ancestors saved. */
export class Bindings {
  private readonly saved = new Map<string, unknown[]>();
  // Shared with the ancestors, so that a list is indexed once for all the documents below it.
  private readonly equalityIndexes: WeakMap<object, EqualityIndex>;
  private readonly wordIndexes: WeakMap<object, WordIndex>;

  constructor(
    readonly vars: Readonly<JsonObject> = {},
    private readonly parent?: Bindings,
  ) {
    this.equalityIndexes = parent?.equalityIndexes ?? new WeakMap();
    this.wordIndexes = parent?.wordIndexes ?? new WeakMap();
  }

  get(name: string): unknown {
    // A name that is no variable passed the check for unknown names, so it is a list yet to fill.
    return (
      this.savedList(name) ?? (Object.hasOwn(this.vars, name) ? ownValue(this.vars, name) : [])
    );
  }

  save(name: string, value: unknown): void {
    // Copied on the first write, so that sibling documents never see each other's values.
    const list = this.saved.get(name) ?? [...(this.savedList(name) ?? [])];
    this.saved.set(name, list);
    if (value !== undefined) list.push(value);
  }

  equalityIndex(list: unknown[]): EqualityIndex {
    return indexOf(list, this.equalityIndexes, EqualityIndex);
  }

  wordIndex(name: string): WordIndex {
    return indexOf(toList(this.get(name)), this.wordIndexes, WordIndex);
  }

  private savedList(name: string): unknown[] | undefined {
    return this.saved.get(name) ?? this.parent?.savedList(name);
  }
}

function indexOf<T>(
  list: unknown[],
  cache: WeakMap<object, T>,
  Index: new (list: unknown[]) => T,
): T {
  let index = cache.get(list);
  if (!index) cache.set(list, (index = new Index(list)));
  return index;
}
