import { WizardQueryError, type ErrorCode } from '../../error';
import type { Tree } from '../reading';

/** What a query reads of a big file. */
export interface Cutting {
  /** The keys that lead to its items. */
  readonly keys: readonly string[];
  /** The keys that are read of a CSV record; `undefined` for all. */
  readonly columns?: ReadonlySet<string>;
}

/** A fault of the file, at an offset in the text in hand. Its own line and column do not count. */
export interface Fault {
  readonly error: WizardQueryError;
  readonly offset: number;
}

export interface Cut {
  /** How much of the text is done with. */
  readonly length: number;
  /** A document with the items in that part, and their number. */
  readonly tree?: Tree;
  readonly count?: number;
  /** It stands after those items. */
  readonly fault?: Fault;
}

/** Takes the whole items off the start of a format's text. */
export interface Cutter {
  /** Every line end is to be `\n` by then. */
  readonly normalizes?: boolean;
  /** The text starts on `line`, where the last cut ended. */
  cut(text: string, isLast: boolean, line: number): Cut | Promise<Cut>;
  /** The warnings that count something in the whole file. */
  lastWarnings?(): string[];
}

/** What reading the file whole would have dealt with. */
export class Contradiction extends WizardQueryError {
  constructor(message: string, code: ErrorCode = 'parse', cause?: unknown) {
    super(code, message, { cause });
  }
}

export const READ_WHOLE =
  'run() reads such a file again as a whole, and trace: true does so from the start.';

/** The fault that an error is, which a reader met in a text with so many characters before it on its first line. */
export function faultOf(error: unknown, text: string, before = 0): Fault {
  if (!(error instanceof WizardQueryError) || error.line === undefined) throw error;
  let start = 0;
  for (let line = 1; line < error.line; line++) start = text.indexOf('\n', start) + 1;
  const offset = start + (error.column ?? 1) - 1 - (error.line === 1 ? before : 0);
  return { error, offset: Math.max(0, offset) };
}

/** Texts as one. V8 reads what `+` makes through a detour, character by character. */
export function flat(...texts: string[]): string {
  return texts.join('');
}
