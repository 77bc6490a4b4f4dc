import { WizardQueryError, ɵcompileReader, ɵisList, ɵtoSource } from 'wizard-query/core';
import { BOOLEAN, INTEGER, LIST, NUMBER, OBJECT, TEXT, mismatch, type Kind } from './scalars';

/**
 * Reads values of a known type. With a second argument, that is given instead of an error.
 *
 * @example
 * const config: TypedReader = read(await parse(yaml));
 */
export interface TypedReader {
  int<Default = never>(path: string, otherwise?: Default): number | Default;
  float<Default = never>(path: string, otherwise?: Default): number | Default;
  string<Default = never>(path: string, otherwise?: Default): string | Default;
  bool<Default = never>(path: string, otherwise?: Default): boolean | Default;
  object<Default = never>(path: string, otherwise?: Default): Record<string, unknown> | Default;
  array<Default = never>(path: string, otherwise?: Default): unknown[] | Default;
}

/**
 * Typed reads by path. A missing value is a `not-found` error, and one of another type a `schema` error.
 *
 * @example
 * read({ server: { port: '8080' } }).int('server.port'); // 8080
 */
export function read(data: unknown): TypedReader {
  // Only XML and HTML cannot tell one child from a list, or an empty object from empty text.
  const isMarkup = ɵtoSource(data).rootName !== undefined;
  const reader =
    (kind: Kind, coerce = true) =>
    (path: string, ...otherwise: unknown[]): never => {
      const selected = ɵcompileReader(path)(data);
      // A filter or a JSONPath gives a list, also of one match or none.
      const isMatches =
        kind !== LIST && ɵisList(selected) && selected.length <= 1 && /^\$[.[]|\[/.test(path);
      const found = isMatches ? selected[0] : selected;
      const value = found === undefined ? undefined : (coerce ? kind.coerced : kind.exact)(found);
      if (value !== undefined || otherwise.length > 0) return (value ?? otherwise[0]) as never;
      throw new WizardQueryError(
        found === undefined ? 'not-found' : 'schema',
        `At "${path}": ${mismatch(kind, found)}.`,
        { path },
      );
    };
  return {
    int: reader(INTEGER),
    float: reader(NUMBER),
    string: reader(TEXT),
    bool: reader(BOOLEAN),
    object: reader(OBJECT, isMarkup),
    array: reader(LIST, isMarkup),
  };
}
