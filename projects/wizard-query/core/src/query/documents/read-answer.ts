import { markParsed, type ParsedDocument } from '../../document';
import { parse, type ParseOptions } from '../../formats/parse';
import type { Fetched } from '../../net/fetcher';

/** A document, and what its answer said besides. It does not keep the bytes. */
export interface Loaded extends Pick<Fetched, 'isPrivate' | 'warning'> {
  readonly document: ParsedDocument;
  /** The final URL, with all that may not be shown. */
  readonly base: string;
  readonly isBlank: boolean;
  readonly isPosted?: boolean;
  readonly linkHeader?: string;
}

export async function readAnswer(fetched: Fetched, options: ParseOptions): Promise<Loaded> {
  const { status, body, url: base, headers, isPrivate, isPosted, warning } = fetched;
  const isBlank = status === 204 || status === 205;
  const document = isBlank
    ? markParsed({ data: null, format: 'json', url: options.url, warnings: [] })
    : await parse(body, { ...options, contentType: headers?.['content-type'] });
  return { document, base, isBlank, isPrivate, isPosted, warning, linkHeader: headers?.['link'] };
}
