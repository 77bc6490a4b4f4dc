import type { Format } from '../../document';
import { WizardQueryError } from '../../error';
import { formatOfType, formatOfUrl, mediaType } from '../../formats/signs';
import type { Fetched } from '../../net/fetcher';
import type { Wanted } from '../../net/wanted';

const MEDIA_TYPES: Partial<Record<Format, string>> = {
  json: 'application/json',
  ndjson: 'application/x-ndjson, application/jsonl',
  xml: 'application/xml, text/xml, application/rss+xml, application/atom+xml',
  html: 'text/html, application/xhtml+xml',
  yaml: 'application/yaml, text/yaml',
  csv: 'text/csv, text/tab-separated-values',
  text: 'text/plain',
  zip: 'application/zip',
};

/** A request that asks for a format, and takes any other where the server has no choice. */
export function askingFor(wanted: Wanted, format: Format | undefined): Wanted {
  const type = format && MEDIA_TYPES[format];
  return {
    ...wanted,
    accept: type && `${type}, */*;q=0.1`,
    isOtherThanJson: (format ?? formatOfUrl(wanted.url) ?? 'json') !== 'json',
  };
}

/** Whether the server might have answered otherwise, had it been asked for this format. */
export function mayDiffer(answer: Fetched | WizardQueryError, format: Format | undefined): boolean {
  if (answer instanceof WizardQueryError) return answer.status === 406;
  const type = mediaType(answer.headers?.['content-type']);
  const served = type === 'text/html' ? 'html' : formatOfType(type);
  if (format && served === format) return false;
  if (/(?:^|,)\s*accept\s*(?:,|$)/i.test(answer.headers?.['vary'] ?? '')) return true;
  // A browser hides `Vary` across origins. Any bytes will do as text.
  return served !== undefined && format !== 'text' && !formatOfUrl(answer.url);
}
