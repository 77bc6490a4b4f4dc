import { OBJECT, TEXT, checkFields, type Rules } from '../check-fields';
import { markParsed, selectorSyntax, type ParsedDocument } from '../document';
import { WizardQueryError, isOverflow, messageOf, withUrl } from '../error';
import { resolveLimits } from '../limits';
import { READING_RULES, type ParseOptions } from './parse-options';
import { readPlainJson } from './plain-json';

const PARSE_RULES: Rules = { ...READING_RULES, contentType: TEXT, url: TEXT, limits: OBJECT };

/** Lets paths check their CSS selectors before any markup is read. */
export async function loadSelectorSyntax(): Promise<void> {
  selectorSyntax.check = (await import('./order/css')).checkSelector;
}

/**
 * Reads JSON, NDJSON, XML, HTML, YAML, CSV, text, zip or xlsx into a tree that paths can query.
 *
 * @example
 * const { data } = await parse('<shelf><book>Dune</book></shelf>'); // { book: 'Dune' }
 */
export async function parse(
  input: string | Uint8Array,
  options: ParseOptions = {},
): Promise<ParsedDocument> {
  const checked = checkFields(options, PARSE_RULES, 'options');
  const { url } = checked;
  try {
    const limits = resolveLimits(checked.limits);
    const { data, format, rootName, markup, warnings, warningsFor } =
      readPlainJson(input, checked, limits) ??
      (await (await import('./read-any')).readAny(input, checked, limits));
    const document = { data, format, rootName, url, warnings: [...warnings] };
    if (warningsFor) Object.defineProperty(document, 'warningsFor', { value: warningsFor });
    return markParsed(document, markup);
  } catch (cause) {
    const error = asLibraryError(cause);
    throw url ? withUrl(error, url) : error;
  }
}

export function asLibraryError(cause: unknown): WizardQueryError {
  if (cause instanceof WizardQueryError) return cause;
  if (isOverflow(cause))
    return new WizardQueryError(
      'limit',
      'The document is too deep or too large for this JavaScript engine.',
      { cause },
    );
  return new WizardQueryError(
    'parse',
    `The reader failed or could not be loaded: ${messageOf(cause)}`,
    { cause },
  );
}
