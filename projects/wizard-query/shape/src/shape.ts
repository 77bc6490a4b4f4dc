import {
  ɵcheckOptions,
  ɵguarded,
  ɵinvalidQuery,
  ɵschemaError,
  ɵtoSource,
  type SchemaResult,
  type StandardSchema,
} from 'wizard-query/core';
import { SHAPES, compileSpec, type Check } from './compile-spec';
import { andThen, isPending } from './maybe-async';
import type { Infer, Outline, Typed } from './spec';

/**
 * A compiled spec. It is a Standard Schema, so it also fits a query's `schema`.
 *
 * @example
 * const years: Shape<number[]> = shape([Number], { coerce: true });
 */
export interface Shape<T> extends StandardSchema<T> {
  /** The value or every issue; a promise of that only when an async function was called. */
  validate(data: unknown): SchemaResult<T> | Promise<SchemaResult<T>>;
  /** The value, or a `schema` error whose `cause` is the list of issues. */
  parse(data: unknown): T;
  /** Like `parse`, for a spec with async functions. */
  parseAsync(data: unknown): Promise<T>;
}

/**
 * Compiles a spec that is written like the data. With `coerce`, numeric text is a number and a
 * lone value a list, which turns XML and CSV into typed data.
 *
 * @example
 * const books = shape([{ title: String, year: Number }], { coerce: true });
 * books.parse({ title: 'Emma', year: '1815' }); // [{ title: 'Emma', year: 1815 }]
 */
export function shape<const S extends Outline, const Hints = unknown>(
  // The hints only type parameters. With `object`, a spec need not fit them.
  spec: S & (Typed<Hints> | object),
  options: { coerce?: boolean } = {},
): Shape<Infer<S>> {
  ɵcheckOptions(options, 'shape()');
  const { coerce = false } = options;
  return shapeOf(ɵguarded('', () => compileSpec(spec, coerce, [])));
}

function shapeOf<T>(check: Check): Shape<T> {
  const validate: Shape<T>['validate'] = (data) =>
    andThen(check(ɵtoSource(data).value), ({ value, issues }) =>
      issues ? { issues } : { value: value as T },
    );
  const compiled: Shape<T> = {
    '~standard': { version: 1, vendor: 'wizard-query', validate },
    validate,
    parse(data) {
      const result = validate(data);
      if (isPending(result))
        throw ɵinvalidQuery('This spec has an async $filter or $transform. Use parseAsync().');
      return valueOf(result);
    },
    parseAsync: async (data) => valueOf(await validate(data)),
  };
  SHAPES.set(compiled, check);
  return compiled;
}

function valueOf<T>(result: SchemaResult<T>): T {
  if (result.issues) throw ɵschemaError(result.issues);
  return result.value;
}
