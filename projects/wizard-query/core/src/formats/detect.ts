import type { Format } from '../document';
import { WizardQueryError } from '../error';
import { looksLikeTable } from './looks-like-table';
import { mediaType, promisedFormat, type Evidence } from './signs';

const SNIFFED_CHARACTERS = 8192;
// A table may have long rows, or many comments above it.
const SNIFFED_FOR_TABLES = 65_536;
export const PROLOG = /^(?:\s|<\?[^>]*>|<!--(?:(?!-->)[^])*-->)*/;
const HTML_PAGE = /^<(?:!doctype\s+html|html)[\s>]/i;
const HTML_TAG =
  /^<(?:head|body|title|meta|link|script|style|div|span|p|a|b|br|img|h[1-6]|ul|ol|table|form|center|pre|main|section|article|header|nav)[\s/>]/i;
const COMMENTS = /^(?:\s|\/\/.*|\/\*(?:[^*]|\*(?!\/))*\*\/)*/;
// `[2024-01-01] started` and `[12] started` are log lines, not lists.
const JSON_START =
  /^(?:\{(?![{%])|\[\s*(?:[[\]{"'/]|-?\d(?!\d*(?:[-:/]|\] *\w))|true|false|null|$))/;
const JSON_LINES = /^\s*[{[].*[}\]][ \t\r]*\n\s*[{[]/;
const JSON_SCALAR =
  /^(?:"(?:[^"\\\n]|\\.)*"|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null)\s*$/;
const YAML_LINE = /^(?:\s|#|-(?: |$)|[\w$"'./-]+:(?: |$))/;

/** The format, and whether it is only a guess from the content. */
function detectFormat(text: string, evidence: Evidence): { format: Format; guessed: boolean } {
  const { format } = evidence;
  const [type, promised] = [mediaType(evidence.contentType), promisedFormat(evidence)];

  const head = text.slice(0, SNIFFED_CHARACTERS).trimStart();
  const markup = head.replace(PROLOG, '');
  const isPage =
    HTML_PAGE.test(markup) ||
    (type === 'text/html' && !head.startsWith('<?xml') && HTML_TAG.test(markup));
  const acceptsPage =
    promised === undefined || promised === 'html' || format === 'xml' || format === 'text';
  if (isPage && !acceptsPage) {
    const title = /<title[^>]*>([^<]{1,80})/i.exec(head)?.[1].trim();
    throw new WizardQueryError(
      'parse',
      `Expected ${promised.toUpperCase()}, but an HTML page came back${title ? ` ("${title}")` : ''}. ` +
        "It may be a sign-in page or an app's fallback page: check the URL and access, or set format: 'html'.",
    );
  }
  return {
    format: promised ?? (isPage ? 'html' : guess(head, text)),
    guessed: !promised,
  };
}

function guess(head: string, text: string): Format {
  const isWhole = text.length <= SNIFFED_CHARACTERS;
  // A script that never leaves PHP has no element.
  if (head.startsWith('<?php') && !text.includes('?>')) return 'text';
  if (/^<(?:[?!]|[\p{L}_][^\s<>@]*[\s>])/u.test(head)) return 'xml';
  const lines = linesIn(text, SNIFFED_CHARACTERS);
  if (JSON_START.test(head.replace(COMMENTS, ''))) return JSON_LINES.test(text) ? 'ndjson' : 'json';
  if (isWhole && JSON_SCALAR.test(head)) return 'json';
  if (/^(?:---\s*\n|%YAML|#.*\n\s*---)/.test(head)) return 'yaml';
  if (
    lines.length > 1 &&
    lines.every((line) => YAML_LINE.test(line)) &&
    lines.some((line) => /^[^#]\S*:(?: |$)|^- \S+: /.test(line))
  )
    return 'yaml';
  const rows = linesIn(text, SNIFFED_FOR_TABLES);
  return rows.length > 1 && (/^sep=./i.test(head) || looksLikeTable(rows)) ? 'csv' : 'text';
}

/** The whole lines, but no blank ones, within so many characters. */
function linesIn(text: string, characters: number): string[] {
  const lines = text
    .slice(0, characters)
    .trimStart()
    .split(/\r\n?|\n/);
  return lines
    .slice(0, text.length > characters ? -1 : undefined)
    .filter((line) => line.trim() !== '');
}

/** As `detectFormat`, where the option `csv` makes a table of text. */
export function formatUnder(
  options: Evidence & { csv?: object },
  text: string,
): ReturnType<typeof detectFormat> {
  const found = detectFormat(text, options);
  const isText = found.format === 'text' || (found.guessed && found.format === 'yaml');
  return options.csv && !options.format && isText ? { format: 'csv', guessed: false } : found;
}
