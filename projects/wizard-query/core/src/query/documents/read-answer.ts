import { markParsed, type ParsedDocument } from '../../document';
import { parse } from '../../formats/parse';
import type { ParseOptions } from '../../formats/parse-options';
import type { Fetched } from '../../net/fetcher';

/** A document, and what its answer said besides. It does not keep the bytes. */
export interface Loaded extends Partial<
  Pick<Fetched, 'headers' | 'isPrivate' | 'isPosted' | 'warning' | 'edition' | 'isMember'>
> {
  readonly document: ParsedDocument;
  /** The final URL, with all that may not be shown. */
  readonly base: string;
  readonly isBlank: boolean;
  /** Set for a big file, whose `document` is then empty. */
  readonly pieces?: Pieces;
}

/** The parts of a big file, each a document with some of its items. They can be read once. */
export interface Pieces {
  next(): Promise<ParsedDocument | undefined>;
  close(): void;
  /** The warnings whose words depend on all that was read. */
  lastWarnings(): string[];
  /** The items of its list that were read. */
  readonly count: number;
  readonly isArriving: boolean;
  /** The error for what shows that the file has to be read whole. */
  contradiction(problem: string): unknown;
}

const isBlank = ({ status }: Fetched): boolean => status === 204 || status === 205;

export async function parseAnswer(answer: Fetched, options: ParseOptions): Promise<ParsedDocument> {
  return isBlank(answer)
    ? markParsed({ data: null, format: 'json', url: options.url, warnings: [] })
    : parse(answer.body, { ...options, contentType: answer.headers?.['content-type'] });
}

export function toLoaded(answer: Fetched, document: ParsedDocument): Loaded {
  const { url: base, headers, isPrivate, isPosted, warning, edition, isMember } = answer;
  return {
    document,
    base,
    isBlank: isBlank(answer),
    headers,
    isPrivate,
    isPosted,
    warning,
    edition,
    isMember,
  };
}
