/** A bundler hands over a CommonJS module as `default` only; Node and Jest also spread its names. */
export function exportsOf<T>(module: T): T {
  return (module as { default?: T }).default ?? module;
}
