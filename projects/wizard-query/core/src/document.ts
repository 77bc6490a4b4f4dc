import type { Markup } from './place';

/** The key under which an element with attributes or children keeps its text. */
export const TEXT_KEY = '#text';

export const FORMATS = [
  'json',
  'ndjson',
  'xml',
  'html',
  'yaml',
  'csv',
  'text',
  'zip',
  'xlsx',
] as const;

/**
 * A format that the library reads.
 *
 * @example
 * const format: Format = 'csv';
 */
export type Format = (typeof FORMATS)[number];

/**
 * A file read into a tree, as {@link parse} gives it. Pass it wherever data is expected.
 *
 * @example
 * const document: ParsedDocument = await parse('<books><book>Dune</book></books>');
 * query(document, 'books.book'); // 'Dune'
 */
export interface ParsedDocument {
  /** The tree. For XML and HTML it is the root element. */
  readonly data: unknown;
  readonly format: Format;
  /** The name of the root element of XML or HTML. */
  readonly rootName?: string;
  readonly url?: string;
  /** What had to be repaired or guessed. */
  readonly warnings: readonly string[];
}

/** A document of parts that have warnings of their own, as a workbook's sheets do. */
export interface Workbook extends ParsedDocument {
  /** Those that concern what some paths may read. */
  readonly warningsFor?: (paths: readonly string[]) => string[];
}

// A mark that JSON cannot forge, so data with the keys `data` and `format` stays data.
const PARSED = /* @__PURE__ */ Symbol.for('wizard-query.document');

export function markParsed(document: ParsedDocument, markup?: Markup): ParsedDocument {
  return Object.defineProperty(document, PARSED, { value: markup });
}

export function markupOf(document: ParsedDocument): Markup | undefined {
  return (document as { [PARSED]?: Markup })[PARSED];
}

/** `check` throws for a bad CSS selector. It is there once any markup was read. */
export const selectorSyntax: { check?: (selector: string) => unknown } = {};

export function isParsedDocument(value: unknown): value is ParsedDocument {
  return typeof value === 'object' && value !== null && PARSED in value;
}
