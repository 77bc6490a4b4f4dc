import { WizardQueryError, messageOf } from '../../error';
import { toPath } from '../../path/location';

/**
 * A validator that follows the Standard Schema interface, as Zod, Valibot and `shape` do.
 *
 * @example
 * const schema: StandardSchema<string[]> = z.array(z.string());
 */
export interface StandardSchema<T = unknown> {
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (value: unknown) => SchemaResult<T> | Promise<SchemaResult<T>>;
  };
}

/**
 * What a {@link StandardSchema} answers: the typed value, or what is wrong with it.
 *
 * @example
 * const refusal: SchemaResult<number> = { issues: [{ message: 'Expected a number' }] };
 */
export type SchemaResult<T> =
  | { readonly value: T; readonly issues?: undefined }
  | {
      readonly issues: readonly {
        readonly message: string;
        readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
      }[];
    };

const ISSUES_SHOWN = 5;

export function schemaError(
  issues: NonNullable<SchemaResult<unknown>['issues']>,
  url?: string,
): WizardQueryError {
  const paths = issues
    .slice(0, ISSUES_SHOWN)
    .map(({ path = [] }) =>
      toPath(
        path
          .map((part) => (typeof part === 'object' ? part.key : part))
          .map((key) => (typeof key === 'number' ? key : String(key))),
      ),
    );
  const listed = paths.map((path, i) => `${path || 'the value'}: ${issues[i].message}`).join('; ');
  const more =
    issues.length > ISSUES_SHOWN
      ? ` (and ${issues.length - ISSUES_SHOWN} more, in the error's cause)`
      : '';
  return new WizardQueryError('schema', `The data does not fit the schema. ${listed}${more}`, {
    url,
    path: paths[0],
    cause: issues,
  });
}

export async function validate(
  schema: StandardSchema,
  value: unknown,
  url?: string,
): Promise<unknown> {
  let result: SchemaResult<unknown>;
  try {
    result = await schema['~standard'].validate(value);
  } catch (cause) {
    throw new WizardQueryError('schema', `The schema threw: ${messageOf(cause)}`, { url, cause });
  }
  if (result.issues) throw schemaError(result.issues, url);
  return result.value;
}
