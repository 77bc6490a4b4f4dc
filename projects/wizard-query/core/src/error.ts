/**
 * What kind of failure a {@link WizardQueryError} is.
 *
 * @example
 * const worthRetrying: ErrorCode[] = ['network', 'timeout'];
 */
export type ErrorCode =
  | 'syntax'
  | 'invalid-query'
  | 'not-found'
  | 'http'
  | 'network'
  | 'timeout'
  | 'parse'
  | 'blocked'
  | 'limit'
  | 'handler'
  | 'schema';

/**
 * Where a failure happened. Only what applies is set.
 *
 * @example
 * new WizardQueryError('http', 'The archive is closed.', { url, status: 503 });
 */
export type ErrorDetails = Partial<
  Pick<
    WizardQueryError,
    | 'url'
    | 'status'
    | 'body'
    | 'retryAfter'
    | 'path'
    | 'offset'
    | 'line'
    | 'column'
    | 'linkedFrom'
    | 'cause'
  >
>;

/**
 * Every failure of the library: a `code` to branch on, and a message that names the cause.
 *
 * @example
 * if (error instanceof WizardQueryError && error.status === 404) showMissing(error.url);
 */
export class WizardQueryError extends Error {
  override readonly name = 'WizardQueryError';
  readonly code: ErrorCode;
  /** The document that failed. */
  declare readonly url?: string;
  /** The HTTP status of the answer. */
  declare readonly status?: number;
  /** What the server sent with an error status, as text, up to 4 kB. */
  declare readonly body?: string;
  /** The milliseconds for which the server asked to be left alone. */
  declare readonly retryAfter?: number;
  /** The path that failed. */
  declare readonly path?: string;
  /** The position in `path`, from 0. */
  declare readonly offset?: number;
  /** The line in the document, from 1. */
  declare readonly line?: number;
  /** The column in the document, from 1. */
  declare readonly column?: number;
  /** The document that holds the link to `url`. */
  declare readonly linkedFrom?: string;
  /** The error underneath, such as the one that a handler threw. */
  declare readonly cause?: unknown;

  constructor(code: ErrorCode, message: string, details: ErrorDetails = {}) {
    super(message);
    this.code = code;
    const known = Object.entries(details).filter(([, value]) => value !== undefined);
    Object.assign(this, Object.fromEntries(known));
  }
}

export function messageOf(thrown: unknown): string {
  return String((thrown as Partial<Error> | null | undefined)?.message ?? thrown);
}

/** A copy with more context. Details that the error has already are closer to the cause and stay. */
export function withDetails(
  error: WizardQueryError,
  details: ErrorDetails,
  message = error.message,
): WizardQueryError {
  return new WizardQueryError(error.code, message, { ...details, ...(error as ErrorDetails) });
}

/** Whether the host ran out of stack or refused a size. By name, since it may be of another realm. */
export function isOverflow(thrown: unknown): boolean {
  const name = (thrown as Partial<Error> | null | undefined)?.name;
  return name === 'RangeError' || name === 'InternalError';
}

/** The same error, as that of the document at a URL. */
export function withUrl(error: WizardQueryError, url: string): WizardQueryError {
  return withDetails(error, { url }, `${url}: ${error.message}`);
}
