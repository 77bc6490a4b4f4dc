import { NONE_USABLE, NumberWatch, complaintOfOrder } from '../../path/doubts';
import { Selection } from '../../path/selection';
import type { Place } from '../../place';
import { sortedPositions } from '../../values/order';
import { toNumber } from '../../values/scalars';
import type { Order, Report } from '../documents/report';
import type { Pipeline } from './pipeline';
import type { TablePlan } from '../plan/plan-table';
import type { Draft, RowMaker } from './row-maker';
import { all, each, then, type Soon, type Work } from './work';

// Candidates hold on to their documents, so those that cannot make the limit are let go early.
const SPARE_CANDIDATES = 32;

interface Candidate {
  readonly order: Order;
  readonly keys: unknown[];
  readonly row: () => Soon<Place>;
}

/** The work that reads a row's sort keys. With `defers`, its other cells wait until it is given out. */
export function candidacy(
  draft: Draft,
  maker: RowMaker,
  { sortKeys }: TablePlan,
  defers: boolean,
): Work {
  const { order } = draft.visit;
  const ready = (keys: unknown[], row: Candidate['row']): Work => ({
    kind: 'ready',
    order,
    rows: new Selection('items', [{ order, keys, row } satisfies Candidate]),
  });
  const keys = (): Soon<unknown[]> => all(sortKeys.map((key) => maker.evaluate(draft, key)));
  const run = (): Soon<Work> => {
    if (!defers)
      return then(maker.complete(draft), (row) =>
        then(keys(), (read) => ready(read, constant(row))),
      );
    return then(keys(), (read) => {
      draft.visit.held?.clear();
      return ready(read, () => maker.complete(draft));
    });
  };
  return { kind: 'row', order, run };
}

/** Made out here, so that it does not hold on to the draft. */
function constant(row: Place): () => Place {
  return () => row;
}

function sorted(candidates: Candidate[], { sortKeys }: TablePlan): Candidate[] {
  const columns = sortKeys.map(({ descending = false }, i) => ({
    keys: candidates.map(({ keys }) => keys[i]),
    descending,
  }));
  return sortedPositions(columns).map((position) => candidates[position]);
}

function kindOf(key: unknown): string {
  return Number.isNaN(toNumber(key)) ? typeof key : 'numeric';
}

/** Where `''` sorts depends on all the other keys, so rows that have it stay, as does a witness of each kind. */
function pruned(candidates: Candidate[], plan: TablePlan): Candidate[] {
  const hasBlank = ({ keys }: Candidate): boolean => keys.flat().includes('');
  const kept = new Set(
    sorted(
      candidates.filter((each) => !hasBlank(each)),
      plan,
    ).slice(0, plan.limit),
  );
  const kinds = new Set<string>();
  const isWitness = ({ keys }: Candidate): boolean =>
    kinds.size < kinds.add(keys.map((key) => kindOf([key].flat()[0])).join()).size;
  return candidates.filter((each) => hasBlank(each) || isWitness(each) || kept.has(each));
}

/** The work that waits for all candidates, and then gives them out in order. */
export function inSortedOrder(
  candidates: Pipeline,
  maker: RowMaker,
  plan: TablePlan,
  report: Report,
  order: Order,
): Work {
  const run = async (): Promise<Work> => {
    let kept: Candidate[] = [];
    const watches = plan.sortKeys.map(() => new NumberWatch());
    let pruneAt = 2 * plan.limit + SPARE_CANDIDATES;
    for (let batch; (batch = await candidates.take());) {
      for (const candidate of batch.values as Candidate[]) {
        kept.push(candidate);
        candidate.keys.forEach((key, i) => watches[i].add(key));
      }
      if (kept.length < pruneAt) continue;
      kept = pruned(kept, plan);
      pruneAt = 2 * kept.length + SPARE_CANDIDATES;
    }
    plan.sortKeys.forEach(({ text }, i) => {
      const values = kept.map(({ keys }) => keys[i]);
      // An empty column has a warning of its own.
      const isAbsent =
        !plan.columns && values.length > 1 && values.flat().every((key) => key === undefined);
      const complaint = isAbsent ? NONE_USABLE : complaintOfOrder(values, watches[i]);
      if (complaint) report.warn(`orderBy "${text}" ${complaint}`, { order });
    });
    const rows = sorted(kept, plan);
    return each(rows.length, (i) => maker.giving(rows[i].order, rows[i].row));
  };
  return { kind: 'link', order, run };
}
