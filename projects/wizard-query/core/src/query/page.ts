import type { ParseOptions } from '../formats/parse';
import type { Source } from '../path/scope';
import type { Place } from '../place';
import type { Target } from './target';

/** A loaded document, or the part of it that a fragment points at. */
export interface Page extends Source {
  readonly place: Place;
  readonly target: Target;
  /** The final URL. */
  readonly url: string;
  readonly parseOptions: ParseOptions;
  /** The answer had no content, as with the status 204. */
  readonly isBlank: boolean;
  readonly linkHeader?: string;
}
