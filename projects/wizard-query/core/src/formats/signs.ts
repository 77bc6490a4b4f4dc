import type { Format } from '../document';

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

/** The content type of a file inside an archive, where `.txt` says nothing. */
export const IN_ARCHIVE = 'application/x-member';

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

/** What the option, the content type or the URL says, in that order. */
export function promisedFormat({ format, contentType, url = '' }: Evidence): Format | undefined {
  const name = contentType === IN_ARCHIVE ? url.replace(/\.txt(?=\?|$)/i, '') : url;
  return format ?? formatOfType(mediaType(contentType)) ?? formatOfUrl(name);
}
