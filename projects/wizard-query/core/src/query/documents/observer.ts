import type { Source } from '../../path/scope';
import type { Selection } from '../../path/selection';
import type { Place } from '../../place';
import type { DocumentInfo } from '../spec/query';
import type { CacheUse } from './cache/edition';
import type { Page } from './page';

/** How the explorer and the resources look into a run. */
export interface Observer {
  readonly cacheUse?: CacheUse;
  /** Hears of each document once its answer, or its failure, is there. */
  readonly onDocument?: (info: DocumentInfo) => void;
  /** Filled as the run goes, so that it is of use after a failure too. */
  readonly documents?: DocumentInfo[];
  /** Hears what each path selected from which pages. `address` is that of the path's `Plan`. */
  readonly onSelect?: (address: string, pages: readonly Page[], selection: Selection) => void;
  /** Hears what each path of a route selected. `address` is that of its `Leg`. */
  readonly onLeg?: (address: string, from: Source, selection: Selection) => void;
  /** Hears the result together with its origins. */
  readonly onAnswer?: (answer: Place) => void;
}
