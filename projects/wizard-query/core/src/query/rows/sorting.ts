import { NONE_USABLE, NumberWatch, complaintOfOrder } from '../../path/doubts';
import { sortedPositions } from '../../values/order';
import { toNumber } from '../../values/scalars';
import type { Order } from '../documents/report';
import type { TablePlan } from '../plan/table';
import type { Pipeline } from './pipeline';
import type { Candidate as Unsorted, Making } from './row-maker';

// Candidates hold on to their documents, so those that cannot make the limit are let go early.
const SPARE_CANDIDATES = 32;

type Candidate = Unsorted & { readonly keys: unknown[] };

function sorted(candidates: Candidate[], { sortKeys }: TablePlan): Candidate[] {
  const columns = sortKeys.map(({ descending = false, isNatural }, i) => ({
    isNatural,
    keys: candidates.map(({ keys }) => keys[i]),
    descending,
  }));
  return sortedPositions(columns).map((position) => candidates[position]);
}

function kindOf(key: unknown): string {
  return Number.isNaN(toNumber(key)) ? typeof key : 'numeric';
}

/** Where `''` sorts depends on all the other keys, so rows that have it stay, as does a witness of each kind. */
function pruned(candidates: Candidate[], plan: TablePlan): { kept: Candidate[]; last?: Candidate } {
  const hasBlank = ({ keys }: Candidate): boolean => keys.flat().includes('');
  const others = candidates.filter((each) => !hasBlank(each));
  const blanks = candidates.filter(hasBlank);
  // Among each other they have an order, whatever follows.
  const firstBlanks = plan.sortKeys.length > 1 ? blanks : blanks.slice(0, plan.limit);
  const best = sorted(others, plan).slice(0, plan.limit);
  const kept = new Set([...best, ...firstBlanks]);
  const kinds = new Set<string>();
  const isWitness = ({ keys }: Candidate): boolean =>
    kinds.size < kinds.add(keys.map((key) => kindOf([key].flat()[0])).join()).size;
  return {
    kept: candidates.filter((each) => isWitness(each) || kept.has(each)),
    last: best[plan.limit - 1],
  };
}

/** A quick test for a first key that is plainly behind that of the last row within the limit. */
function isBehind(last: unknown, { sortKeys }: TablePlan): (key: unknown) => boolean {
  const [{ descending, isNatural }] = sortKeys;
  const bound = typeof last === 'object' ? NaN : toNumber(last);
  if (isNatural) return () => false;
  if (Math.abs(bound) <= Number.MAX_SAFE_INTEGER)
    return (key) =>
      typeof key === typeof last && (descending ? toNumber(key) < bound : toNumber(key) > bound);
  if (typeof last !== 'string' || !Number.isNaN(bound)) return () => false;
  return (key) =>
    typeof key === 'string' &&
    key !== '' &&
    (descending ? key < last : key > last) &&
    Number.isNaN(toNumber(key));
}

/** Waits for all candidates, and gives in order those that may be within the limit. */
export async function inSortedOrder(
  candidates: Pipeline,
  plan: TablePlan,
  { context }: Making,
  order: Order,
): Promise<Candidate[]> {
  let kept: Candidate[] = [];
  const watches = plan.sortKeys.map(() => new NumberWatch());
  let pruneAt = 2 * plan.limit + SPARE_CANDIDATES;
  let isOut: (key: unknown) => boolean = () => false;
  for (let batch; (batch = await candidates.take());) {
    for (const candidate of batch.values as Candidate[]) {
      const { keys } = candidate;
      for (let i = 0; i < keys.length; i++) watches[i].add(keys[i]);
      if (isOut(keys[0]) || kept.push(candidate) < pruneAt) continue;
      const rest = pruned(kept, plan);
      [kept, isOut] = [rest.kept, isBehind(rest.last?.keys[0], plan)];
      pruneAt = 2 * kept.length + SPARE_CANDIDATES;
    }
  }
  plan.sortKeys.forEach(({ text, isNatural, columns }, i) => {
    const values = kept.map(({ keys }) => keys[i]);
    // An empty column has a warning of its own.
    const isAbsent =
      !plan.columns &&
      columns.length === 0 &&
      values.length > 1 &&
      values.flat().every((key) => key === undefined);
    const complaint = isAbsent ? NONE_USABLE : !isNatural && complaintOfOrder(values, watches[i]);
    if (complaint) context.navigator.report.warn(`orderBy "${text}" ${complaint}`, { order });
  });
  return sorted(kept, plan);
}
