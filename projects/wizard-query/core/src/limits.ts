import { WizardQueryError } from './error';

/**
 * Bounds on what a file or a chain may cost. Past one comes a `limit` error.
 *
 * @example
 * run(query, { limits: { bytes: 5_000_000, documents: 200 } });
 */
export interface Limits {
  /** The size of one document, after gunzip. Default: 256 MB. */
  bytes?: number;
  /** Levels of nesting in one document. Default: 1,000. */
  depth?: number;
  /** Characters added to one document by DTD entities or YAML aliases. Default: 10 million. */
  growth?: number;
  /** Documents in one run. Default: 100,000. */
  documents?: number;
  /** Bytes of recent documents that a run keeps. Default: 32 MB for rows, and no bound for `path`. */
  cache?: number;
}

const DEFAULT_LIMITS: Required<Limits> = {
  bytes: 268_435_456,
  depth: 1000,
  growth: 10_000_000,
  documents: 100_000,
  cache: Infinity,
};

type Refusing = Exclude<keyof Limits, 'cache'>;

const EXCESS: Record<Refusing, string> = {
  bytes: 'The document has more than # bytes',
  depth: 'The document nests deeper than # levels',
  growth:
    'Entities, aliases, references or nested text grow the document by more than # characters',
  documents: 'The query reaches more than # documents',
};

export function resolveLimits(given: Limits = {}): Required<Limits> {
  const limits = { ...DEFAULT_LIMITS };
  for (const [name, value] of Object.entries(given) as [keyof Limits, unknown][]) {
    if (value === undefined) continue;
    if (!Object.hasOwn(limits, name) || typeof value !== 'number' || !(value >= 0)) {
      const names = Object.keys(limits).join(', ');
      throw new WizardQueryError(
        'invalid-query',
        `Bad limits.${name}. The limits are ${names}, each a number from 0 up.`,
      );
    }
    limits[name] = value;
  }
  return limits;
}

export function limitError(name: Refusing, limit: number): WizardQueryError {
  const excess = EXCESS[name].replace('#', limit.toLocaleString('en'));
  return new WizardQueryError('limit', `${excess}. Raise limits.${name} if that is intended.`);
}
