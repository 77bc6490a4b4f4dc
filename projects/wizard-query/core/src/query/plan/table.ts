import type { Program } from '../../path/program';
import type { WizardStep } from '../../path/wizard/syntax';
import type { Spec } from '../spec/rows-query';
import type { Planning } from './plan-fetch';
import type { Reader } from './plan-readers';
import type { Leg } from './plan-route';

export interface Column {
  readonly name: string;
  /** To its values; with `table`, to the documents that this is read from. */
  readonly legs: readonly Leg[];
  readonly isList?: boolean;
  readonly as?: Spec['as'];
  /** Its `decimalMark` or `dateFormat`. */
  readonly how?: string;
  readonly table?: TablePlan;
  readonly hidden?: boolean;
  /** What a warning calls it, if it is no field. */
  readonly subject?: string;
  compute?: RowReader;
  /** It needs no request. */
  isLocal: boolean;
}

export type RowReader = Reader<Column>;

export interface TablePlan {
  /** The legs of all levels. One without `open` or `match` ends a level. Absent: one object, and no rows. */
  readonly legs?: readonly Leg[];
  readonly columns?: readonly Column[];
  /** The names of the columns that are not hidden, if any is. */
  readonly shown?: readonly string[];
  /** Those that need no request come first. */
  readonly conditions: readonly RowReader[];
  readonly distinct: readonly RowReader[];
  readonly groups?: GroupsPlan;
  readonly sortKeys: readonly RowReader[];
  readonly limit: number;
  readonly vars: Planning['vars'];
}

export interface Total extends Pick<RowReader, 'columns' | 'keys'> {
  readonly name: string;
  readonly program: Program;
  /** Those of a wizard path. */
  readonly steps: readonly WizardStep[];
}

/** `groupBy` and `totals`. */
export interface GroupsPlan {
  readonly keys: readonly RowReader[];
  readonly totals: readonly Total[];
  /** The columns of a grouped row: those of the keys, and then of the totals. */
  readonly named: readonly Column[];
  /** What becomes of the grouped rows. */
  readonly table: TablePlan;
}
