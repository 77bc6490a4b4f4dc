import type { Format, Workbook } from '../document';
import { WizardQueryError } from '../error';
import type { Limits } from '../limits';
import type { Markup } from '../place';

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
