// A spec without async functions is checked without a promise, so that `parse` can be synchronous.

export type MaybeAsync<T> = T | Promise<T>;

export function isPending(value: unknown): value is Promise<unknown> {
  return typeof (value as Partial<Promise<unknown>> | null | undefined)?.then === 'function';
}

export function andThen<T, U>(
  value: MaybeAsync<T>,
  next: (value: T) => MaybeAsync<U>,
): MaybeAsync<U> {
  return isPending(value) ? value.then(next) : next(value);
}

export function allOf<T>(values: MaybeAsync<T>[]): MaybeAsync<T[]> {
  return values.some(isPending) ? Promise.all(values) : (values as T[]);
}

/** Calls a function, and hands what it gives, or throws or rejects with, to one of two others. */
export function attempt<T>(
  call: () => unknown,
  onValue: (value: unknown) => MaybeAsync<T>,
  onError: (error: unknown) => T,
): MaybeAsync<T> {
  let value: unknown;
  try {
    value = call();
  } catch (error) {
    return onError(error);
  }
  return isPending(value) ? value.then(onValue, onError) : onValue(value);
}
