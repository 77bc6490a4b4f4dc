import type { Format } from '../document';
import { WizardQueryError } from '../error';
import { looksLikeTable } from './looks-like-table';

/** For each format, the ends of its content types and the extensions of its files. */
const SIGNS: [Format, RegExp, RegExp][] = [
  ['ndjson', /[/-](?:ndjson|jsonl|jsonlines|json-lines)$/, /\.(?:ndjson|jsonl)$/],
  ['json', /[/+](?:x-)?json$/, /\.(?:jsonc?|geojson|jsonld|webmanifest|har)$/],
  ['html', /\/xhtml\+xml$/, /\.x?html?$/],
  ['xml', /[/+]xml$|opml$/, /\.(?:xml|rss|atom|opml|rdf|svg|xsd|xslt?|gpx|kml|wsdl)$/],
  ['yaml', /[/+-]yaml$/, /\.ya?ml$/],
  ['csv', /[/-](?:csv|tab-separated-values)$/, /\.[ct]sv$/],
  ['text', /\/markdown$/, /\.(?:txt|md|log)$/],
];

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

export interface Evidence {
  format?: Format;
  contentType?: string;
  url?: string;
}

export function mediaType(contentType = ''): string {
  return contentType.split(';')[0].trim().toLowerCase();
}

export function formatOfType(type: string): Format | undefined {
  return SIGNS.find(([, types]) => types.test(type))?.[0];
}

export function formatOfUrl(url: string): Format | undefined {
  const path = url
    .split(/[?#]/)[0]
    .replace(/^\w+:\/\/[^/]*/, '')
    .toLowerCase()
    .replace(/\.gz$/, '');
  return SIGNS.find(([, , extensions]) => extensions.test(path))?.[0];
}

/** The format, and whether it is only a guess from the content. */
export function detectFormat(
  text: string,
  { format, contentType = '', url = '' }: Evidence,
): { format: Format; guessed: boolean } {
  const type = mediaType(contentType);
  const promised = format ?? formatOfType(type) ?? formatOfUrl(url);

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
