import type { WizardQueryError } from '../../error';
import type { Fetched } from '../../net/fetcher';
import type { Source } from '../../path/scope';
import type { Selection } from '../../path/selection';
import type { Place } from '../../place';
import type { Loaded } from './read-answer';
import type { Page } from './page';
import type { DocumentInfo } from '../spec/query';

/** What came of asking for a URL. */
export interface StoredDocument {
  readonly answer: Fetched | WizardQueryError;
  readonly start: number;
  readonly duration: number;
  /** By the JSON of the parse options. */
  readonly parsed: Map<string, Promise<Loaded>>;
}

export type DocumentStore = Map<string, StoredDocument>;

/** How the explorer looks into a run. */
export interface Observer {
  /** Documents to keep from one run to the next. */
  readonly store?: DocumentStore;
  /** Filled as the run goes, so that it is of use after a failure too. */
  readonly documents?: DocumentInfo[];
  /** Hears what each path selected from which pages. `address` is that of the path's `Plan`. */
  readonly onSelect?: (address: string, pages: readonly Page[], selection: Selection) => void;
  /** Hears what each path of a route selected. `address` is that of its `Leg`. */
  readonly onLeg?: (address: string, from: Source, selection: Selection) => void;
  /** Hears the result together with its origins. */
  readonly onAnswer?: (answer: Place) => void;
}
