import { identityKey } from '../../values/hash';

type Level = Map<unknown, unknown>;

/** A map by several values, always as many, which are the same as they are for `[distinct]`. */
export class KeyedMap<T> {
  private readonly top: Level = new Map();

  get(keys: readonly unknown[]): T | undefined {
    let found: unknown = this.top.get(identityKey(keys[0]));
    for (let i = 1; found && i < keys.length; i++)
      found = (found as Level).get(identityKey(keys[i]));
    return found as T | undefined;
  }

  set(keys: readonly unknown[], value: T): void {
    let level = this.top;
    for (let i = 0; i < keys.length - 1; i++) {
      const key = identityKey(keys[i]);
      if (!level.has(key)) level.set(key, new Map());
      level = level.get(key) as Level;
    }
    level.set(identityKey(keys.at(-1)), value);
  }
}
