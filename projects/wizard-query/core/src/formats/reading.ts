import type { Format, Workbook } from '../document';
import { WizardQueryError } from '../error';
import type { Limits } from '../limits';
import type { Markup } from '../place';
import type { ParseOptions } from './parse-options';

/** What every format's reader is given besides the text. */
export interface Reading {
  readonly strict: boolean;
  readonly deepXml: boolean;
  readonly markupIn: readonly string[];
  /** It is served or named as XHTML, which a browser reads by XML's rules. */
  readonly isXhtml?: boolean;
  readonly isTsv?: boolean;
  /** The user named the format, so no other is tried. */
  readonly isFormatGiven?: boolean;
  readonly csv?: {
    readonly delimiter?: string;
    readonly header?: false | readonly string[];
    readonly skip?: number;
  };
  readonly keepsYamlNumbers?: boolean;
  readonly arrays: readonly string[];
  readonly limits: Required<Limits>;
  readonly warnings: Set<string>;
  /** Takes the repairs of XML in place of `warnings`, where those of several pieces are to be added up. */
  readonly repairs?: Repair[];
}

/** One kind of fault that was mended, where it was first met. */
export interface Repair {
  readonly problem: string;
  readonly sample: string;
  readonly remedy: string;
  readonly line: number;
  readonly count: number;
}

export function describeRepair({ problem, sample, remedy, line, count }: Repair): string {
  const more = count > 1 ? `, here and in ${count - 1} more place(s)` : '';
  return `XML line ${line}: ${problem}${sample}. ${remedy}${more}.`;
}

export function readingOf(options: ParseOptions, limits: Required<Limits>): Reading {
  const { url, strict = false, deepXml = false, arrays = [], markupIn = [] } = options;
  return {
    strict,
    deepXml,
    arrays,
    markupIn,
    isXhtml: /xhtml\+xml/i.test(options.contentType ?? '') || /\.xhtml(?:[?#]|$)/i.test(url ?? ''),
    csv: options.csv,
    keepsYamlNumbers: options.yaml?.numbers === 'text',
    isTsv:
      /tab-separated/i.test(options.contentType ?? '') ||
      /\.tsv(?:\.gz)?(?:[?#]|$)/i.test(url ?? ''),
    isFormatGiven: options.format !== undefined,
    limits,
    warnings: new Set(),
  };
}

export interface Tree {
  readonly data: unknown;
  readonly rootName?: string;
  readonly markup?: Markup;
  /** Set when it turned out to be another than was promised. */
  readonly format?: Format;
  readonly warningsFor?: Workbook['warningsFor'];
}

export function positionOf(text: string, offset: number): { line: number; column: number } {
  let line = 1;
  let lineStart = 0;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) {
    line++;
    lineStart = at + 1;
  }
  return { line, column: offset - lineStart + 1 };
}

export function parseError(
  format: string,
  problem: string,
  text: string,
  offset: number,
  cause?: unknown,
): WizardQueryError {
  const { line, column } = positionOf(text, offset);
  return new WizardQueryError(
    'parse',
    `Broken ${format} at line ${line}, column ${column}: ${problem}`,
    { line, column, cause },
  );
}

/** Line ends as `\n`, however the file was saved. */
export function normalizeLineEnds(text: string): string {
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}
